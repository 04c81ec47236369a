#pragma once

#include "cli/common/console.hpp"

#include <expressdb/runtime/validation.hpp>

namespace expressdb::cli {

/// The findings grouped by rule, then a line that sums them up.
void print_report(const ValidationReport& report, Model model, Console& console);
void print_report_json(const ValidationReport& report, Console& console);

} // namespace expressdb::cli
