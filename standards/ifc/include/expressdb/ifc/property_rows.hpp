#pragma once

#include <expressdb/ifc/project.hpp>
#include <expressdb/report/typed_rows.hpp>

namespace expressdb::ifc {

struct TableOptions {
  bool in_si = false;
  /// A row for each object and a column for each property, in place of a row for each property.
  bool is_wide = false;
};

/// The table of `expressdb ifc properties`, for `report::export_arrow`. In the long one `value` is
/// text, and a last column `number` has it again where it is a number. Reading throws `UsageError`
/// if the model has changed since this call.
[[nodiscard]] report::TypedRows property_rows(const Project& project,
                                              const Extent<Instance>& objects,
                                              TableOptions options = {},
                                              const std::vector<report::WantedColumn>& wanted = {});

} // namespace expressdb::ifc
