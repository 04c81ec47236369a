#pragma once

#include "core/values/bytes.hpp"

#include <expressdb/core/value.hpp>

#include <array>

// The stored form of a value: a tag byte, then its payload. docs/storage.md has the table.
// These inline readers are for loops over whole models; others use `ValueView`.
namespace expressdb::value_format {

enum Tag : std::uint8_t {
  unset = 0x00,
  derived = 0x01,
  logical = 0x02, ///< plus a `Logical`
  real = 0x05,
  long_string = 0x06, ///< this and the next three: a 32-bit length, then bytes
  long_enumeration = 0x07,
  binary = 0x08,
  verbatim = 0x09,
  long_list = 0x0A,   ///< 32-bit size and count, then elements
  list = 0x0B,        ///< 8-bit size and count, then elements
  typed = 0x0C,       ///< 8-bit length, name, value
  integer = 0x10,     ///< plus the length of the zigzag number
  reference = 0x20,   ///< plus the length of the id
  decimal = 0x30,     ///< plus the length of the zigzag digits, which follow a power of ten
  enumeration = 0x40, ///< plus its length
  string = 0x80       ///< plus its length
};

inline constexpr std::size_t max_short_enumeration = 63;
inline constexpr std::size_t max_short_string = 127;
inline constexpr std::size_t max_type_name = 255;
inline constexpr std::size_t list_header = 3;
inline constexpr std::size_t long_list_header = 9;
inline constexpr std::size_t long_text_header = 5;
/// Lists and typed values within one another.
inline constexpr unsigned max_nesting = 200;

/// Within these limits a decimal converts to a double with one exact operation, and is the
/// shortest spelling of that double.
inline constexpr std::uint64_t decimal_digits_limit = 1'000'000'000'000'000;
inline constexpr int max_decimal_exponent = 22;
/// A double holds every whole number up to this.
inline constexpr std::uint64_t max_exact_digits = std::uint64_t{1} << 53;

struct TagTraits {
  ValueKind kind = ValueKind::unset;
  /// With the tag; 0 if the payload tells.
  std::uint8_t size = 0;
};

inline constexpr std::array<TagTraits, 256> tag_traits = [] {
  std::array<TagTraits, 256> table{};
  const auto sized = [&](unsigned first, unsigned last, ValueKind kind, unsigned header) {
    for (unsigned length = 0; length <= last; ++length) {
      table[first + length] = {kind, static_cast<std::uint8_t>(header + length)};
    }
  };
  table[unset] = {ValueKind::unset, 1};
  table[derived] = {ValueKind::derived, 1};
  table[logical] = table[logical + 1] = table[logical + 2] = {ValueKind::logical, 1};
  table[real] = {ValueKind::real, 9};
  table[long_string].kind = ValueKind::string;
  table[long_enumeration].kind = ValueKind::enumeration;
  table[binary].kind = ValueKind::binary;
  table[verbatim].kind = ValueKind::verbatim;
  table[long_list].kind = table[list].kind = ValueKind::list;
  table[typed].kind = ValueKind::typed;
  sized(integer, 8, ValueKind::integer, 1);
  sized(reference, 8, ValueKind::reference, 1);
  sized(decimal, 7, ValueKind::real, 2);
  sized(enumeration, max_short_enumeration, ValueKind::enumeration, 1);
  sized(string, max_short_string, ValueKind::string, 1);
  return table;
}();

[[nodiscard]] inline std::uint8_t tag_of(std::string_view value) {
  return static_cast<std::uint8_t>(value.front());
}
[[nodiscard]] inline ValueKind kind_of(std::string_view value) {
  return tag_traits[tag_of(value)].kind;
}

[[nodiscard]] std::size_t variable_size(std::string_view values);

/// The size of the first of one or more values, checked to lie within them.
[[nodiscard]] inline std::size_t first_size(std::string_view values) {
  std::size_t size = tag_traits[tag_of(values)].size;
  if (tag_of(values) == list && values.size() >= list_header) {
    size = list_header + static_cast<std::uint8_t>(values[1]);
  }
  return size != 0 && size <= values.size() ? size : variable_size(values);
}

/// Removes the first value and returns it. The functions below take exactly one value.
[[nodiscard]] inline std::string_view take(std::string_view& values) {
  const std::string_view first(values.data(), first_size(values));
  values.remove_prefix(first.size());
  return first;
}

[[nodiscard]] inline std::string_view after(std::string_view value, std::size_t header) {
  return {value.data() + header, value.size() - header};
}

[[nodiscard]] inline std::uint64_t little_endian(std::string_view bytes) {
  const std::size_t size = bytes.size();
  if (size >= 4) {
    return load<std::uint32_t>(bytes.data()) |
           (std::uint64_t{load<std::uint32_t>(bytes.data() + size - 4)} << (8 * (size - 4)));
  }
  const auto byte = [&](std::size_t index) {
    return std::uint64_t{static_cast<std::uint8_t>(bytes[index])} << (8 * index);
  };
  return size == 0 ? 0 : byte(0) | byte(size / 2) | byte(size - 1);
}

[[nodiscard]] inline InstanceId reference_of(std::string_view value) {
  return little_endian(after(value, 1));
}
[[nodiscard]] inline std::int64_t integer_of(std::string_view value) {
  return unzigzag(little_endian(after(value, 1)));
}
[[nodiscard]] inline std::int64_t decimal_digits_of(std::string_view value) {
  return unzigzag(little_endian(after(value, 2)));
}
[[nodiscard]] inline int decimal_exponent_of(std::string_view value) {
  return static_cast<std::int8_t>(value[1]);
}
/// Correctly rounded, up to `max_exact_digits` and `max_decimal_exponent`.
[[nodiscard]] double scaled(std::int64_t digits, int exponent);
[[nodiscard]] double real_of(std::string_view value);

/// Of a string, an enumeration, a verbatim token, or a binary in its Part 21 digits.
[[nodiscard]] inline std::string_view text_of(std::string_view value) {
  return after(value, tag_of(value) >= enumeration ? 1 : long_text_header);
}
[[nodiscard]] inline std::string_view elements_of(std::string_view value) {
  return after(value, tag_of(value) == list ? list_header : long_list_header);
}
[[nodiscard]] inline std::string_view type_name_of(std::string_view value) {
  return {value.data() + 2, static_cast<std::uint8_t>(value[1])};
}
[[nodiscard]] inline std::string_view typed_value_of(std::string_view value) {
  return after(value, 2 + type_name_of(value).size());
}

[[nodiscard]] inline ValueView view_of(std::string_view value) {
  return *ValueSequence(value).begin();
}

/// Calls `visit` with every reference in the values, at any depth, without recursion.
template <class Visit>
void for_each_reference(std::string_view values, Visit visit) {
  while (!values.empty()) {
    const ValueKind kind = kind_of(values);
    const std::string_view value(values.data(), first_size(values));
    std::size_t passed = value.size();
    if (kind == ValueKind::reference) {
      visit(reference_of(value));
    } else if (kind == ValueKind::list) {
      passed -= elements_of(value).size();
    } else if (kind == ValueKind::typed) {
      passed -= typed_value_of(value).size();
    }
    values.remove_prefix(passed);
  }
}

} // namespace expressdb::value_format
