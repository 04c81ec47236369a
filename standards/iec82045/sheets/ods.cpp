#include "standards/iec82045/sheets/sheet.hpp"
#include "xml/parser.hpp"

#include <algorithm>
#include <charconv>

namespace expressdb::documents {
namespace {

class OdsCells final : public xml::Handler {
public:
  explicit OdsCells(std::string file) : file_(std::move(file)) {}

  void start(const xml::StartTag& tag) override {
    const auto count = [&](std::string_view name) {
      constexpr std::size_t most = std::size_t{1} << 24;
      std::size_t number = 1;
      if (const xml::AttributeView* found = tag.find(name)) {
        std::from_chars(found->value.begin(), found->value.end(), number);
      }
      return std::min(number, most);
    };
    open_.emplace_back(tag.name);
    if (tag.name == "table") {
      const xml::AttributeView* name = tag.find("name");
      sheets.emplace_back(file_).name = name != nullptr ? name->value : "";
      row_ = 1;
    } else if (tag.name == "table-row") {
      row_repeats_ = count("number-rows-repeated");
      column_ = 0;
    } else if (tag.name.ends_with("table-cell")) {
      column_repeats_ = count("number-columns-repeated");
      const xml::AttributeView* date = tag.find("date-value");
      date_ = date != nullptr ? date->value : "";
      if (const std::size_t span = count("number-rows-spanned"); span > 1) {
        merged_.push_back({column_, row_, row_ + span - 1});
      }
    } else if (tag.name == "s") {
      text(std::string(std::min<std::size_t>(count("c"), 1000), ' '));
    } else if (tag.name == "p" || tag.name == "line-break" || tag.name == "tab") {
      text(tag.name == "tab" ? "\t" : "\n");
    }
  }

  void text(std::string_view piece) override {
    // A comment or a drawing has paragraphs too, but not directly within the cell.
    const auto cell = std::ranges::find(open_, "table-cell");
    if (open_.end() - cell > 1 && cell[1] == "p") {
      shown_ += piece;
    }
  }

  void end() override {
    if (open_.back().ends_with("table-cell")) {
      if (!shown_.empty() || !date_.empty()) {
        cells_.push_back({{column_, date_.empty() ? shown_ : date_}, column_repeats_});
      }
      shown_.clear();
      column_ += column_repeats_;
    } else if (open_.back() == "table-row" && !sheets.empty()) {
      end_row();
    } else if (open_.back() == "table") {
      for (const Merged& range : std::exchange(merged_, {})) {
        sheets.back().fill_down(range.column, range.first_row, range.last_row);
      }
    }
    open_.pop_back();
  }

  std::vector<Sheet> sheets;

private:
  struct Merged {
    std::size_t column;
    std::uint64_t first_row;
    std::uint64_t last_row;
  };

  void end_row() {
    std::erase_if(cells_, [](const auto& entry) {
      return entry.first.text.find_first_not_of(" \t\n") == std::string::npos;
    });
    for (std::size_t down = 0; !cells_.empty() && down < row_repeats_; ++down) {
      for (const auto& [cell, repeats] : cells_) {
        for (std::size_t across = 0; across < repeats; ++across) {
          sheets.back().put(row_ + down, cell.column + across, cell.text);
        }
      }
    }
    cells_.clear();
    row_ += row_repeats_;
  }

  std::string file_;
  std::vector<std::string> open_;
  std::uint64_t row_ = 1;
  std::size_t row_repeats_ = 1;
  std::size_t column_ = 0;
  std::size_t column_repeats_ = 1;
  std::string shown_;
  std::string date_;
  std::vector<std::pair<SheetCell, std::size_t>> cells_;
  std::vector<Merged> merged_;
};

} // namespace

std::vector<Sheet> read_ods(const ZipReader& zip, const std::string& file) {
  OdsCells cells(file);
  Input input = Input::from_text(zip.read(*zip.find("content.xml")), file + " (content.xml)");
  xml::parse(input, cells);
  return std::move(cells.sheets);
}

} // namespace expressdb::documents
