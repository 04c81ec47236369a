#include "core/system/files.hpp"
#include "core/text/text.hpp"
#include "report/form.hpp"

#include <fmt/core.h>
#include <xlsxwriter.h>

#include <algorithm>
#include <cerrno>
#include <cmath>

namespace expressdb::report {
namespace {

constexpr std::size_t most_cell_characters = 32767;
/// A spreadsheet keeps 15 digits of a number.
constexpr std::int64_t largest_exact = 999'999'999'999'999;

bool starts_like_escape(std::string_view text) {
  return text.size() >= 6 && text.starts_with("_x") &&
         std::ranges::all_of(text.substr(2, 4), [](char c) { return hex_value(c) >= 0; });
}

/// With `_xHHHH_` for all that would not read back as it is. That includes the start of
/// `<r>...</r>`, which libxlsxwriter would pass on as markup. `length` is in Excel's units.
std::string spelt_for_cell(std::string_view text, std::size_t& length) {
  std::string spelt;
  while (!text.empty()) {
    const bool is_special = starts_like_escape(text) ||
                            (spelt.empty() && text.starts_with("<r>") && text.ends_with("</r>"));
    const char32_t c = take_utf8(text).value_or(U'\uFFFD');
    if (is_special || (c < ' ' && c != '\t' && c != '\n') || c == 0xFFFE || c == 0xFFFF) {
      spelt += fmt::format("_x{:04X}_", static_cast<std::uint32_t>(c));
    } else {
      append_utf8(spelt, c);
    }
    length += c > 0xFFFF ? 2 : 1;
  }
  return spelt;
}

/// Rows wait in files that have no name, so nothing is left if the process is killed.
class XlsxForm final : public Form {
public:
  XlsxForm(RowWriter::Sink sink, Layout wanted) : Form(std::move(sink), std::move(wanted)) {
    if (layout.columns.size() > LXW_COL_MAX) {
      throw InputError("xlsx-limit",
                       fmt::format("a sheet holds {} columns, not {}; use csv or json", LXW_COL_MAX,
                                   layout.columns.size()));
    }
    lxw_workbook_options options{};
    options.constant_memory = LXW_TRUE;
    book_.reset(workbook_new_opt(path_to(packed_).c_str(), &options));
    bold_ = book_ ? workbook_add_format(book_.get()) : nullptr;
    if (bold_ == nullptr) {
      throw std::bad_alloc();
    }
    format_set_bold(bold_);
    start_sheet();
  }

  void add(const Row& row) override {
    ++rows_;
    if (++line_ == LXW_ROW_MAX) {
      start_sheet();
    }
    write_row(row, nullptr);
  }

  void finish() override {
    errno = 0;
    check(workbook_close(book_.release()));
    read_in_pieces(packed_.get(), write);
  }

private:
  struct Close {
    void operator()(lxw_workbook* book) const { workbook_close(book); }
  };

  /// libxlsxwriter does not look whether its writes succeed, so only `errno` tells.
  static void check(lxw_error result) {
    if (errno == ENOSPC || errno == EFBIG || errno == EDQUOT || errno == EIO) {
      throw_system_error("write", temporary_file_name);
    }
    if (result != LXW_NO_ERROR) {
      throw SystemError("system", fmt::format("cannot write xlsx: {}", lxw_strerror(result)));
    }
  }

  void start_sheet() {
    sheet_ = workbook_add_worksheet(book_.get(), nullptr);
    if (sheet_ == nullptr) {
      throw_system_error("make", temporary_file_name);
    }
    const auto last_column =
        static_cast<lxw_col_t>(std::max<std::size_t>(layout.columns.size(), 1) - 1);
    worksheet_set_column(sheet_, 0, last_column, 20, nullptr);
    worksheet_freeze_panes(sheet_, 1, 0);
    const lxw_row_t next = std::min<lxw_row_t>(std::exchange(line_, 0), 1);
    write_row({layout.columns.begin(), layout.columns.end()}, bold_);
    line_ = next;
  }

  void write_row(const Row& row, lxw_format* style) {
    errno = 0;
    for (std::size_t column = 0; column < row.size(); ++column) {
      check(write_cell(row[column], static_cast<lxw_col_t>(column), style));
    }
  }

  lxw_error write_cell(const Cell& cell, lxw_col_t column, lxw_format* style) {
    if (const auto* truth = std::get_if<bool>(&cell)) {
      return worksheet_write_boolean(sheet_, line_, column, *truth ? 1 : 0, style);
    }
    if (const std::optional<double> number = exact_number(cell)) {
      return worksheet_write_number(sheet_, line_, column, *number, style);
    }
    std::size_t length = 0;
    const std::string text = spelt_for_cell(text_of(cell), length);
    length = std::max(length, count_characters(text));
    if (length > most_cell_characters) {
      throw InputError("xlsx-limit",
                       fmt::format("'{}' in row {} takes {} characters, and a cell holds {}; leave "
                                   "that column out, or use csv or json",
                                   printable(abbreviated(layout.columns[column], 60)), rows_,
                                   length, most_cell_characters));
    }
    return worksheet_write_string(sheet_, line_, column, text.c_str(), style);
  }

  static std::optional<double> exact_number(const Cell& cell) {
    if (const auto* real = std::get_if<double>(&cell); real != nullptr && std::isfinite(*real)) {
      return *real;
    }
    if (const auto* whole = std::get_if<std::int64_t>(&cell);
        whole != nullptr && *whole >= -largest_exact && *whole <= largest_exact) {
      return static_cast<double>(*whole);
    }
    const auto* id = std::get_if<InstanceNumber>(&cell);
    return id != nullptr && id->value <= largest_exact
               ? std::optional(static_cast<double>(id->value))
               : std::nullopt;
  }

  FileDescriptor packed_ = open_temporary_file();
  std::unique_ptr<lxw_workbook, Close> book_;
  lxw_format* bold_ = nullptr;
  lxw_worksheet* sheet_ = nullptr;
  /// Of the sheet, where the headings are line 0.
  lxw_row_t line_ = 0;
  std::uint64_t rows_ = 0;
};

} // namespace

std::unique_ptr<Form> xlsx_form(RowWriter::Sink sink, Layout layout) {
  return std::make_unique<XlsxForm>(std::move(sink), std::move(layout));
}

} // namespace expressdb::report
