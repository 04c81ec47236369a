#pragma once

#include <charconv>
#include <optional>
#include <string_view>

namespace expressdb {

/// Nothing unless all of the text is one number that fits the type, with no `+` and no spaces.
template <class Number>
[[nodiscard]] std::optional<Number> parse_number(std::string_view text) {
  Number number{};
  const char* const end = text.data() + text.size();
  const auto [stop, failure] = std::from_chars(text.data(), end, number);
  return failure == std::errc() && stop == end ? std::optional(number) : std::nullopt;
}

} // namespace expressdb
