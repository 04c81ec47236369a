#include "core/text/text.hpp"
#include "report/form.hpp"
#include "report/json.hpp"

#include <algorithm>
#include <utility>

namespace expressdb::report {
namespace {

/// It takes the widths of its columns from the first rows, and then streams.
class TableForm final : public Form {
public:
  TableForm(RowWriter::Sink sink, Layout wanted) : Form(std::move(sink), std::move(wanted)) {
    waiting_.assign(layout.shows_headings ? 1 : 0, layout.columns);
  }

  void add(const Row& row) override {
    constexpr std::size_t rows_to_measure = 1000;
    layout.no_rows.clear();
    std::vector<std::string>& texts = waiting_.emplace_back();
    texts.reserve(row.size());
    for (const Cell& cell : row) {
      if (std::string& text = texts.emplace_back(text_of(cell)); text.empty()) {
        text = layout.empty_cell;
      } else if (std::holds_alternative<InstanceNumber>(cell)) {
        text.insert(0, 1, '#');
      }
    }
    if (!widths_.empty() || waiting_.size() > rows_to_measure) {
      write_waiting();
    }
  }

  void finish() override {
    layout.no_rows.empty() ? write_waiting() : write(layout.no_rows + '\n');
  }

private:
  void write_waiting() {
    constexpr std::size_t widest_padded = 60;
    widths_.resize(layout.columns.size());
    for (const std::vector<std::string>& row : waiting_) {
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
      write(line.erase(line.find_last_not_of(' ') + 1) += '\n');
    }
  }

  std::vector<std::vector<std::string>> waiting_;
  std::vector<std::size_t> widths_;
};

class CsvForm final : public Form {
public:
  CsvForm(RowWriter::Sink sink, Layout wanted) : Form(std::move(sink), std::move(wanted)) {
    CsvForm::add({layout.columns.begin(), layout.columns.end()});
  }

  void add(const Row& row) override {
    line_.clear();
    for (const Cell& cell : row) {
      line_.append(&cell == row.data() ? 0 : 1, ',');
      if (const auto* text = std::get_if<std::string>(&cell)) {
        append_field(*text);
      } else if (const auto* nested = std::get_if<Nested>(&cell)) {
        append_field(nested->text);
      } else {
        line_ += text_of(cell);
      }
    }
    write(line_ += '\n');
  }

private:
  /// A spreadsheet runs text that begins like a formula, so that gets an apostrophe first.
  void append_field(std::string_view text) {
    const std::size_t first = text.find_first_not_of(' ');
    const bool is_formula =
        first != std::string::npos &&
        std::string_view("=+-@\t\r\n").find(text[first]) != std::string_view::npos;
    if (std::ranges::none_of(text, [](char c) {
          return c <= ';' &&
                 (c == ',' || c == ';' || c == '"' || c == '\t' || c == '\r' || c == '\n');
        })) {
      line_.append(is_formula ? 1 : 0, '\'').append(text);
      return;
    }
    line_ += is_formula ? "\"'" : "\"";
    for (const char character : text) {
      line_.append(character == '"' ? 2 : 1, character);
    }
    line_ += '"';
  }

  std::string line_;
};

class JsonForm final : public Form {
public:
  JsonForm(RowWriter::Sink sink, Layout wanted, bool as_lines)
      : Form(std::move(sink), std::move(wanted)), as_lines_(as_lines),
        gap_(layout.json_on_one_line ? "" : "\n") {
    for (const std::string& column : layout.columns) {
      keys_.push_back((keys_.empty() ? "" : ",") + Json(column).text() + ':');
    }
  }

  void add(const Row& row) override {
    line_ = as_lines_ ? "{" : (std::exchange(is_empty_, false) ? '[' : ',') + gap_ + '{';
    for (std::size_t at = 0; at < row.size(); ++at) {
      line_ += keys_[at];
      line_ += json_of(row[at]);
    }
    write(line_ += as_lines_ ? "}\n" : "}");
  }

  void finish() override { write(as_lines_ ? "" : is_empty_ ? "[]\n" : gap_ + "]\n"); }

private:
  bool as_lines_;
  bool is_empty_ = true;
  std::string gap_;
  std::vector<std::string> keys_;
  std::string line_;
};

} // namespace

std::string json_of(const Cell& cell) {
  return std::visit(
      []<class Kind>(const Kind& value) -> std::string {
        if constexpr (std::is_same_v<Kind, std::monostate>) {
          return "null";
        } else if constexpr (std::is_same_v<Kind, InstanceNumber>) {
          return std::to_string(value.value);
        } else if constexpr (std::is_same_v<Kind, Nested>) {
          return value.json;
        } else {
          return Json(value).text();
        }
      },
      cell);
}

std::string text_of(const Cell& cell) {
  if (const auto* text = std::get_if<std::string>(&cell)) {
    return *text;
  }
  if (const auto* nested = std::get_if<Nested>(&cell)) {
    return nested->text;
  }
  const std::string json = json_of(cell);
  return json == "null" ? "" : std::holds_alternative<bool>(cell) ? to_upper(json) : json;
}

std::unique_ptr<Form> text_form(Format format, RowWriter::Sink sink, Layout layout) {
  if (format == Format::table) {
    return std::make_unique<TableForm>(std::move(sink), std::move(layout));
  }
  if (format == Format::csv) {
    return std::make_unique<CsvForm>(std::move(sink), std::move(layout));
  }
  return std::make_unique<JsonForm>(std::move(sink), std::move(layout), format == Format::jsonl);
}

} // namespace expressdb::report
