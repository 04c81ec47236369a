#pragma once

#include "cli/common/console.hpp"

#include <expressdb/runtime/query.hpp>

namespace expressdb::cli {

/// Runs a query and prints its rows as they come, as `table`, `csv`, `json` or `jsonl`.
void print_rows(const Query& query, std::string_view format, Console& console);

} // namespace expressdb::cli
