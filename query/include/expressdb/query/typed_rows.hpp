#pragma once

#include <expressdb/report/typed_rows.hpp>
#include <expressdb/runtime/query.hpp>
#include <expressdb/runtime/validation.hpp>

// Answers as typed columns, for `report::export_arrow`. docs/arrow.md has the mapping of types.
namespace expressdb {

/// With the headings of `row_columns`. A column whose type the schema does not settle gets that of
/// its values, for which the query runs here. Reading throws `InputError` for a value that is not
/// of its column's type, and `UsageError` if the model has changed since the first batch.
[[nodiscard]] report::TypedRows typed_rows(const Query& query,
                                           const std::vector<report::WantedColumn>& wanted = {});

/// The findings, then what was not evaluated: `kind`, `rule`, `instance`, `type`, `line`,
/// `message`, `rule_text`, `known_as`, `practice` and `evaluated`.
[[nodiscard]] report::TypedRows typed_rows(ValidationReport findings,
                                           const std::vector<report::WantedColumn>& wanted = {});

} // namespace expressdb
