#pragma once

#include "runtime/store/key.hpp"

#include <expressdb/runtime/shape.hpp>

#include <functional>

// What the indexes hold for a record.
namespace expressdb::detail {

/// The attributes that UNIQUE rules make worth indexing, sorted. `schema` may be null.
[[nodiscard]] std::vector<AttributeId> unique_attributes(const Schema* schema);

/// Unset values and empty texts are too common to be of use in an index.
[[nodiscard]] bool is_indexed_value(std::string_view value);

/// The same for values that `equal_untyped` holds equal.
[[nodiscard]] std::uint64_t value_hash(AttributeId attribute, std::string_view value);
[[nodiscard]] bool equal_untyped(ValueView left, ValueView right);

/// Two values, or if both are aggregates, their elements without those that begin both alike.
[[nodiscard]] std::pair<std::string_view, std::string_view> differing_parts(std::string_view old,
                                                                            std::string_view now);

/// An entry comes once for each reference that leads to it. The record's shape is a `ShapeTable`'s.
void for_each_entry(const Record& record, const std::vector<AttributeId>& indexed,
                    const std::function<void(Table, const Triple&)>& visit);

} // namespace expressdb::detail
