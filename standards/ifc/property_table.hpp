#pragma once

#include "query/typed/type_survey.hpp"

#include <expressdb/ifc/property_rows.hpp>

#include <array>

namespace expressdb::ifc {

/// The properties and quantities of some objects, as rows.
class PropertyTable {
public:
  /// A wide one reads the objects here for its columns, and again for its rows.
  PropertyTable(Project project, Extent<Instance> objects, TableOptions options);

  [[nodiscard]] const std::vector<std::string>& columns() const { return columns_; }
  void add_rows(report::RowWriter& writer) const;

  /// Those of `columns`, and in a long table `number`.
  [[nodiscard]] std::vector<report::TypedColumn> typed_columns() const;
  /// For each of `typed_columns`, where its values go, or null.
  using Targets = std::vector<report::ColumnValues*>;
  /// Adds the rows of some objects from `first` on, and gives the position of the next.
  std::size_t fill(const Targets& targets, std::size_t first) const;

private:
  struct WideColumn {
    std::size_t position = 0;
    TypeSurvey values{};
  };

  void fill_wide(const Targets& targets, Instance object,
                 const std::vector<PropertySet>& sets) const;
  void find_wide_columns();

  Project project_;
  Extent<Instance> objects_;
  TableOptions options_;
  std::vector<std::string> columns_{"id", "type", "GlobalId"};
  /// By set, name and unit.
  std::map<std::array<std::string, 3>, WideColumn> positions_;
};

} // namespace expressdb::ifc
