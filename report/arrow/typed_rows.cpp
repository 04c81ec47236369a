#include "core/text/text.hpp"

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/report/typed_rows.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

namespace expressdb::report {

std::optional<RowBatch> TypedRows::next() const {
  RowBatch batch;
  for (const TypedColumn& column : columns) {
    batch.emplace_back(column.type);
  }
  while (!batch.empty() && fill(batch)) {
    if (batch.front().size() != 0) {
      return batch;
    }
  }
  return std::nullopt;
}

ColumnChoice choose_columns(const std::vector<TypedColumn>& all,
                            const std::vector<WantedColumn>& wanted) {
  ColumnChoice choice;
  if (wanted.empty()) {
    choice = {all, std::vector<std::size_t>(all.size())};
    std::iota(choice.positions.begin(), choice.positions.end(), 0);
  }
  std::vector<std::string> names;
  std::ranges::transform(all, std::back_inserter(names), &TypedColumn::name);
  for (const WantedColumn& column : wanted) {
    const std::size_t at = std::ranges::find(names, column.name) - names.begin();
    if (at == all.size()) {
      throw UsageError("unknown-column",
                       fmt::format("there is no column '{}' among {}", column.name,
                                   abbreviated(join(names, ", "), 300)));
    }
    if (std::ranges::count(choice.positions, at) != 0) {
      throw UsageError("usage", fmt::format("the column '{}' is asked for twice", column.name));
    }
    choice.columns.push_back({column.name, column.type.value_or(all[at].type)});
    choice.positions.push_back(at);
  }
  return choice;
}

ColumnType type_of_cells(const std::vector<Row>& rows, std::size_t column) {
  // In the order of a cell's alternatives, after the empty one.
  constexpr std::array kinds{ColumnKind::boolean, ColumnKind::integer, ColumnKind::real,
                             ColumnKind::text,    ColumnKind::integer, ColumnKind::text};
  const auto is_number = [](ColumnKind kind) {
    return kind == ColumnKind::integer || kind == ColumnKind::real;
  };
  std::optional<ColumnKind> common;
  for (const Row& row : rows) {
    if (column < row.size() && row[column].index() != 0) {
      const ColumnKind kind = kinds[row[column].index() - 1];
      common = common.value_or(kind) == kind           ? kind
               : is_number(*common) && is_number(kind) ? ColumnKind::real
                                                       : ColumnKind::text;
    }
  }
  return {common.value_or(ColumnKind::text)};
}

TypedRows typed_rows(const std::vector<TypedColumn>& columns, std::size_t count,
                     std::function<Row(std::size_t)> row_at,
                     const std::vector<WantedColumn>& wanted) {
  const ColumnChoice choice = choose_columns(columns, wanted);
  TypedRows rows{choice.columns};
  rows.fill = [positions = choice.positions, count, row_at = std::move(row_at),
               next = std::size_t{0}](RowBatch& batch) mutable {
    constexpr std::size_t rows_in_batch = 65'536;
    const std::size_t first = std::exchange(next, std::min(count, next + rows_in_batch));
    for (std::size_t index = first; index < next; ++index) {
      const Row row = row_at(index);
      for (std::size_t at = 0; at < positions.size(); ++at) {
        positions[at] < row.size() ? batch[at].add(row[positions[at]]) : batch[at].add_null();
      }
    }
    return first != next;
  };
  return rows;
}

} // namespace expressdb::report
