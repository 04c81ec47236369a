#include "express/resolve/type_facts.hpp"

#include <algorithm>
#include <array>

namespace expressdb::express {

std::string_view described(Family family) {
  static constexpr std::array<std::string_view, 8> words{
      "any value",           "a number",           "a logical value", "a string", "a binary value",
      "an enumeration item", "an entity instance", "an aggregate"};
  return words.at(static_cast<std::size_t>(family));
}

bool is_type_keyword(std::string_view name) {
  constexpr std::array keywords{"INTEGER", "REAL",  "NUMBER", "BOOLEAN", "LOGICAL", "STRING",
                                "BINARY",  "ARRAY", "LIST",   "SET",     "BAG"};
  return std::ranges::count(keywords, to_upper(name)) != 0;
}

std::string type_hint(const Schema& schema, std::string_view name) {
  Suggester suggester(name);
  for (const Entity& each : schema.entities) {
    suggester.consider(each.name);
  }
  for (const DefinedType& each : schema.defined_types) {
    suggester.consider(each.name);
  }
  return suggester.hint();
}

Expected::Expected(Family family) {
  static constexpr std::array kinds{
      TypeKind::generic, TypeKind::number,      TypeKind::logical,        TypeKind::string,
      TypeKind::binary,  TypeKind::enumeration, TypeKind::generic_entity, TypeKind::aggregate};
  type.kind = kinds.at(static_cast<std::size_t>(family));
}

StaticType TypeFacts::of(TypeId type) const {
  if (type == no_id) {
    return {};
  }
  const Type& resolved = schema_.resolve(type);
  return {resolved.kind, resolved.target};
}

StaticType TypeFacts::element_of(StaticType aggregate) const {
  if (family(aggregate) != Family::aggregate) {
    return {};
  }
  return aggregate.of_entities ? StaticType{TypeKind::entity, aggregate.target}
                               : of(aggregate.target);
}

Family TypeFacts::family(StaticType type) const {
  switch (type.kind) {
  case TypeKind::integer:
  case TypeKind::real:
  case TypeKind::number: return Family::number;
  case TypeKind::boolean:
  case TypeKind::logical: return Family::logical;
  case TypeKind::string: return Family::string;
  case TypeKind::binary: return Family::binary;
  case TypeKind::enumeration: return Family::enumeration;
  case TypeKind::entity:
  case TypeKind::generic_entity: return Family::entity;
  case TypeKind::select: {
    const DefinedType& select = schema_.defined_types[type.target];
    const bool only_entities = select.selectable_types.empty() && !select.extensible &&
                               !select.selectable_entities.empty();
    return only_entities ? Family::entity : Family::any;
  }
  case TypeKind::defined:
  case TypeKind::generic: return Family::any;
  default: return Family::aggregate;
  }
}

const std::vector<Member>& TypeFacts::members(EntityId entity) {
  const auto [entry, is_new] = members_.try_emplace(entity);
  if (is_new) {
    entry->second = schema_.members(entity);
  }
  return entry->second;
}

MemberMatch TypeFacts::find_member(EntityId entity, std::string_view name) {
  MemberMatch match;
  // A RENAMED attribute still answers to its first name, unless another has taken that.
  for (const auto named_by : {&Member::effective, &Member::original}) {
    for (const Member& member : members(entity)) {
      const Attribute& attribute = schema_.attributes[member.*named_by];
      if (!same_name(attribute.name, name)) {
        continue;
      }
      if (!match.member ||
          schema_.is_kind_of(attribute.owner, schema_.attributes[*match.member.*named_by].owner)) {
        match = {member};
      } else {
        match.rival = member.effective;
      }
    }
    if (match.member) {
      break;
    }
  }
  return match;
}

std::string TypeFacts::member_hint(EntityId entity, std::string_view name) {
  Suggester suggester(name);
  for (const Member& member : members(entity)) {
    suggester.consider(schema_.attributes[member.effective].name);
  }
  return suggester.hint();
}

const std::vector<AttributeId>& TypeFacts::attributes_named(std::string_view name) {
  static const std::vector<AttributeId> none;
  if (attributes_by_name_.empty()) {
    for (AttributeId id = 0; id < schema_.attributes.size(); ++id) {
      attributes_by_name_[schema_.attributes[id].name].push_back(id);
    }
  }
  const auto found = attributes_by_name_.find(name);
  return found == attributes_by_name_.end() ? none : found->second;
}

EntityId TypeFacts::clan_of(EntityId entity) {
  clans_.resize(schema_.entities.size(), no_id);
  std::vector<EntityId> reached;
  if (clans_[entity] == no_id) {
    reached.push_back(entity);
  }
  while (!reached.empty()) {
    const EntityId next = reached.back();
    reached.pop_back();
    if (clans_[next] == no_id) {
      clans_[next] = entity;
      const Entity& member = schema_.entities[next];
      reached.insert(reached.end(), member.supertypes.begin(), member.supertypes.end());
      reached.insert(reached.end(), member.subtypes.begin(), member.subtypes.end());
    }
  }
  return clans_[entity];
}

bool TypeFacts::may_agree(StaticType left, StaticType right) {
  while (family(left) == Family::aggregate && family(right) == Family::aggregate) {
    left = element_of(left);
    right = element_of(right);
  }
  if (left.kind == TypeKind::entity || right.kind == TypeKind::entity) {
    return left.kind == TypeKind::entity ? may_be(right, left.target) : may_be(left, right.target);
  }
  if (left.kind == TypeKind::enumeration && right.kind == TypeKind::enumeration &&
      left.target != no_id && right.target != no_id && left.target != right.target) {
    const std::vector<std::string>& items = schema_.defined_types[left.target].items;
    return std::ranges::find_first_of(items, schema_.defined_types[right.target].items,
                                      same_name) != items.end();
  }
  return compatible(family(left), family(right));
}

std::string TypeFacts::describe(StaticType type) const {
  if (type.target == no_id) {
    return std::string(described(family(type)));
  }
  if (type.kind == TypeKind::entity) {
    return "an instance of '" + schema_.entities[type.target].name + "'";
  }
  if (family(type) != Family::aggregate) {
    return "a value of '" + schema_.defined_types[type.target].name + "'";
  }
  return "an aggregate of '" +
         (type.of_entities ? schema_.entities[type.target].name : schema_.describe(type.target)) +
         "'";
}

bool TypeFacts::may_be(StaticType type, EntityId entity) {
  const auto related = [&](EntityId other) { return clan_of(other) == clan_of(entity); };
  if (type.kind == TypeKind::entity) {
    return type.target == no_id || related(type.target);
  }
  if (type.kind == TypeKind::select) {
    const DefinedType& select = schema_.defined_types[type.target];
    return select.extensible || select.selectable_entities.empty() ||
           std::ranges::any_of(select.selectable_entities, related);
  }
  return compatible(family(type), Family::entity);
}

} // namespace expressdb::express
