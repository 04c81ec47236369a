#pragma once

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/report/rows.hpp>
#include <expressdb/runtime/query.hpp>

#include <filesystem>

namespace expressdb {

/// A query in EXPRESS. In each expression SELF is an instance of the entity.
struct QueryText {
  std::string entity{};
  std::string where{};
  /// Expressions with commas between them; each may end in `AS name`.
  std::string select{};
  /// Likewise; each may end in `ASC` or `DESC`.
  std::string order_by{};
  std::optional<std::uint64_t> limit{};
  /// Values that the expressions use by name. They are never read as EXPRESS.
  std::map<std::string, Value> parameters{};
  /// Expressions too. With no `select`, the columns are these and COUNT(*).
  std::string group_by{};
  bool distinct = false;
  /// `x IN expression`, for a row an element; several have commas between them.
  std::string each{};
  /// A file of EXPRESS functions that the expressions may call.
  std::filesystem::path function_file{};
  /// Further functions, such as those of `standard_functions`. A name of the schema wins.
  std::vector<QueryFunction> functions{};
  /// Gets the warnings, as of a name in TYPEOF or USEDIN that names nothing.
  Diagnostics* diagnostics = nullptr;
};

/// Throws `InputError`, with a caret and a suggestion, if an expression is wrong.
[[nodiscard]] Query query(Model model, const QueryText& text);

/// Reads `NAME=VALUE`: a number, TRUE, FALSE or `#12`, and otherwise or within quotes a text.
[[nodiscard]] std::pair<std::string, Value> parse_parameter(std::string_view setting);

/// `id` and `type` if its rows have them, and the query's columns, all different.
[[nodiscard]] std::vector<std::string> row_columns(const Query& query);
/// Runs the query, and adds a row with those columns for each that it finds.
void add_rows(const Query& query, report::RowWriter& writer);

/// The rows of one question to several models, which need not be open at once. A first column
/// `source` tells them apart. Groups and `distinct` hold within a model; order and limit over all.
class JoinedRows {
public:
  explicit JoinedRows(report::Format format) : format_(format) {}

  void add(const std::string& source, const Query& query);
  /// Those that any of the queries has.
  [[nodiscard]] const std::vector<std::string>& columns() const { return columns_; }
  void write(report::RowWriter& writer) const;

private:
  report::Format format_;
  std::vector<std::string> columns_;
  /// By the key of their order.
  std::multimap<std::string, report::Row> rows_;
};

} // namespace expressdb
