#pragma once

#include "core/zip/zip_reader.hpp"

#include <functional>
#include <span>

// Tables as people keep them. Every cell is read as the text that it shows, and a date as ISO 8601.
namespace expressdb::documents {

struct SheetCell {
  /// From 0.
  std::size_t column = 0;
  std::string text{};
};

struct SheetRow {
  /// From 1; in a text file, its first line.
  std::uint64_t number = 0;
  /// Those that are not empty, from left to right, without white space around them.
  std::vector<SheetCell> cells{};
};

/// The text of a formula whose result was not saved.
inline constexpr std::string_view no_result = "#NO RESULT!";

class Sheet {
public:
  explicit Sheet(std::string file_name) : file(std::move(file_name)) {}

  /// Rows come in order. Throws `InputError` once the sheet is larger than any register, as a few
  /// bytes of a workbook can claim.
  void put(std::uint64_t row, std::size_t column, std::string_view text);
  /// Gives the text of a cell to the cells below it that are merged with it.
  void fill_down(std::size_t column, std::uint64_t first_row, std::uint64_t last_row);

  std::string file;
  /// Empty for a text file.
  std::string name;
  bool is_hidden = false;
  bool counts_days_from_1904 = false;
  /// Those that are not empty.
  std::vector<SheetRow> rows;

private:
  void account(std::size_t byte_count);

  std::size_t size_ = 0;
};

/// The date, and any time, that a spreadsheet means by a count of days.
[[nodiscard]] std::string date_of_serial(double days, bool counts_from_1904);

/// Reads UTF-8 text. With no separator, it takes the one that gives the row that `rate` likes best;
/// columns that are lined up with spaces are tried too.
[[nodiscard]] Sheet read_csv(std::string_view text, const std::string& file, std::string separator,
                             const std::function<std::size_t(const SheetRow&)>& rate);
[[nodiscard]] bool looks_like_json(std::string_view text);
/// An array of objects, or one a line. Their keys are the headings, in row 0.
[[nodiscard]] Sheet read_json(const std::string& text, const std::string& file);
[[nodiscard]] std::vector<Sheet> read_xlsx(const ZipReader& zip, const std::string& file);
[[nodiscard]] std::vector<Sheet> read_ods(const ZipReader& zip, const std::string& file);

} // namespace expressdb::documents
