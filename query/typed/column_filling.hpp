#pragma once

#include <expressdb/report/typed_rows.hpp>
#include <expressdb/runtime/model.hpp>

namespace expressdb {

/// Part 21 writes the items T, F and U as it does logicals.
enum class Logicals : std::uint8_t { plain, as_items };

/// Throws `InputError`, naming the column and the instance, if the value is of another type.
void add_value(report::ColumnValues& values, ValueView value, Instance owner,
               std::string_view column, Logicals logicals = Logicals::plain);

/// For rows that are read in batches, with nothing held between them.
class UnchangedModel {
public:
  explicit UnchangedModel(Model model);
  /// Throws `UsageError` if the model has changed since this was made.
  void require() const;

private:
  Model model_;
  std::uint64_t revision_;
};

} // namespace expressdb
