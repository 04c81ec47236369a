#pragma once

#include <expressdb/runtime/shape.hpp>

// A writer that follows its locale turns one real into two values, and the first is an integer.
namespace expressdb::part21 {

/// Whether `find_decimal_commas` could find anything in a record of this shape.
[[nodiscard]] bool may_show_decimal_commas(const Schema& schema, const Shape& shape);

/// Says which list of reals, or whether the record, has too many values with an integer among
/// them. Empty if none has.
[[nodiscard]] std::string find_decimal_commas(const Schema& schema, const Shape& shape,
                                              ValueSequence values);

} // namespace expressdb::part21
