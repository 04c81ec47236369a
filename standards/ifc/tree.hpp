#pragma once

#include <expressdb/ifc/project.hpp>
#include <expressdb/report/rows.hpp>

namespace expressdb::ifc {

[[nodiscard]] std::vector<std::string> tree_columns();

/// A row for each project and each product, after that of its parent. What belongs to no project
/// comes last.
void add_tree_rows(const Project& project, report::RowWriter& writer);

} // namespace expressdb::ifc
