#include "standards/iec82045/sheets/sheet.hpp"

#include "core/text/text.hpp"

#include <expressdb/iec82045/control.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace expressdb::documents {
namespace {

/// Text pasted from the web or a PDF has spaces that are not ASCII.
std::string_view without_any_space(std::string_view text) {
  for (std::size_t size = 0; size != text.size();) {
    size = text.size();
    text = trim(text);
    for (const std::string_view space : {"\u00A0", "\u202F", "\u200B", "\u3000", "\uFEFF"}) {
      text.remove_prefix(text.starts_with(space) ? space.size() : 0);
      text.remove_suffix(text.ends_with(space) ? space.size() : 0);
    }
  }
  return text;
}

} // namespace

void Sheet::account(std::size_t byte_count) {
  constexpr std::size_t largest = std::size_t{1} << 30;
  size_ += byte_count + sizeof(SheetCell) + sizeof(SheetRow);
  if (size_ > largest) {
    throw InputError("limit-exceeded", "the table would take more than 1 GiB; split it", {file});
  }
}

void Sheet::put(std::uint64_t row, std::size_t column, std::string_view text) {
  text = without_any_space(text);
  if (text.empty()) {
    return;
  }
  account(text.size());
  if (rows.empty() || rows.back().number != row) {
    rows.push_back({row});
  }
  std::string& cell = rows.back().cells.emplace_back(SheetCell{column, std::string(text)}).text;
  if (cell.find("\r\n") != std::string::npos) {
    std::erase(cell, '\r');
  }
}

void Sheet::fill_down(std::size_t column, std::uint64_t first_row, std::uint64_t last_row) {
  std::string text;
  for (auto row = std::ranges::lower_bound(rows, first_row, {}, &SheetRow::number);
       row != rows.end() && row->number <= last_row; ++row) {
    const auto cell = std::ranges::lower_bound(row->cells, column, {}, &SheetCell::column);
    const bool is_there = cell != row->cells.end() && cell->column == column;
    if (row->number == first_row && is_there) {
      text = cell->text;
    } else if (text.empty()) {
      return;
    } else if (!is_there) {
      account(text.size());
      row->cells.insert(cell, {column, text});
    }
  }
}

std::string date_of_serial(double days, bool counts_from_1904) {
  using namespace std::chrono;
  // The first spreadsheets took 1900 for a leap year.
  const sys_days epoch = counts_from_1904 ? 1904y / 1 / 1 : 1899y / 12 / (days < 61 ? 31 : 30);
  const seconds since(std::llround(days * 86400));
  const auto whole_days = floor<std::chrono::days>(since);
  const hh_mm_ss time(since - whole_days);
  return to_string(Date(epoch + whole_days)) +
         (since == whole_days ? ""
                              : fmt::format("T{:02}:{:02}:{:02}", time.hours().count(),
                                            time.minutes().count(), time.seconds().count()));
}

} // namespace expressdb::documents
