#pragma once

#include "runtime/migrate/mapping.hpp"

#include <expressdb/runtime/shape.hpp>

namespace expressdb::migration {

/// Where the values of the records of one shape go.
struct ShapeMove {
  /// Empty if the instances are not carried.
  std::vector<EntityId> entities{};
  /// Theirs in the new schema.
  Shape shape{};
  /// For each of its slots, the old position or `no_id`.
  std::vector<std::uint32_t> sources{};
  /// Those for supertypes first.
  std::vector<const EntityRule*> rules{};
  const EntityRule* unwrapping = nullptr;
  /// Whether a rule may leave out some of the instances.
  bool may_drop = false;
};

/// `from` may be null.
[[nodiscard]] ShapeMove plan_move(const Shape& shape, const Schema* from, const Schema& to,
                                  const Mapping& mapping);

/// Of instances that come from none.
[[nodiscard]] ShapeMove plan_creation(EntityId entity, const Schema& to);

/// The position of the stored attribute of that name, or `no_id`. `schema` may be null.
[[nodiscard]] std::uint32_t position_named(const Schema* schema, const Shape& shape,
                                           std::string_view name);

} // namespace expressdb::migration
