#include "part28/binding/mapping.hpp"

#include "core/io/output.hpp"
#include "core/text/text.hpp"
#include "part28/binding/published_names.hpp"
#include "part28/binding/remark_settings.hpp"
#include "xml/tree.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::part28 {
namespace {

Binding chosen_binding(const Schema& schema, const WriteOptions& options,
                       const std::filesystem::path& path) {
  if (options.binding) {
    return *options.binding;
  }
  if (is_interaction_schema(schema)) {
    return Binding::iso29481_2;
  }
  const bool named_ifcxml = to_lower(unpacked_name(path).extension().string()) == ".ifcxml";
  return !options.configuration.empty() || (named_ifcxml && ifc_generation(schema) >= 4)
             ? Binding::ifcxml4
             : Binding::edition2;
}

bool has_words(const Type& type) {
  return is_simple(type) && type.kind != TypeKind::string && type.kind != TypeKind::binary;
}

bool is_instance_attribute(std::string_view name) {
  return name == "id" || name == "ref" || name == "href" || name == "idref" || name == "pos" ||
         name == "path" || name == "proxy" || name == "edo" || name == "xmlns" ||
         name == "arraySize" || name == "extraBits" || name == "cType" || name == "itemType" ||
         name == "attributeType";
}

} // namespace

std::size_t fixed_size(const Type& aggregate) {
  if (!aggregate.lower.value || !aggregate.upper.value) {
    return 0;
  }
  const auto lower = static_cast<std::size_t>(*aggregate.lower.value);
  const auto upper = static_cast<std::size_t>(*aggregate.upper.value);
  if (aggregate.kind == TypeKind::array) {
    return upper - lower + 1;
  }
  return lower == upper ? lower : 0;
}

TypeId carried_type(const Schema& schema, Member member) {
  // As in Part 21, a value keeps the type name that the first declaration's select asks for.
  const TypeId original = schema.attributes[member.original].type;
  const Type* innermost = &schema.resolve(original);
  for (std::size_t level = 0; innermost->is_aggregate() && level < schema.types.size(); ++level) {
    innermost = &schema.resolve(innermost->target);
  }
  const Attribute& effective = schema.attributes[member.effective];
  const Type& first = schema.resolve(original);
  const bool narrowed =
      (is_simple(first) && first.kind != TypeKind::number) || innermost->kind >= TypeKind::generic;
  return narrowed && effective.kind == AttributeKind::stored ? effective.type : original;
}

Mapping::Mapping(const Schema& schema, const WriteOptions& options,
                 const std::filesystem::path& path, Diagnostics& warnings)
    : schema_(schema), binding_(chosen_binding(schema, options, path)) {
  if (!options.configuration.empty()) {
    if (binding_ != Binding::ifcxml4) {
      throw UsageError("xml-configuration", "only the ifcXML 4 form takes a configuration file");
    }
    configuration_ = read_configuration(options.configuration, schema, warnings);
  }
  namespace_ = options.target_namespace.empty()
                   ? usual_namespace(schema, configuration_.target_namespace)
                   : options.target_namespace;
  if (binding_ == Binding::iso29481_2) {
    root_ = options.root.empty() ? interaction_root(schema) : options.root;
  } else {
    root_ = configuration_.root.empty() ? "ifcXML" : configuration_.root;
  }
  if (!xml::is_name(root_)) {
    throw UsageError("xml-name", fmt::format("'{}' cannot be the name of an element", root_));
  }
  for (const Entity& entity : schema.entities) {
    if (binding_ == Binding::ifcxml4 && entity.supertypes.size() > 1) {
      throw UsageError("xml-binding",
                       fmt::format("the ifcXML 4 form needs single inheritance, but {} has several "
                                   "supertypes; use edition 2",
                                   entity.name));
    }
    entity_names_.push_back(spelt(entity.name, entity.remark));
  }
  const bool bare = binding_ == Binding::edition2 && ifc_generation(schema) == 2;
  for (const DefinedType& type : schema.defined_types) {
    wrappers_.push_back(spelt(type.name, {}) + (bare ? "" : "-wrapper"));
  }
}

std::string Mapping::spelt(std::string_view name, std::string_view remark) const {
  // An underscore stays where two declarations would otherwise share a name.
  const std::string_view shorter = name.substr(0, name.size() - 1);
  const bool needs_underscore =
      name.ends_with('_') && xml_hints(remark, "name").empty() &&
      (schema_.find_entity(shorter) != no_id || schema_.find_defined_type(shorter) != no_id) &&
      (schema_.find_entity(name) != no_id || schema_.find_defined_type(name) != no_id);
  std::string result = needs_underscore ? std::string(name) : plain_xml_name(name, remark);
  if (binding_ == Binding::edition2 && ifc_generation(schema_) == 0) {
    result = to_upper(result.front()) + to_lower(result.substr(1));
  }
  return result;
}

std::string Mapping::item_name(TypeId type) const {
  const Type& written = schema_.types[type];
  const std::string prefix = binding_ == Binding::edition2 ? "ex:" : "";
  switch (written.kind) {
  case TypeKind::defined: return wrappers_[written.target];
  case TypeKind::entity: return entity_names_[written.target] + "-wrapper";
  case TypeKind::integer: return prefix + "long-wrapper";
  case TypeKind::real:
  case TypeKind::number: return prefix + "double-wrapper";
  case TypeKind::boolean: return prefix + "boolean-wrapper";
  case TypeKind::logical: return prefix + "logical-wrapper";
  case TypeKind::binary: return prefix + "hexBinary-wrapper";
  default:
    return written.is_aggregate() ? "Seq-" + std::string(xml::local_name(item_name(written.target)))
                                  : prefix + "string-wrapper";
  }
}

