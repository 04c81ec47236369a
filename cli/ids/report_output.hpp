#pragma once

#include "cli/common/row_output.hpp"

#include <expressdb/ids/report.hpp>
#include <expressdb/ids/requirements.hpp>

namespace expressdb::cli {

/// The options of the commands that check requirements, or a delivery against them.
class ReportOutput {
public:
  void declare(Arguments& arguments);
  /// Throws `UsageError` if an option is given that only the report on a delivery has.
  void require_no_delivery() const;
  /// Before the work, so that wrong usage shows at once.
  void require_usable() const;

  Exit print(Console& console, const ids::Report& result) const;

  RowOutput rows;

private:
  std::string html_;
  std::string bcf_;
  std::optional<std::uint64_t> limit_;
};

/// The one that an option names for every version, or else those of the library.
[[nodiscard]] ids::IfcSchemas ifc_schemas(const std::string& option);

/// With `is_strict`, a warning counts as an error.
Exit print_findings(Console& console, const RowOutput& output,
                    const std::vector<Diagnostic>& findings, bool is_strict);

} // namespace expressdb::cli
