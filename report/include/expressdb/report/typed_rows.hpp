#pragma once

#include <expressdb/report/rows.hpp>

#include <optional>

namespace expressdb::report {

enum class ColumnKind : std::uint8_t { boolean, integer, real, text };

/// Any value may also be null.
struct ColumnType {
  ColumnKind kind = ColumnKind::text;
  /// 1 for a list of that kind, 2 for a list of lists.
  unsigned list_depth = 0;

  friend bool operator==(const ColumnType&, const ColumnType&) = default;
};

/// `real`, `list of integer`.
[[nodiscard]] std::string to_string(ColumnType type);

struct TypedColumn {
  std::string name{};
  ColumnType type{};
};

/// The values of one column in a batch of rows, laid out as Arrow has them. Adding a value of
/// another type throws `UsageError`.
class ColumnValues {
public:
  explicit ColumnValues(ColumnType type);

  void add_null();
  void add_boolean(bool value);
  void add_integer(std::int64_t value);
  void add_real(double value);
  /// UTF-8.
  void add_text(std::string_view value);
  /// A column of text takes any cell, and one of reals takes integers.
  void add(const Cell& cell);
  /// A list is added element by element, and then ended.
  [[nodiscard]] ColumnValues& elements();
  void end_list();

  [[nodiscard]] ColumnType type() const { return type_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t null_count() const { return null_count_; }
  /// Empty for a list.
  [[nodiscard]] Cell cell_at(std::size_t row) const;
  /// Where a list starts and ends among the `elements`; nothing if it is null or no list.
  [[nodiscard]] std::optional<std::pair<std::size_t, std::size_t>> list_at(std::size_t row) const;
  /// The bits that say which values are there; then the values, or their offsets; then any text.
  [[nodiscard]] std::vector<const void*> buffers() const;

private:
  void require(ColumnType type) const;
  void count(bool is_there);
  void add_offset(std::size_t end);

  ColumnType type_;
  std::size_t size_ = 0;
  std::size_t null_count_ = 0;
  std::vector<std::uint8_t> presence_;
  std::vector<std::uint8_t> booleans_;
  std::vector<std::uint64_t> numbers_;
  std::vector<std::int32_t> offsets_{0};
  std::string text_;
  std::unique_ptr<ColumnValues> elements_;
};

/// The same number of values in each.
using RowBatch = std::vector<ColumnValues>;

/// Rows whose columns each have one type, read once, a batch at a time.
struct TypedRows {
  std::vector<TypedColumn> columns{};
  /// Adds some rows, perhaps none, to an empty batch. False, with none added, at the end.
  std::function<bool(RowBatch&)> fill{};

  /// Nothing at the end. A batch is never empty.
  [[nodiscard]] std::optional<RowBatch> next() const;
};

/// A column to compute, and perhaps a type in place of its own.
struct WantedColumn {
  std::string name{};
  std::optional<ColumnType> type{};
};

struct ColumnChoice {
  std::vector<TypedColumn> columns{};
  /// Where each is among all.
  std::vector<std::size_t> positions{};
};

/// With none wanted, all. Throws `UsageError` for a name that is not there, or is wanted twice.
[[nodiscard]] ColumnChoice choose_columns(const std::vector<TypedColumn>& all,
                                          const std::vector<WantedColumn>& wanted);

/// The narrowest type that holds a column of the rows.
[[nodiscard]] ColumnType type_of_cells(const std::vector<Row>& rows, std::size_t column);

/// Of rows that are at hand. `row_at` is called for each of `count`, in order.
[[nodiscard]] TypedRows typed_rows(const std::vector<TypedColumn>& columns, std::size_t count,
                                   std::function<Row(std::size_t)> row_at,
                                   const std::vector<WantedColumn>& wanted = {});

} // namespace expressdb::report
