#pragma once

#include "cli/common/console.hpp"

#include <string>
#include <vector>

namespace expressdb::cli {

/// Prints rows in aligned columns. It takes their widths from the first rows, and then streams.
class TablePrinter {
public:
  explicit TablePrinter(Console& console) : console_(console) {}

  void add(std::vector<std::string> row);
  void finish();

private:
  Console& console_;
  std::vector<std::vector<std::string>> waiting_;
  std::vector<std::size_t> widths_;
};

/// Quoted where needed. A spreadsheet runs text that begins like a formula, so unless it is a
/// number, that gets an apostrophe first.
[[nodiscard]] std::string to_csv_field(std::string text, bool is_number = false);

} // namespace expressdb::cli
