#pragma once

#include "express/names.hpp"

#include <expressdb/core/schema.hpp>

namespace expressdb::express {

/// What is known of a value before run time. Never of kind `defined`.
struct StaticType {
  TypeKind kind = TypeKind::generic;
  /// As in `Type`, or `no_id` if not known.
  std::uint32_t target = no_id;
  /// Of a population: `target` is the EntityId of the elements.
  bool of_entities = false;
};

/// Values of different families can never stand for one another.
enum class Family : std::uint8_t {
  any,
  number,
  logical,
  string,
  binary,
  enumeration,
  entity,
  aggregate
};

/// "a number", "an aggregate".
[[nodiscard]] std::string_view described(Family family);

/// Whether TYPEOF can give it with no schema in front, as it does 'INTEGER'.
[[nodiscard]] bool is_type_keyword(std::string_view name);
/// "; did you mean ...", among the entities and types.
[[nodiscard]] std::string type_hint(const Schema& schema, std::string_view name);

/// What a place calls for: a type, or just any value of a family.
struct Expected {
  Expected(StaticType exact) : type(exact) {}
  Expected(Family family);

  StaticType type;
};

[[nodiscard]] inline bool compatible(Family left, Family right) {
  return left == right || left == Family::any || right == Family::any;
}

struct MemberMatch {
  std::optional<Member> member{};
  /// Another attribute of that name, from a different supertype.
  AttributeId rival = no_id;
};

/// Answers questions about the types of a linked schema, and remembers the costly answers.
class TypeFacts {
public:
  explicit TypeFacts(const Schema& schema) : schema_(schema) {}

  [[nodiscard]] StaticType of(TypeId type) const;
  [[nodiscard]] StaticType element_of(StaticType aggregate) const;
  [[nodiscard]] Family family(StaticType type) const;

  /// Only once the entity's redeclarations are resolved.
  [[nodiscard]] const std::vector<Member>& members(EntityId entity);
  [[nodiscard]] MemberMatch find_member(EntityId entity, std::string_view name);
  /// "; did you mean ...", among the entity's attributes.
  [[nodiscard]] std::string member_hint(EntityId entity, std::string_view name);

  /// The attributes of any entity that have this name.
  [[nodiscard]] const std::vector<AttributeId>& attributes_named(std::string_view name);

  /// Whether a value of the type can be an instance of the entity, perhaps a complex one.
  [[nodiscard]] bool may_be(StaticType type, EntityId entity);

  /// Whether some value has both types. An empty aggregate does not count.
  [[nodiscard]] bool may_agree(StaticType left, StaticType right);
  /// "a number", "an instance of 'point'".
  [[nodiscard]] std::string describe(StaticType type) const;

private:
  /// The same for all entities that subtyping connects.
  [[nodiscard]] EntityId clan_of(EntityId entity);

  const Schema& schema_;
  std::unordered_map<EntityId, std::vector<Member>> members_;
  NameMap<std::vector<AttributeId>> attributes_by_name_;
  std::vector<EntityId> clans_;
};

} // namespace expressdb::express
