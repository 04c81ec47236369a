#include "standards/iso29481_3/delivery/mapping.hpp"

#include "standards/iso29481_3/specification/external_elements.hpp"

#include <set>

namespace expressdb::idm {
namespace {

ids::Constraint exactly(std::string_view text) {
  return {.values = {std::string(text)}};
}

Mapping attribute_mapping(const ids::EntityName& entity, std::string_view name,
                          const Schema& schema) {
  for (const Member member : schema.members(entity.entity)) {
    const Attribute& attribute = schema.attributes[member.effective];
    if (equal_ignoring_case(attribute.name, name) && attribute.kind == AttributeKind::stored) {
      return {&entity,
              ids::Facet{.kind = ids::FacetKind::attribute, .name = exactly(attribute.name)}};
    }
  }
  return {};
}

} // namespace

Mapping mapping_of(std::string_view name, const ids::IfcTerms& terms) {
  const std::size_t dot = name.find('.');
  const ids::EntityName* entity = terms.find(to_upper(trim(name.substr(0, dot))));
  if (entity != nullptr && dot == std::string_view::npos) {
    return {entity};
  }
  const std::string_view rest = entity != nullptr ? trim(name.substr(dot + 1)) : name;
  if (names_property_set(rest)) {
    const std::size_t end = rest.find('.');
    const std::string_view set = trim(rest.substr(0, end));
    return {entity != nullptr ? entity : terms.owner_of_standard_set(set),
            ids::Facet{.kind = ids::FacetKind::property,
                       .property_set = exactly(set),
                       .name = end == std::string_view::npos
                                   ? ids::Constraint{.patterns = {".+"}, .base = "string"}
                                   : exactly(trim(rest.substr(end + 1)))}};
  }
  Mapping mapping =
      entity != nullptr ? attribute_mapping(*entity, rest, terms.schema()) : Mapping();
  if (!mapping.facet) {
    mapping.obstacle = why_absent(terms.schema(), name);
    if (mapping.obstacle.empty()) {
      mapping.obstacle = printable(name) + " is no entity, stored attribute or property";
    }
  }
  return mapping;
}

ids::Facet facet_for_entities(const std::vector<const ids::EntityName*>& entities,
                              const ids::IfcTerms& terms) {
  const Schema& schema = terms.schema();
  std::set<std::string> names;
  for (const ids::EntityName* entity : entities) {
    const bool is_by_type = entity->type_object != no_id;
    for (const ids::EntityName& each : terms.entity_names()) {
      if (is_by_type ? &each == entity
                     : each.type_object == no_id && !schema.entities[each.entity].is_abstract &&
                           schema.is_kind_of(each.entity, entity->entity)) {
        names.insert(each.name);
      }
    }
  }
  if (names.empty()) {
    names.insert(entities.front()->name);
  }
  return {.entity = ids::Constraint{.values = {names.begin(), names.end()}}};
}

std::string ifc_version_of(std::string_view basis) {
  std::string upper = to_upper(basis);
  std::erase_if(upper, [](char c) { return is_space(c) || c == '_'; });
  const auto has = [&](std::string_view part) { return upper.find(part) != std::string::npos; };
  if (!upper.empty() && !has("IFC") && !has("16739")) {
    return {};
  }
  if (has("2X3") || has("IFC2")) {
    return "IFC2X3";
  }
  return has("4X3") || has("4.3") || has("16739-1:2024") ? "IFC4X3_ADD2" : "IFC4";
}

} // namespace expressdb::idm
