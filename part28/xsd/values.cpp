#include "core/text/text.hpp"
#include "part28/binding/remark_settings.hpp"
#include "part28/xsd/xsd.hpp"

#include <algorithm>

namespace expressdb::part28 {
namespace {

/// The built-in type of a string whose defined type asks for one, or is named as VISI names dates.
std::string string_type(const Mapping& mapping, TypeId id) {
  const Schema& schema = mapping.schema();
  const Type* type = &schema.types[id];
  for (; type->kind == TypeKind::defined && mapping.binding() == Binding::iso29481_2;
       type = &schema.types[schema.defined_types[type->target].underlying]) {
    const DefinedType& defined = schema.defined_types[type->target];
    const std::string name = to_upper(defined.name);
    const std::string_view by_name = name == "DATETIME" ? "dateTime" : name == "DATE" ? "date" : "";
    if (std::string built_in = xml_hint(defined.remark, "type", by_name); !built_in.empty()) {
      return built_in;
    }
  }
  return {};
}

/// A name for all types that XML cannot tell apart.
std::string type_key(const Mapping& mapping, TypeId id) {
  const Schema& schema = mapping.schema();
  const Type& written = schema.types[id];
  const Type& resolved = schema.resolve(id);
  if (resolved.kind == TypeKind::entity) {
    return mapping.entity_name(resolved.target);
  }
  if (resolved.kind == TypeKind::select) {
    return schema.defined_types[resolved.target].name;
  }
  if (written.is_aggregate()) {
    return "Seq-" + std::to_string(id);
  }
  return std::string(xml::local_name(mapping.item_name(id)));
}

} // namespace

void open_schema(xml::Writer& out, std::string_view target_namespace) {
  out.open("xs:schema", {{"xmlns:xs", xml::schema_namespace},
                         {"xmlns:t", target_namespace},
                         {"targetNamespace", target_namespace},
                         {"elementFormDefault", "qualified"}});
}

void open_extension(xml::Writer& out, std::string_view base, bool is_simple) {
  out.open(is_simple ? "xs:simpleContent" : "xs:complexContent");
  out.open("xs:extension", {{"base", base}});
}

void allow_markers(xml::Writer& out) {
  out.empty("xs:anyAttribute", {{"processContents", "skip"}});
}

std::vector<EntityId> named_entities(const Mapping& mapping) {
  std::vector<EntityId> entities;
  for (const auto& entry : mapping.schema().entity_index) {
    if (equal_ignoring_case(mapping.schema().entities[entry.second].name, entry.first)) {
      entities.push_back(entry.second);
    }
  }
  std::ranges::sort(entities, {},
                    [&](EntityId id) -> const std::string& { return mapping.entity_name(id); });
  return entities;
}

std::string ValueTypes::once(const std::string& name, std::function<void()> declare) {
  if (known_.insert(name).second) {
    pending_.push_back(std::move(declare));
  }
  return "t:" + name;
}

void ValueTypes::declare_pending() {
  for (; !pending_.empty(); pending_.pop_front()) {
    pending_.front()();
  }
}

std::string ValueTypes::text(TypeId type, bool is_list) {
  if (is_list) {
    const std::string item = text(type, false);
    const std::string name = "List-" + std::string(xml::local_name(item));
    return once(name, [=, this] {
      out_.open("xs:simpleType", {{"name", name}}).empty("xs:list", {{"itemType", item}}).close();
    });
  }
  if (const std::string built_in = string_type(mapping_, type); !built_in.empty()) {
    return "xs:" + built_in;
  }
  const Type& resolved = mapping_.schema().resolve(type);
  std::string name = "logical-items";
  std::vector<std::string> items = {"false", "true", "unknown"};
  switch (resolved.kind) {
  case TypeKind::integer:
    return mapping_.binding() == Binding::iso29481_2 ? "xs:integer" : "xs:long";
  case TypeKind::real:
  case TypeKind::number: return "xs:double";
  case TypeKind::boolean: return "xs:boolean";
  case TypeKind::binary: return "xs:hexBinary";
  case TypeKind::logical: break;
  case TypeKind::enumeration:
    name = mapping_.schema().defined_types[resolved.target].name + "-enumeration";
    items = mapping_.schema().defined_types[resolved.target].items;
    break;
  default: return "xs:string";
  }
  return once(name, [=, this] {
    out_.open("xs:simpleType", {{"name", name}}).open("xs:restriction", {{"base", "xs:token"}});
    for (const std::string& item : items) {
      out_.empty("xs:enumeration", {{"value", to_lower(item)}});
    }
    out_.close().close();
  });
}

std::string ValueTypes::with_markers(const std::string& base) {
  const std::string name = std::string(xml::local_name(base)) + "-text";
  return once(name, [=, this] {
    open_extension(out_.open("xs:complexType", {{"name", name}}), base, true);
    allow_markers(out_);
    out_.close().close().close();
  });
}

std::string ValueTypes::content(TypeId type, const Layout& layout) {
  const Type& resolved = mapping_.schema().resolve(type);
  if (is_simple(resolved) && resolved.kind != TypeKind::binary) {
    return text(type, false);
  }
  if (resolved.kind == TypeKind::binary || layout.tagless) {
    return with_markers(text(layout.item, layout.tagless));
  }
  const std::string name = type_key(mapping_, layout.item) + (layout.depth != 0 ? "-many" : "-one");
  return once(name, [=, this] {
    out_.open("xs:complexType", {{"name", name}}).open("xs:choice");
    if (layout.depth != 0) {
      out_.attribute("minOccurs", "0").attribute("maxOccurs", "unbounded");
    }
    write_items(layout.item);
    allow_markers(out_.close());
    out_.close();
  });
}

void ValueTypes::write_items(TypeId item) {
  const Schema& schema = mapping_.schema();
  const Type& resolved = schema.resolve(item);
  if (resolved.kind >= TypeKind::generic) {
    return;
  }
  if (resolved.kind != TypeKind::entity && resolved.kind != TypeKind::select) {
    write_wrapper(mapping_.item_name(item), item);
    return;
  }
  for (const EntityId entity : mapping_.candidates(resolved)) {
    out_.empty("xs:element", {{"ref", "t:" + mapping_.entity_name(entity)}});
    if (mapping_.binding() == Binding::iso29481_2) {
      out_.empty("xs:element", {{"ref", "t:" + mapping_.entity_name(entity) + "Ref"}});
    }
  }
  if (mapping_.binding() == Binding::edition2) {
    out_.empty("xs:element", {{"ref", "ex:complexEntity"}});
  }
  for (DefinedTypeId id = 0; resolved.kind == TypeKind::select && id < schema.defined_types.size();
       ++id) {
    const DefinedType& defined = schema.defined_types[id];
    if (mapping_.admits(resolved, id) && schema.find_defined_type(defined.name) == id) {
      write_wrapper(mapping_.wrapper_name(id), defined.underlying);
    }
  }
}

void ValueTypes::write_wrapper(const std::string& name, TypeId type) {
  if (name.starts_with("ex:")) {
    out_.empty("xs:element", {{"ref", name}});
  } else {
    out_.empty("xs:element", {{"name", name}, {"type", wrapper_type(type)}, {"nillable", "true"}});
  }
}

std::string ValueTypes::wrapper_type(TypeId type) {
  const Type& resolved = mapping_.schema().resolve(type);
  std::string base = content(type, mapping_.layout(type));
  if (!is_simple(resolved) || resolved.kind == TypeKind::binary) {
    return base;
  }
  return with_markers(base);
}

} // namespace expressdb::part28
