#pragma once

#include <expressdb/ifc/project.hpp>
#include <expressdb/report/rows.hpp>

#include <array>

namespace expressdb::ifc {

struct TableOptions {
  bool in_si = false;
  /// A row for each object and a column for each property, in place of a row for each property.
  bool is_wide = false;
};

/// The properties and quantities of some objects, as rows.
class PropertyTable {
public:
  /// A wide one reads the objects here for its columns, and again for its rows.
  PropertyTable(Project project, Extent<Instance> objects, TableOptions options);

  [[nodiscard]] const std::vector<std::string>& columns() const { return columns_; }
  void add_rows(report::RowWriter& writer) const;

private:
  void find_wide_columns();

  Project project_;
  Extent<Instance> objects_;
  TableOptions options_;
  std::vector<std::string> columns_{"id", "type", "GlobalId"};
  /// By set, name and unit.
  std::map<std::array<std::string, 3>, std::size_t> positions_;
};

} // namespace expressdb::ifc