Layout Mapping::flattened(TypeId type) const {
  const Type& outer = schema_.resolve(type);
  if (!outer.is_aggregate()) {
    return {.item = type};
  }
  const Layout plain{.depth = 1, .item = outer.target};
  Layout flat = plain;
  for (; schema_.types[flat.item].is_aggregate(); ++flat.depth) {
    // Positions cannot tell of an aggregate that has no element.
    const Type& inner = schema_.types[flat.item];
    if (outer.optional_elements || inner.optional_elements ||
        (inner.kind != TypeKind::array && inner.lower.value.value_or(0) < 1)) {
      return plain;
    }
    flat.item = inner.target;
  }
  return flat;
}

Layout Mapping::layout(TypeId type) const {
  Layout result = flattened(type);
  result.tagless = binding_ == Binding::ifcxml4 && result.depth == 1 &&
                   !schema_.resolve(type).optional_elements &&
                   has_words(schema_.resolve(result.item));
  return result;
}

void Mapping::configure(Field& field) const {
  const auto found = configuration_.directives.find(field.member.original);
  const AttributeDirective directive =
      found != configuration_.directives.end() ? found->second : AttributeDirective{};
  field.kept = field.inverse ? !directive.form.empty() : directive.kept;
  const Type& type = schema_.resolve(field.type);
  const Type& item = schema_.resolve(field.layout.item);
  if (directive.form == "double-tag") {
    return;
  }
  if (type.kind == TypeKind::entity || field.inverse) {
    field.form = Form::single_tag;
    return;
  }
  if (is_instance_attribute(field.name) || type.optional_elements) {
    return;
  }
  if (field.layout.depth == 0) {
    field.form =
        is_simple(type) && type.kind != TypeKind::binary ? Form::xml_attribute : field.form;
    return;
  }
  if (!has_words(item) && !(is_simple(item) && directive.tagless)) {
    return;
  }
  const Type* inner = &schema_.types[type.target];
  while (inner->is_aggregate() && fixed_size(*inner) != 0) {
    inner = &schema_.types[inner->target];
  }
  if (inner->is_aggregate()) {
    field.layout = {.depth = 1, .item = type.target};
  } else {
    field.form = Form::xml_attribute;
    field.layout.tagless = true;
  }
}

std::vector<Field> Mapping::fields(std::span<const EntityId> entities) const {
  std::vector<Field> result;
  for (const Member member : schema_.members(entities)) {
    const Attribute& original = schema_.attributes[member.original];
    const Attribute& effective = schema_.attributes[member.effective];
    Field field{.member = member,
                .name = spelt(original.name, original.remark),
                .type = carried_type(schema_, member),
                .optional = effective.optional,
                .derived = effective.kind == AttributeKind::derived,
                .inverse = original.kind == AttributeKind::inverse};
    field.layout = flattened(field.type);
    field.kept = !field.inverse;
    if (binding_ == Binding::ifcxml4) {
      configure(field);
    }
    if (original.kind == AttributeKind::stored || (field.inverse && field.kept)) {
      result.push_back(std::move(field));
    }
  }
  std::map<std::string, unsigned> uses;
  for (const Field& field : result) {
    ++uses[to_upper(field.name)];
  }
  for (Field& field : result) {
    const Attribute& attribute = schema_.attributes[field.member.original];
    if (uses[to_upper(field.name)] > 1 && xml_hints(attribute.remark, "name").empty()) {
      field.name = entity_names_[attribute.owner] + "." + attribute.name;
    }
  }
  return result;
}

std::vector<EntityId> Mapping::candidates(const Type& resolved) const {
  std::vector<EntityId> found = resolved.kind == TypeKind::entity
                                    ? std::vector<EntityId>{resolved.target}
                                    : schema_.defined_types[resolved.target].selectable_entities;
  std::vector<bool> seen(schema_.entities.size());
  for (const EntityId entity : found) {
    seen[entity] = true;
  }
  for (std::size_t next = 0; next < found.size(); ++next) {
    for (const EntityId subtype : schema_.entities[found[next]].subtypes) {
      if (!seen[subtype]) {
        seen[subtype] = true;
        found.push_back(subtype);
      }
    }
  }
  std::erase_if(found, [&](EntityId id) {
    return schema_.entities[id].is_abstract || schema_.find_entity(schema_.entities[id].name) != id;
  });
  std::ranges::sort(found, {}, [&](EntityId id) -> const std::string& { return entity_name(id); });
  return found;
}

bool Mapping::admits(const Type& select, DefinedTypeId type) const {
  const std::vector<DefinedTypeId>& admitted =
      schema_.defined_types[select.target].selectable_types;
  while (!std::ranges::binary_search(admitted, type)) {
    const Type& underlying = schema_.types[schema_.defined_types[type].underlying];
    if (underlying.kind != TypeKind::defined) {
      return false;
    }
    type = underlying.target;
  }
  return true;
}

} // namespace expressdb::part28
