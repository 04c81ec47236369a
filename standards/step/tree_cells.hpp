#pragma once

#include <expressdb/report/rows.hpp>

#include <algorithm>

namespace expressdb::step {

/// What shows the level of a tree's row in a table. Other formats keep their texts plain.
[[nodiscard]] inline std::string indentation(const report::RowWriter& writer, std::size_t level) {
  constexpr std::size_t deepest_shown = 20;
  const bool is_table = writer.format() == report::Format::table;
  std::string spaces(is_table ? 2 * std::min(level, deepest_shown) : 0, ' ');
  return spaces;
}

/// An empty text is no value.
[[nodiscard]] inline report::Cell text_cell(std::string_view text) {
  return text.empty() ? report::Cell() : std::string(text);
}

} // namespace expressdb::step
