#include "runtime/model/names.hpp"

#include "core/text/text.hpp"

#include <expressdb/core/diagnostics.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::detail {

EntityId entity_named(const Schema& schema, std::string_view name) {
  const EntityId found = schema.find_entity(name);
  if (found == no_id) {
    Suggester suggester(name);
    for (const Entity& entity : schema.entities) {
      suggester.consider(entity.name);
    }
    throw UsageError("unknown-entity", fmt::format("schema {} has no entity '{}'{}", schema.name,
                                                   name, suggester.hint()));
  }
  return found;
}

AttributeId find_member(const Schema& schema, const std::vector<Member>& members,
                        std::string_view name) {
  EntityId group = no_id;
  if (const std::size_t dot = name.find('.'); dot != std::string_view::npos) {
    group = schema.find_entity(name.substr(0, dot));
    if (group == no_id) {
      return no_id;
    }
    name.remove_prefix(dot + 1);
  }
  // The name in force first, then the one it had before RENAMED.
  for (const auto declaration : {&Member::effective, &Member::original}) {
    for (const Member& member : members) {
      if (equal_ignoring_case(schema.attributes[member.*declaration].name, name) &&
          (group == no_id || schema.is_kind_of(group, schema.attributes[member.original].owner))) {
        return member.original;
      }
    }
  }
  return no_id;
}

AttributeId member_named(const Schema& schema, const std::vector<Member>& members,
                         std::string_view name, std::string_view owner) {
  const AttributeId found = find_member(schema, members, name);
  if (found == no_id) {
    Suggester suggester(name);
    for (const Member& member : members) {
      suggester.consider(schema.attributes[member.effective].name);
    }
    throw UsageError("unknown-attribute",
                     fmt::format("{} has no attribute '{}'{}", owner, name, suggester.hint()));
  }
  return found;
}

Member member_of(const Schema& schema, const Record& record, AttributeId attribute) {
  const bool is_known = attribute < schema.attributes.size();
  const std::vector<Member>& members = record.shape->members;
  const auto found =
      std::ranges::find(members, is_known ? schema.original(attribute) : no_id, &Member::original);
  if (found == members.end()) {
    throw UsageError("unknown-attribute",
                     fmt::format("#{} is {}, which has no attribute '{}'", record.id,
                                 record.shape->name,
                                 is_known ? schema.attributes[attribute].name : "?"));
  }
  return *found;
}

} // namespace expressdb::detail
