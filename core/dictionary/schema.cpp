#include "core/text/text.hpp"

#include <expressdb/core/schema.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace expressdb {
namespace {

std::uint32_t find_by_name(const std::unordered_map<std::string, std::uint32_t>& index,
                           std::string_view name) {
  const auto found = index.find(to_upper(name));
  return found == index.end() ? no_id : found->second;
}

std::string bound_text(const Bound& bound) {
  if (bound.value) {
    return std::to_string(*bound.value);
  }
  return bound.expression.text.empty() ? "?" : bound.expression.text;
}

/// Where two branches of a diamond redeclare an attribute, a derivation wins.
bool takes_over(const Schema& schema, const Attribute& later, const Attribute& earlier) {
  return earlier.kind != AttributeKind::derived || schema.is_kind_of(later.owner, earlier.owner);
}

} // namespace

EntityId Schema::find_entity(std::string_view entity_name) const {
  return find_by_name(entity_index, entity_name);
}

DefinedTypeId Schema::find_defined_type(std::string_view type_name) const {
  return find_by_name(defined_type_index, type_name);
}

bool Schema::is_kind_of(EntityId entity, EntityId supertype) const {
  const std::vector<EntityId>& lineage = entities[entity].lineage;
  return std::ranges::find(lineage, supertype) != lineage.end();
}

std::vector<Member> Schema::members(std::span<const EntityId> instance_of) const {
  std::vector<Member> result;
  std::vector<EntityId> visited;
  for (const EntityId entity : instance_of) {
    for (const EntityId ancestor : entities[entity].lineage) {
      if (std::ranges::find(visited, ancestor) != visited.end()) {
        continue;
      }
      visited.push_back(ancestor);
      for (const AttributeId id : entities[ancestor].attributes) {
        const Attribute& attribute = attributes[id];
        if (attribute.redeclares == no_id) {
          result.push_back({id, id});
          continue;
        }
        const auto member = std::ranges::find(result, attribute.redeclares, &Member::original);
        if (member != result.end() && takes_over(*this, attribute, attributes[member->effective])) {
          member->effective = id;
        }
      }
    }
  }
  return result;
}

std::vector<Member> Schema::members(EntityId entity) const {
  return members(std::span(&entity, 1));
}

std::vector<Member> Schema::slots(EntityId entity) const {
  std::vector<Member> result = members(entity);
  std::erase_if(result, [&](const Member& member) {
    return attributes[member.original].kind != AttributeKind::stored;
  });
  return result;
}

AttributeId Schema::original(AttributeId attribute) const {
  return attributes[attribute].redeclares == no_id ? attribute : attributes[attribute].redeclares;
}

const Type& Schema::resolve(TypeId type) const {
  while (types[type].kind == TypeKind::defined) {
    type = defined_types[types[type].target].underlying;
  }
  return types[type];
}

std::string Schema::describe(TypeId type) const {
  static constexpr std::array<std::string_view, 18> keywords{
      "INTEGER", "REAL", "NUMBER", "BOOLEAN",     "LOGICAL", "STRING",
      "BINARY",  "",     "",       "ENUMERATION", "SELECT",  "ARRAY",
      "LIST",    "SET",  "BAG",    "AGGREGATE",   "GENERIC", "GENERIC_ENTITY"};
  const Type& described = types[type];
  if (described.kind == TypeKind::entity) {
    return entities[described.target].name;
  }
  if (described.kind == TypeKind::defined) {
    return defined_types[described.target].name;
  }
  std::string text(keywords.at(static_cast<std::size_t>(described.kind)));
  if (!described.label.empty()) {
    text += ":" + described.label;
  }
  const std::string lower = bound_text(described.lower);
  const std::string upper = bound_text(described.upper);
  if (!described.is_aggregate()) {
    return upper == "?" ? text
                        : fmt::format("{}({}){}", text, upper, described.fixed ? " FIXED" : "");
  }
  if (lower != "?") {
    text += fmt::format(" [{}:{}]", lower, upper);
  }
  return fmt::format("{} OF {}{}{}", text, described.optional_elements ? "OPTIONAL " : "",
                     described.unique ? "UNIQUE " : "", describe(described.target));
}

} // namespace expressdb
