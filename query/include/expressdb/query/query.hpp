#pragma once

#include <expressdb/report/rows.hpp>
#include <expressdb/runtime/query.hpp>

namespace expressdb {

/// A query in EXPRESS. In each expression SELF is an instance of the entity.
struct QueryText {
  std::string entity{};
  std::string where{};
  /// Expressions with commas between them.
  std::string select{};
  /// Likewise; each may end in `ASC` or `DESC`.
  std::string order_by{};
  std::optional<std::uint64_t> limit{};
  /// Values that the expressions use by name. They are never read as EXPRESS.
  std::map<std::string, Value> parameters{};
};

/// Throws `InputError`, with a caret and a suggestion, if an expression is wrong.
[[nodiscard]] Query query(Model model, const QueryText& text);

/// `id`, `type` and the query's columns, all different.
[[nodiscard]] std::vector<std::string> row_columns(const Query& query);
/// Runs the query, and adds a row with those columns for each instance.
void add_rows(const Query& query, report::RowWriter& writer);

} // namespace expressdb
