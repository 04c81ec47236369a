#pragma once

#include <expressdb/core/schema.hpp>
#include <expressdb/core/value.hpp>

#include <map>

// A compiled mapping file. docs/migration.md describes the language.
namespace expressdb::migration {

struct Statement;

/// Where a value comes from. In all of them SELF is the old instance.
struct Source {
  enum class Kind : std::uint8_t {
    attribute, ///< the stored attribute `name`, as it is
    constant,
    expression,
    new_instance ///< of `entity` in the new schema, which `statements` fill
  };
  Kind kind = Kind::constant;
  std::string name{};
  Value constant{};
  CompiledExpression expression{};
  /// The attributes of SELF that the expression reads, as first declarations.
  std::vector<AttributeId> reads{};
  /// Of an expression, the old entity that it was compiled for.
  EntityId entity = no_id;
  std::shared_ptr<const std::vector<Statement>> statements{};
  /// Of the new schema, to put on the value; or empty.
  std::string type_name{};
};

struct Statement {
  enum class Kind : std::uint8_t {
    assign,
    assign_default,
    add,
    drop_attribute,
    if_true, ///< `source` is the condition
    if_lost  ///< whether the old value of `attribute` has found no place
  };
  Kind kind = Kind::assign;
  /// By name, so that a rule for a supertype reaches the attributes of each subtype.
  std::string attribute{};
  Source source{};
  std::vector<Statement> then{};
  std::vector<Statement> otherwise{};
};

/// For an entity of the old schema, with its subtypes.
struct EntityRule {
  EntityId entity = no_id;
  /// What it becomes, and the subtypes that the new schema lacks.
  EntityId target = no_id;
  bool becomes_supertype = false;
  /// What stands in place of each reference to an instance, which is not carried itself.
  std::optional<Source> unwrapped{};
  /// An instance is left out if any is TRUE.
  std::vector<Source> drop_conditions{};
  bool is_dropped_if_emptied = false;
  std::vector<Statement> statements{};
};

struct TypeRule {
  DefinedTypeId target = no_id;
  /// In upper case.
  std::map<std::string, std::string, std::less<>> items{};
  std::string other_items{};
};

struct Mapping {
  /// The old schema with the mapping's functions, or null.
  SchemaPtr scope{};
  std::vector<EntityRule> entities{};
  std::map<DefinedTypeId, TypeRule> types{};
};

} // namespace expressdb::migration
