#include "cli/common/table.hpp"

#include "core/text/text.hpp"

#include <algorithm>
#include <utility>

namespace expressdb::cli {

void TablePrinter::add(std::vector<std::string> row) {
  constexpr std::size_t rows_to_measure = 1000;
  waiting_.push_back(std::move(row));
  if (!widths_.empty() || waiting_.size() > rows_to_measure) {
    finish();
  }
}

void TablePrinter::finish() {
  constexpr std::size_t widest_padded = 60;
  for (const std::vector<std::string>& row : waiting_) {
    widths_.resize(std::max(widths_.size(), row.size()));
    for (std::size_t at = 0; at < row.size(); ++at) {
      widths_[at] = std::max(widths_[at], std::min(count_characters(row[at]), widest_padded));
    }
  }
  for (const std::vector<std::string>& row : std::exchange(waiting_, {})) {
    std::string line;
    for (std::size_t at = 0; at < row.size(); ++at) {
      line += printable(row[at]);
      line.append(widths_[at] + 2 - std::min(widths_[at], count_characters(row[at])), ' ');
    }
    console_.print_line(line.substr(0, line.find_last_not_of(' ') + 1));
  }
}

std::string to_csv_field(std::string text, bool is_number) {
  const std::size_t first = text.find_first_not_of(' ');
  if (!is_number && first != std::string::npos &&
      std::string_view("=+-@\t\r\n").find(text[first]) != std::string_view::npos) {
    text.insert(0, 1, '\'');
  }
  if (text.find_first_of(",;\"\t\r\n") == std::string::npos) {
    return text;
  }
  std::string field = "\"";
  for (const char character : text) {
    field.append(character == '"' ? 2 : 1, character);
  }
  return field + '"';
}

} // namespace expressdb::cli
