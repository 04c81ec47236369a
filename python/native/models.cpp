// Finding, creating and removing instances.
#include "core/text/text.hpp"
#include "python/native/long_call.hpp"
#include "python/native/values.hpp"
#include "runtime/model/model_use.hpp"
#include "runtime/model/names.hpp"

#include <expressdb/runtime/traverse.hpp>

#include <algorithm>

namespace expressdb::python {
namespace {

constexpr auto to_change = ModelCall::Purpose::change;

nb::object instances_of(nb::handle handle, const std::optional<std::string>& entity,
                        bool has_subtypes) {
  const ModelCall call(handle);
  std::vector<const Shape*> shapes = entity ? call.model().shapes(*entity) : call.model().shapes();
  if (entity && !has_subtypes) {
    std::erase_if(shapes,
                  [&](const Shape* shape) { return !equal_ignoring_case(shape->name, *entity); });
  }
  return call.instances(call.model().ids_of(shapes));
}

nb::object find_by_value(nb::handle handle, const std::string& entity, const std::string& attribute,
                         nb::handle value) {
  const ModelCall call(handle);
  if (call.schema() == nullptr) {
    throw UsageError("no-schema", "the model was read without its schema, which this needs");
  }
  const Schema& schema = *call.schema();
  const AttributeId id = detail::member_named(
      schema, schema.members(detail::entity_named(schema, entity)), attribute, entity);
  return call.instances(
      call.model().find_by_value(id, call.to_value(value, schema.attributes[id].type)));
}

/// Each with the position of the attribute that refers.
nb::list references_to(nb::handle handle, nb::handle target) {
  const ModelCall call(handle);
  std::vector<Referrer> found;
  call.model().visit_referrers(call.own(target).id(), [&](Referrer referrer) {
    found.push_back(referrer);
    return true;
  });
  nb::list pairs;
  for (const Referrer referrer : found) {
    pairs.append(nb::make_tuple(call.instance(referrer.source), referrer.position));
  }
  return pairs;
}

nb::list header_entries(nb::handle handle) {
  const ModelCall call(handle);
  nb::list entries;
  for (const HeaderEntry& entry : std::vector(call.model().header().entries)) {
    entries.append(
        nb::make_tuple(text_object(entry.name), call.to_python(Value::list(entry.values))));
  }
  return entries;
}

void set_header_entry(nb::handle handle, const std::string& name, const nb::list& values) {
  const ModelCall call(handle, to_change);
  const Value all = call.to_value(values);
  FileHeader header = call.model().header();
  header.set({name, {all.as_list().begin(), all.as_list().end()}});
  call.model().set_header(std::move(header));
}

} // namespace

void bind_models(nb::module_& module) {
  using Handle = ModelHandle&;
  module.def("name", [](Handle self) { return text_object(self.hold().model.name()); });
  module.def("schema_name",
             [](Handle self) { return text_object(self.hold().model.schema_name()); });
  module.def("schema", [](Handle self) {
    const SchemaPtr schema = self.open()->schema;
    return schema ? std::optional(SchemaHandle{schema}) : std::nullopt;
  });
  module.def("require_schema", [](Handle self, const SchemaHandle& schema) {
    self.hold().model.require_schema(*schema.schema);
  });
  module.def("count", [](Handle self, const std::optional<std::string>& entity) {
    return entity ? self.hold().model.count(*entity) : self.hold().model.size();
  });
  module.def("type_counts", [](Handle self) {
    const HeldModel held = self.hold();
    std::vector<std::pair<std::string, std::uint64_t>> counts;
    for (const Shape* shape : held.model.shapes()) {
      counts.emplace_back(shape->name, held.model.count(*shape));
    }
    return counts;
  });
  module.def("header", header_entries);
  module.def("set_header", set_header_entry);

  module.def("by_type", instances_of);
  module.def("by_id", [](nb::handle handle, InstanceId id) {
    const ModelCall call(handle);
    return call.instance(id <= max_instance_id ? call.model().find(id) : std::optional<Instance>());
  });
  module.def("by_text_id", [](nb::handle handle, const std::string& text_id) {
    const ModelCall call(handle);
    return call.instance(call.model().find_by_text_id(text_id));
  });
  module.def("by_value", find_by_value);
  module.def("references_to", references_to);
  module.def("traverse", [](nb::handle handle, nb::handle start, std::optional<std::size_t> levels,
                            bool is_breadth_first) {
    const ModelCall call(handle);
    const TraverseOptions options{levels, is_breadth_first};
    return call.instances(traverse(call.own(start), options).ids());
  });

  module.def("create", [](nb::handle handle, const std::vector<std::string>& entities) {
    const ModelCall call(handle, to_change);
    return call.instance(entities.size() == 1 ? call.model().create(entities.front()).id()
                                              : call.model().create_complex(entities).id());
  });
  module.def("defined_type", [](Handle self, const std::string& name) {
    const SchemaPtr schema = self.open()->schema;
    const DefinedTypeId id = schema ? schema->find_defined_type(name) : no_id;
    return id != no_id ? std::optional(schema->defined_types[id].name) : std::nullopt;
  });
  module.def("erase", [](nb::handle handle, nb::handle instance) {
    ModelCall(handle, to_change).own(instance).erase(Referrers::detach);
  });
  module.def("add_index", [](Handle self, const std::string& entity, const std::string& attribute) {
    long_call([&, held = self.open_to_change()->held] { held.model.add_index(entity, attribute); });
  });
}

} // namespace expressdb::python
