#include "part21/decimal_commas.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::part21 {
namespace {

/// The most items that an aggregate of reals takes, or nothing for another type or no bound.
std::optional<std::int64_t> most_reals(const Schema& schema, const Type& type) {
  if (!type.is_aggregate() || !type.upper.value ||
      schema.resolve(type.target).kind != TypeKind::real) {
    return std::nullopt;
  }
  return *type.upper.value - (type.kind == TypeKind::array ? type.lower.value.value_or(1) - 1 : 0);
}

/// The count of integers that another number follows, none of them twice.
std::size_t split_numbers(ValueSequence values) {
  std::size_t count = 0;
  bool follows_integer = false;
  for (const ValueView value : values) {
    const bool is_integer = value.kind() == ValueKind::integer;
    const bool completes =
        follows_integer && (is_integer || value.kind() == ValueKind::real || value.is_unset());
    count += completes ? 1 : 0;
    follows_integer = is_integer && !completes;
  }
  return count;
}

std::string overfull_list(const Schema& schema, TypeId id, ValueView value) {
  const Type& type = schema.resolve(id);
  if (!type.is_aggregate() || value.kind() != ValueKind::list) {
    return {};
  }
  const ValueSequence items = value.as_list();
  if (const auto most = most_reals(schema, type)) {
    return std::cmp_greater(items.size(), *most) && split_numbers(items) != 0
               ? fmt::format("{} items in {}", items.size(), schema.describe(id))
               : "";
  }
  for (const ValueView item : items) {
    if (std::string found = overfull_list(schema, type.target, item); !found.empty()) {
      return found;
    }
  }
  return {};
}

bool has_surplus_values(const Shape& shape) {
  return std::ranges::count(shape.part_entities, no_id) == 0 &&
         std::ranges::count(shape.slots, no_id, &Member::effective) != 0;
}

} // namespace

bool may_show_decimal_commas(const Schema& schema, const Shape& shape) {
  return std::ranges::any_of(shape.slots, [&](Member slot) {
    if (slot.effective == no_id) {
      return false;
    }
    const Type* type = &schema.resolve(schema.attributes[slot.effective].type);
    // A type may be an aggregate of itself.
    for (int depth = 0; depth < 4 && type->is_aggregate() && !most_reals(schema, *type); ++depth) {
      type = &schema.resolve(type->target);
    }
    return most_reals(schema, *type) || (type->kind == TypeKind::real && has_surplus_values(shape));
  });
}

std::string find_decimal_commas(const Schema& schema, const Shape& shape, ValueSequence values) {
  if (has_surplus_values(shape) && split_numbers(values) != 0) {
    return fmt::format("{} values for {}", shape.slots.size(), shape.name);
  }
  auto slot = shape.slots.begin();
  for (const ValueView value : values) {
    if (const AttributeId attribute = (slot++)->effective; attribute != no_id) {
      if (std::string found = overfull_list(schema, schema.attributes[attribute].type, value);
          !found.empty()) {
        return found;
      }
    }
  }
  return {};
}

} // namespace expressdb::part21
