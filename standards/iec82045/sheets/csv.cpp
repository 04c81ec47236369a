#include "core/text/text.hpp"
#include "standards/iec82045/sheets/sheet.hpp"

#include <algorithm>

namespace expressdb::documents {
namespace {

/// Without what keeps a spreadsheet from taking text for a formula or a number.
std::string_view unguarded(std::string_view field) {
  if (field.size() > 2 && field.starts_with("=\"") && field.find('"', 2) == field.size() - 1) {
    return field.substr(2, field.size() - 3);
  }
  if (field.size() < 2 || !field.starts_with('\'')) {
    return field;
  }
  const std::string_view rest = field.substr(1);
  const std::size_t first = rest.find_first_not_of(' ');
  const bool is_formula =
      first != std::string_view::npos &&
      std::string_view("=+-@\t\r\n").find(rest[first]) != std::string_view::npos;
  return is_formula || std::ranges::all_of(rest, is_digit) ? rest : field;
}

class CsvParser {
public:
  CsvParser(std::string_view text, std::string_view separator, std::uint64_t line)
      : rest_(text), separator_(separator), line_(line) {}

  /// False at the end.
  bool read_row(Sheet& sheet) {
    if (rest_.empty()) {
      return false;
    }
    const std::uint64_t first_line = line_;
    for (std::size_t column = 0;; ++column) {
      sheet.put(first_line, column, unguarded(read_field(sheet.file)));
      if (!rest_.starts_with(separator_)) {
        break;
      }
      rest_.remove_prefix(separator_.size());
    }
    rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : std::min<std::size_t>(rest_.size(), 1));
    ++line_;
    return true;
  }

private:
  [[nodiscard]] bool ends_field(std::size_t at) const {
    return at >= rest_.size() || rest_[at] == '\n' || rest_[at] == '\r' ||
           (rest_[at] == separator_.front() && rest_.substr(at).starts_with(separator_));
  }

  void skip_spaces() {
    while (!ends_field(0) && rest_.front() == ' ') {
      rest_.remove_prefix(1);
    }
  }

  std::string_view read_field(const std::string& file) {
    skip_spaces();
    std::size_t end = 0;
    if (!rest_.starts_with('"')) {
      while (!ends_field(end)) {
        ++end;
      }
      const std::string_view field = rest_.substr(0, end);
      rest_.remove_prefix(end);
      return field;
    }
    unquoted_.clear();
    for (bool is_doubled = true; is_doubled;) {
      end = rest_.find('"', 1);
      if (end == std::string_view::npos) {
        throw InputError("register-syntax", "this quotation mark is never closed", {file, line_});
      }
      unquoted_ += rest_.substr(1, end - 1);
      rest_.remove_prefix(end + 1);
      is_doubled = rest_.starts_with('"');
      unquoted_ += is_doubled ? "\"" : "";
    }
    skip_spaces();
    if (!ends_field(0)) {
      throw InputError("register-syntax",
                       "text follows the quotation mark that closes a cell; put the whole cell in "
                       "quotation marks, and double those within it",
                       {file, line_});
    }
    line_ += std::ranges::count(unquoted_, '\n');
    return unquoted_;
  }

  std::string_view rest_;
  std::string_view separator_;
  std::uint64_t line_;
  std::string unquoted_;
};

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
  text.remove_prefix(line.size());
  text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
  return line;
}

/// As our own tables are printed: the first line has the headings, and two spaces end a column.
void read_lined_up(std::string_view text, Sheet& sheet, std::uint64_t last_line) {
  std::vector<std::size_t> starts;
  for (std::uint64_t number = 1; !text.empty() && number <= last_line; ++number) {
    std::string_view line = take_line(text);
    std::vector<std::string> cells(1);
    for (std::size_t at = 0; !line.empty(); ++at) {
      const bool follows_gap = cells.back().ends_with("  ");
      if (number == 1 && follows_gap && line.front() != ' ') {
        starts.push_back(at);
      }
      if (cells.size() <= starts.size() && starts[cells.size() - 1] == at) {
        if (!follows_gap) {
          throw InputError("register-syntax",
                           "the columns are not in line here; save the table as CSV or xlsx",
                           {sheet.file, number});
        }
        cells.emplace_back();
      }
      append_utf8(cells.back(), take_utf8(line).value_or(replacement_character));
    }
    for (std::size_t column = 0; column < cells.size(); ++column) {
      if (cells[column].starts_with(' ') && !trim(cells[column]).empty()) {
        throw InputError("register-syntax",
                         "the columns are not in line here; save the table as CSV or xlsx",
                         {sheet.file, number});
      }
      sheet.put(number, column, cells[column]);
    }
  }
}

/// How well the best row is liked, and then how many cells the widest has.
using Rating = std::pair<std::size_t, std::size_t>;

Rating rating_of(const std::function<void(Sheet&)>& read_start,
                 const std::function<std::size_t(const SheetRow&)>& rate) {
  Sheet start("");
  try {
    read_start(start);
  } catch (const InputError&) { // NOLINT(bugprone-empty-catch): the rows before the fault tell
  }
  Rating best;
  for (const SheetRow& row : start.rows) {
    best = std::max(best, {rate(row), row.cells.size()});
  }
  return best;
}

} // namespace

Sheet read_csv(std::string_view text, const std::string& file, std::string separator,
               const std::function<std::size_t(const SheetRow&)>& rate) {
  std::uint64_t first_line = 1;
  std::string_view after_hint = text;
  if (const std::string_view hint = take_line(after_hint);
      hint.size() > 4 && equal_ignoring_case(hint.substr(0, 4), "sep=")) {
    separator = separator.empty() ? std::string(hint.substr(4, 1)) : separator;
    text = after_hint;
    ++first_line;
  }
  Sheet sheet(file);
  if (separator.empty()) {
    constexpr std::size_t rows_to_try = 200;
    Rating best;
    separator = ",";
    for (const std::string_view candidate :
         {",", ";", "\t", "|", ":", "^", "~", "#", "!", "\x1F", "¦", "；", "，", " "}) {
      const auto read_start = [&](Sheet& start) {
        CsvParser parser(text, candidate, first_line);
        while (start.rows.size() < rows_to_try && parser.read_row(start)) {
        }
      };
      // Headings may have spaces in them, so a space must prove itself.
      if (const Rating rating = rating_of(read_start, rate);
          candidate == " " ? rating.first > std::max<std::size_t>(best.first, 1) : rating > best) {
        best = rating;
        separator = candidate;
      }
    }
    const Rating lined_up = rating_of([&](Sheet& start) { read_lined_up(text, start, 1); }, rate);
    if (lined_up.first > best.first || (lined_up.first == best.first && separator == " ")) {
      read_lined_up(text, sheet, UINT64_MAX);
      return sheet;
    }
  }
  CsvParser parser(text, separator, first_line);
  while (parser.read_row(sheet)) {
  }
  return sheet;
}

} // namespace expressdb::documents
