#pragma once

#include <expressdb/report/rows.hpp>
#include <expressdb/step/assembly.hpp>

namespace expressdb::step {

enum class BomForm : std::uint8_t {
  tree, ///< a row for each component of each assembly, wherever that is used
  flat  ///< a row for each part that has no components
};

[[nodiscard]] std::vector<std::string> bom_columns(BomForm form);

/// Throws `InputError`, before any row, for a tree of more than ten million.
void add_bom_rows(const Assembly& assembly, BomForm form, report::RowWriter& writer);

} // namespace expressdb::step
