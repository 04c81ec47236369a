#include "core/text/numbers.hpp"
#include "core/text/text.hpp"
#include "standards/iec82045/sheets/sheet.hpp"
#include "xml/tree.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace expressdb::documents {
namespace {

/// With each `_xHHHH_` as the character that it stands for.
std::string unescaped(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    unsigned code = 0;
    const bool is_escape = text.size() >= 7 && text.starts_with("_x") && text[6] == '_' &&
                           std::from_chars(&text[2], &text[6], code, 16).ptr == &text[6];
    is_escape ? append_utf8(plain, code) : plain.push_back(text.front());
    text.remove_prefix(is_escape ? 7 : 1);
  }
  return plain;
}

/// As much of a number format as decides what a number means, such as `000` or `"A-"0`.
class NumberFormat {
public:
  NumberFormat() = default;
  NumberFormat(unsigned id, std::string_view code) {
    is_date_ = code.empty() && ((id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31) ||
                                id == 36 || (id >= 50 && id <= 58));
    code = code.empty() && id == 2 ? "0.00" : code;
    std::string symbols;
    for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
      const char symbol = to_lower(code[at]);
      if (symbol == '"' || symbol == '[') {
        const std::size_t end = std::min(code.find(symbol == '"' ? '"' : ']', at + 1), code.size());
        literal(symbol == '"' ? code.substr(at + 1, end - at - 1) : "");
        at = end;
      } else if (symbol == '\\' || symbol == '-' || symbol == ' ' || symbol == '/') {
        at += symbol == '\\' ? 1 : 0;
        literal(code.substr(at, 1));
      } else if (symbol == '0' && symbols.find('.') != std::string::npos) {
        ++decimals_;
      } else if (symbol == '0') {
        literals_.emplace_back();
      } else {
        symbols += symbol;
      }
    }
    is_date_ |= symbols.find_first_of("dy") != std::string::npos;
    is_pattern_ = literals_.size() > 1 && (symbols.empty() || symbols == ".");
  }

  [[nodiscard]] std::string show(double number, bool counts_from_1904) const {
    constexpr double days_to_9999 = 2'950'000;
    if (is_date_ && number >= 1 && number < days_to_9999) {
      return date_of_serial(number, counts_from_1904);
    }
    const std::size_t places = literals_.size() - 1;
    std::string digits = fmt::format("{:.{}f}", number, std::min(decimals_, 15));
    // What a format rounds away could tell two versions apart.
    if (!is_pattern_ || number < 0 || parse_number<double>(digits) != number) {
      return fmt::format("{:.15g}", number);
    }
    const std::size_t whole = std::min(digits.find('.'), digits.size());
    digits.insert(0, places - std::min(places, whole), '0');
    const std::size_t surplus = whole - std::min(places, whole);
    std::string shown = literals_.front() + digits.substr(0, surplus);
    for (std::size_t place = 0; place + 1 < places; ++place) {
      shown += digits[surplus + place] + literals_[place + 1];
    }
    return shown + digits.substr(surplus + places - 1) + literals_.back();
  }

private:
  void literal(std::string_view text) { literals_.back() += text; }

  bool is_date_ = false;
  bool is_pattern_ = false;
  /// Before each digit of the whole part, and after the number.
  std::vector<std::string> literals_{""};
  int decimals_ = 0;
};

struct CellAddress {
  std::size_t column = 0;
  std::uint64_t row = 0;
};

/// `B7`
std::optional<CellAddress> address_from(std::string_view text) {
  CellAddress address;
  std::size_t letters = 0;
  for (; letters < std::min<std::size_t>(text.size(), 3) && is_letter(text[letters]); ++letters) {
    address.column = (address.column * 26) + (to_upper(text[letters]) - 'A' + 1);
  }
  const auto row = parse_number<std::uint64_t>(text.substr(letters));
  return letters != 0 && row ? std::optional(CellAddress{address.column - 1, *row}) : std::nullopt;
}

/// Gathers the `v` and `t` elements within a cell or a shared string, but not a phonetic reading.
class CellText : public xml::Handler {
public:
  void start(const xml::StartTag& tag) final {
    open_.emplace_back(tag.name);
    begin(tag);
  }
  void text(std::string_view piece) final {
    if ((open_.back() == "t" || open_.back() == "v") && std::ranges::count(open_, "rPh") == 0) {
      gathered_ += piece;
    }
  }
  void end() final {
    if (open_.back() == "si" || open_.back() == "c") {
      take(unescaped(std::exchange(gathered_, {})));
    }
    open_.pop_back();
  }

private:
  virtual void begin(const xml::StartTag& /*tag*/) {}
  virtual void take(std::string content) = 0;

  std::vector<std::string> open_;
  std::string gathered_;
};

struct SharedStrings final : CellText {
  void take(std::string content) override { texts.push_back(std::move(content)); }

  std::vector<std::string> texts;
};

