#include "python/native/long_call.hpp"
#include "python/native/reading.hpp"
#include "runtime/model/names.hpp"

#include <expressdb/express/compile.hpp>
#include <expressdb/express/packed_library.hpp>

namespace expressdb::python {
namespace {

nb::bytes bytes_object(const std::string& bytes) {
  return nb::bytes(bytes.data(), bytes.size());
}

template <class Declared>
std::vector<std::string> names_of(const std::vector<Declared>& declarations) {
  std::vector<std::string> names;
  for (const Declared& each : declarations) {
    names.push_back(each.name);
  }
  return names;
}

/// Its name, whether it is abstract, its supertypes, its subtypes, and its attributes.
nb::tuple describe_entity(const SchemaHandle& handle, const std::string& name) {
  const Schema& schema = *handle.schema;
  const EntityId id = detail::entity_named(schema, name);
  const Entity& entity = schema.entities[id];
  const auto entity_names = [&](const std::vector<EntityId>& ids) {
    std::vector<std::string> names;
    for (const EntityId each : ids) {
      names.push_back(schema.entities[each].name);
    }
    return names;
  };
  nb::list attributes;
  for (const Member member : schema.members(id)) {
    constexpr std::array kinds{"explicit", "derived", "inverse"};
    const Attribute& attribute = schema.attributes[member.effective];
    attributes.append(nb::make_tuple(attribute.name, text_object(schema.describe(attribute.type)),
                                     attribute.optional,
                                     kinds[static_cast<std::size_t>(attribute.kind)]));
  }
  return nb::make_tuple(entity.name, entity.is_abstract, entity_names(entity.supertypes),
                        entity_names(entity.subtypes), attributes);
}

} // namespace

void bind_schemas(nb::module_& module) {
  using Handle = const SchemaHandle&;
  nb::class_<SchemaHandle>(module, "Schema")
      .def("name", [](Handle self) { return self.schema->name; })
      .def("fingerprint", [](Handle self) { return self.schema->fingerprint; })
      .def("entities", [](Handle self) { return names_of(self.schema->entities); })
      .def("types", [](Handle self) { return names_of(self.schema->defined_types); })
      .def("has_entity",
           [](Handle self, const std::string& name) {
             return self.schema->find_entity(name) != no_id;
           })
      .def("entity", describe_entity)
      .def("image", [](Handle self) { return bytes_object(serialize(*self.schema)); });
  module.def("schema_from_image", [](const nb::bytes& image) {
    return SchemaHandle{deserialize_schema({image.c_str(), image.size()})};
  });
  module.def("load_schema", [](const std::filesystem::path& source) {
    return SchemaHandle{long_call([&] { return express::SchemaLibrary().load(source.string()); })};
  });
  module.def("compile_schema", [](const std::string& text) {
    Diagnostics warnings;
    SchemaHandle handle{
        long_call([&] { return express::compile_text(text, "<text>", &warnings); })};
    return std::pair(std::move(handle), diagnostics_json(warnings));
  });

  bind_opaque<ResolverHandle>(module, "Resolver");
  module.def("pack_library",
             [] { return bytes_object(long_call([] { return express::pack_library(); })); });
  module.def("packed_resolver", [](const nb::bytes& pack) {
    return ResolverHandle{express::packed_resolver({pack.c_str(), pack.size()})};
  });
}

} // namespace expressdb::python