class SheetCells final : public CellText {
public:
  SheetCells(Sheet& sheet, const std::vector<std::string>& strings,
             const std::vector<NumberFormat>& formats)
      : sheet_(sheet), strings_(strings), formats_(formats) {}

private:
  void begin(const xml::StartTag& tag) override {
    const auto attribute = [&](std::string_view name) {
      const xml::AttributeView* found = tag.find(name);
      return found != nullptr ? found->value : std::string_view();
    };
    if (tag.name == "row") {
      next_ = {0, parse_number<std::uint64_t>(attribute("r")).value_or(next_.row + 1)};
    } else if (tag.name == "c") {
      next_ = address_from(attribute("r")).value_or(next_);
      type_ = attribute("t");
      format_ = parse_number<std::size_t>(attribute("s")).value_or(0);
      has_formula_ = false;
    } else if (tag.name == "f") {
      has_formula_ = true;
    } else if (tag.name == "mergeCell") {
      const std::string_view range = attribute("ref");
      const auto first = address_from(range.substr(0, range.find(':')));
      if (const auto last = address_from(range.substr(range.find(':') + 1)); first && last) {
        sheet_.fill_down(first->column, first->row, last->row);
      }
    }
  }

  void take(std::string content) override {
    const bool is_number = type_.empty() || type_ == "n";
    if (type_ == "s" && !content.empty()) {
      const std::size_t index = parse_number<std::size_t>(content).value_or(SIZE_MAX);
      if (index >= strings_.size()) {
        throw InputError("bad-archive", "the workbook is damaged: the text of a cell is missing",
                         {sheet_.file, next_.row});
      }
      content = strings_[index];
    } else if (type_ == "b") {
      content = content == "1" ? "TRUE" : "FALSE";
    } else if (const auto number = parse_number<double>(content); is_number && number) {
      content = (format_ < formats_.size() ? formats_[format_] : NumberFormat())
                    .show(*number, sheet_.counts_days_from_1904);
    } else if (is_number && content.empty() && has_formula_) {
      content = no_result;
    }
    sheet_.put(next_.row, next_.column++, content);
  }

  Sheet& sheet_;
  const std::vector<std::string>& strings_;
  const std::vector<NumberFormat>& formats_;
  CellAddress next_;
  std::string type_;
  std::size_t format_ = 0;
  bool has_formula_ = false;
};

Input workbook_part(const ZipReader& zip, const std::string& part, const std::string& file) {
  const ZipMember* member = zip.find(part);
  if (member == nullptr) {
    throw InputError("bad-archive", "the workbook is damaged: it lacks " + printable(part), {file});
  }
  return Input::from_text(zip.read(*member), fmt::format("{} ({})", file, printable(part)));
}

std::vector<const xml::Node*> listed_in(const xml::Node& root, std::string_view list,
                                        std::string_view element) {
  const xml::Node* parent = root.child(list);
  return parent != nullptr ? parent->children_named(element) : std::vector<const xml::Node*>();
}

std::vector<NumberFormat> formats_in(const xml::Node& styles) {
  std::map<std::string_view, std::string_view> codes;
  for (const xml::Node* format : listed_in(styles, "numFmts", "numFmt")) {
    codes[(*format)["numFmtId"]] = (*format)["formatCode"];
  }
  std::vector<NumberFormat> formats;
  for (const xml::Node* style : listed_in(styles, "cellXfs", "xf")) {
    const std::string_view id = (*style)["numFmtId"];
    formats.emplace_back(parse_number<unsigned>(id).value_or(0), codes[id]);
  }
  return formats;
}

} // namespace

std::vector<Sheet> read_xlsx(const ZipReader& zip, const std::string& file) {
  std::map<std::string, std::string> parts;
  SharedStrings strings;
  std::vector<NumberFormat> formats;
  const xml::Node links = xml::read_tree(workbook_part(zip, "xl/_rels/workbook.xml.rels", file));
  for (const xml::Node& link : links.children) {
    const std::string target(link["Target"]);
    const std::string& part = parts[std::string(link["Id"])] =
        target.starts_with('/') ? target.substr(1) : "xl/" + target;
    if (link["Type"].ends_with("/sharedStrings") && zip.find(part) != nullptr) {
      Input input = workbook_part(zip, part, file);
      xml::parse(input, strings);
    } else if (link["Type"].ends_with("/styles")) {
      formats = formats_in(xml::read_tree(workbook_part(zip, part, file)));
    }
  }
  const xml::Node workbook = xml::read_tree(workbook_part(zip, "xl/workbook.xml", file));
  const xml::Node* settings = workbook.child("workbookPr");
  const std::string_view from_1904 = settings != nullptr ? (*settings)["date1904"] : "";
  std::vector<Sheet> sheets;
  for (const xml::Node* entry : listed_in(workbook, "sheets", "sheet")) {
    Sheet& sheet = sheets.emplace_back(file);
    sheet.name = (*entry)["name"];
    sheet.is_hidden = !(*entry)["state"].empty() && (*entry)["state"] != "visible";
    sheet.counts_days_from_1904 = from_1904 == "1" || from_1904 == "true";
    SheetCells cells(sheet, strings.texts, formats);
    Input input = workbook_part(zip, parts[entry->attribute("id").value_or("")], file);
    xml::parse(input, cells);
  }
  return sheets;
}

} // namespace expressdb::documents
