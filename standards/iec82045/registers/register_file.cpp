#include "standards/iec82045/registers/register_file.hpp"

#include "core/text/encoding.hpp"
#include "core/text/text.hpp"
#include "standards/iec82045/navigation.hpp"
#include "standards/iec82045/xml/annex_b.hpp"

#include <fmt/core.h>

#include <set>

namespace expressdb::documents {
namespace {

/// Without letter case, spaces and punctuation, but a heading such as `#` stays.
std::string heading_key(std::string_view heading) {
  std::string text = folded(heading);
  for (std::size_t at = text.find("\u00A0"); at != std::string::npos; at = text.find("\u00A0")) {
    text.erase(at, 2);
  }
  const std::string plain = loosely(text);
  return plain.empty() ? std::string(trim(text)) : plain;
}

class Headings {
public:
  explicit Headings(const std::map<std::string, std::string>& mapped) {
    for (const MetadataElement& element : metadata_elements()) {
      elements_[heading_key(element.identifier)] = &element;
    }
    for (const auto& [heading, identifier] : mapped) {
      elements_[heading_key(heading)] =
          identifier.empty() ? nullptr : &metadata_element(identifier);
    }
  }

  [[nodiscard]] bool knows(std::string_view heading) const {
    return elements_.contains(heading_key(heading));
  }
  /// Null for a column that is passed over.
  [[nodiscard]] const MetadataElement* element_of(std::string_view heading) const {
    const auto found = elements_.find(heading_key(heading));
    return found != elements_.end() ? found->second : nullptr;
  }

  /// How many of its cells are known headings; 0 unless that of the ids is one.
  [[nodiscard]] std::size_t rate(const SheetRow& row) const {
    const bool has_ids = std::ranges::any_of(
        row.cells, [&](const SheetCell& cell) { return element_of(cell.text) == &id_; });
    return has_ids ? std::ranges::count_if(row.cells, [&](auto& cell) { return knows(cell.text); })
                   : 0;
  }

  /// The best of the first rows, as a block above the table may name the register's own id.
  [[nodiscard]] const SheetRow* header_of(const Sheet& sheet) const {
    const auto best =
        std::ranges::max_element(start_of(sheet), {}, [&](auto& row) { return rate(row); });
    return !sheet.rows.empty() && rate(*best) > 0 ? &*best : nullptr;
  }

  static std::span<const SheetRow> start_of(const Sheet& sheet) {
    return std::span(sheet.rows).first(std::min<std::size_t>(sheet.rows.size(), 200));
  }

private:
  std::map<std::string, const MetadataElement*> elements_;
  const MetadataElement& id_ = metadata_element("DocumentId");
};

std::uint64_t line_at(std::string_view text, std::size_t offset) {
  return std::ranges::count(text.substr(0, offset), '\n') + 1;
}

/// For bytes that are not all UTF-8. If most are, a code page would spoil those.
void judge_guess(std::string_view bytes, const std::string& file, Diagnostics& warnings) {
  std::size_t characters = 0;
  std::size_t strays = 0;
  Place place{file};
  for (std::string_view rest = bytes; !rest.empty();) {
    const std::optional<char32_t> character = take_utf8(rest);
    characters += character.value_or(0) >= 0x80 ? 1 : 0;
    if (!character && strays++ == 0) {
      place.line = line_at(bytes, bytes.size() - rest.size());
    }
  }
  if (characters > 2 * strays || bytes.starts_with(utf8_byte_order_mark)) {
    throw InputError("bad-encoding",
                     "this line has a byte that is not UTF-8, as most of the file is; mend it, or "
                     "give the file's code page with --encoding",
                     place);
  }
  warnings.add(
      {Severity::warning, "guessed-encoding",
       "this is not UTF-8, and is read as Windows-1252; if its letters come out wrong, give "
       "its code page with --encoding, such as CP1250 or CP1251",
       place});
}

std::string register_text(DataFile& file, const std::string& encoding, Diagnostics& warnings) {
  Input& input = file.input();
  if (input.peek(4) == "\xD0\xCF\x11\xE0") {
    throw InputError("not-documents",
                     "this is a workbook in the old xls format, or one with a password; save it as "
                     "xlsx or CSV, with no password",
                     {file.name()});
  }
  if (input.peek(12) == "ISO-10303-21") {
    throw InputError("not-documents", "this is a Part 21 file, which `expressdb import` takes",
                     {file.name()});
  }
  if (!encoding.empty() && !detect_wide_encoding(input.peek(4)) &&
      input.peek(3) != utf8_byte_order_mark) {
    input.transcode_from(encoding);
  }
  std::string bytes;
  drain([&](char* buffer, std::size_t size) { return input.read(buffer, size); },
        [&](std::string_view piece) { bytes += piece; });
  DecodedText decoded = decode_text(bytes, file.name());
  if (const std::size_t zero = decoded.text.find('\0'); zero != std::string::npos) {
    throw InputError("not-documents",
                     "this has a NUL byte, so it is neither XML nor a register in CSV, xlsx or ods",
                     {file.name(), line_at(decoded.text, zero)});
  }
  if (decoded.is_guessed) {
    judge_guess(bytes, file.name(), warnings);
  }
  // The end of a file under DOS.
  decoded.text.erase(decoded.text.find_last_not_of('\x1A') + 1);
  return std::move(decoded.text);
}

std::string listed(std::vector<std::string> texts) {
  for (std::string& text : texts) {
    text = "'" + abbreviated(text, 40) + "'";
  }
  return printable(abbreviated(join(texts, ", "), 400));
}

[[noreturn]] void throw_no_header(const std::vector<Sheet>& sheets, const std::string& file) {
  std::vector<std::string> widest;
  for (const Sheet& sheet : sheets) {
    for (const SheetRow& row : Headings::start_of(sheet)) {
      if (row.cells.size() > widest.size()) {
        widest.clear();
        std::ranges::transform(row.cells, std::back_inserter(widest), &SheetCell::text);
      }
    }
  }
  throw InputError("not-documents",
                   widest.empty()
                       ? "the file is empty"

                       : "this is neither XML nor a register with a column DocumentId; name "
                         "that column with --map 'HEADING=DocumentId'. Its headings seem to be " +
                             listed(widest),
                   {file});
}

Sheet chosen_sheet(std::vector<Sheet> sheets, const Headings& headings, const std::string& wanted,
                   const std::string& file) {
  const auto names = [&] {
    std::vector<std::string> all;
    std::ranges::transform(sheets, std::back_inserter(all), &Sheet::name);
    return listed(all);
  };
  const auto is_other = [&](const Sheet& sheet) {
    return !wanted.empty() && !sheet.name.empty() && folded(sheet.name) != folded(wanted);
  };
  if (!sheets.empty() && std::ranges::all_of(sheets, is_other)) {
    throw UsageError("register-sheet",
                     fmt::format("there is no sheet '{}', only {}", printable(wanted), names()),
                     {file});
  }
  std::erase_if(sheets, is_other);
  const auto lacks_header = [&](const Sheet& sheet) {
    return headings.header_of(sheet) == nullptr;
  };
  if (std::ranges::all_of(sheets, lacks_header)) {
    throw_no_header(sheets, file);
  }
  std::erase_if(sheets, lacks_header);
  if (!std::ranges::all_of(sheets, &Sheet::is_hidden)) {
    std::erase_if(sheets, [](const Sheet& sheet) { return sheet.is_hidden; });
  }
  if (sheets.size() > 1) {
    throw InputError(
        "register-sheet",
        fmt::format("the sheets {} all hold registers; choose one with --sheet", names()), {file});
  }
  return std::move(sheets.front());
}

using ColumnElements = std::map<std::size_t, const MetadataElement*>;

/// Null for a column that has a heading and is passed over.
ColumnElements columns_under(const SheetRow& header, const Headings& headings,
                             const RegisterOptions& options, const Place& place,
                             Diagnostics& warnings) {
  ColumnElements columns;
  std::map<const MetadataElement*, std::string> taken;
  std::set<std::string> keys;
  std::vector<std::string> unknown;
  for (const auto& [column, heading] : header.cells) {
    keys.insert(heading_key(heading));
    const MetadataElement* element = columns[column] = headings.element_of(heading);
    if (!headings.knows(heading)) {
      unknown.push_back(heading);
    } else if (element != nullptr && !taken.emplace(element, heading).second) {
      throw InputError("register-column",
                       fmt::format("the columns {} are both {}", listed({taken[element], heading}),
                                   element->identifier),
                       place);
    }
  }
  for (const auto& [heading, identifier] : options.columns) {
    if (!keys.contains(heading_key(heading))) {
      warnings.add(
          {Severity::warning, "register-column",
           fmt::format("--map names {}, but no column has that heading", listed({heading})),
           place});
    }
  }
  if (!unknown.empty()) {
    warnings.add(
        {Severity::warning, "register-column",
         fmt::format("Table 4 has no identifier {}, so {} passed over; use --map "
                     "'HEADING=IDENTIFIER', or 'HEADING=' to say nothing of it",
                     listed(unknown), unknown.size() == 1 ? "that column is" : "these columns are"),
         place});
  }
  return columns;
}

/// `1.23457E+11`
bool is_rounded_number(std::string_view text) {
  const std::size_t sign = to_upper(text).find("E+");
  return sign != std::string_view::npos && sign > 2 && is_digit(text[0]) &&
         (text[1] == '.' || text[1] == ',') &&
         std::ranges::all_of(text.substr(2, sign - 2), is_digit);
}

bool is_total(const RegisterRow& row) {
  constexpr std::array<std::string_view, 8> words{"total", "totals", "subtotal", "grandtotal",
                                                  "sum",   "summe",  "gesamt",   "totaal"};
  const auto is_number = [](const RegisterCell& cell) {
    return cell.text.find_first_not_of("0123456789., ") == std::string::npos;
  };
  return holds(words, loosely(row.cells.front().text)) &&
         std::all_of(row.cells.begin() + 1, row.cells.end(), is_number);
}

void check_cell(const RegisterCell& cell, const Place& place) {
  constexpr std::array<std::string_view, 8> errors{"#N/A",  "#REF!",  "#VALUE!", "#NAME?",
                                                   "#NUM!", "#NULL!", "#DIV/0!", no_result};
  require_plain_text(cell.text, place);
  if (holds(errors, cell.text)) {
    throw InputError(
        "register-cell",
        fmt::format("{} has {}; mend it, and save the workbook from a spreadsheet program",
                    cell.element->identifier,
                    cell.text == no_result ? "a formula whose result was not saved"
                                           : "the error " + cell.text),
        place);
  }
  if (cell.element->identifier == "DocumentId" && is_rounded_number(cell.text)) {
    throw InputError(
        "register-cell",
        fmt::format("DocumentId {} has lost digits; give that column the format Text", cell.text),
        place);
  }
}

void add_row(Register& table, SheetRow row, const ColumnElements& columns, bool is_text,
             Diagnostics& warnings) {
  const Place place{table.file, row.number};
  RegisterRow taken{row.number};
  for (SheetCell& cell : row.cells) {
    const auto column = columns.find(cell.column);
    if (is_text && cell.column > columns.rbegin()->first) {
      throw InputError("register-syntax",
                       fmt::format("{} is beyond the last heading; a cell with the separator in it "
                                   "needs quotation marks",
                                   listed({cell.text})),
                       place);
    }
    if (column == columns.end()) {
      warnings.add_summed(
          {Severity::warning, "register-column",
           fmt::format("{} has no heading, and is passed over", listed({cell.text})), place},
          "no heading");
    } else if (column->second != nullptr &&
               !(is_date(*column->second) && loosely(cell.text).empty())) {
      taken.cells.push_back({column->second, std::move(cell.text)});
    }
  }
  if (taken.cells.empty()) {
    return;
  }
  if (row.cells.size() == 1 && columns.size() > 2) {
    warnings.add_summed(
        {Severity::warning, "register-row",
         fmt::format("{} is alone in its row, and is passed over as a heading or a remark",
                     listed({taken.cells.front().text})),
         place});
    return;
  }
  if (is_total(taken)) {
    warnings.add_summed(
        {Severity::warning, "register-row", "this row is passed over as one of totals", place},
        "total");
    return;
  }
  if (taken["DocumentId"].empty()) {
    throw InputError("documents-id", "this row has no DocumentId", place);
  }
  for (const RegisterCell& cell : taken.cells) {
    check_cell(cell, place);
    if (is_date(*cell.element)) {
      for (const std::string_view date : split(cell.text, ";")) {
        table.dates.learn_from(date);
      }
    }
  }
  table.rows.push_back(std::move(taken));
}

} // namespace

bool is_date(const MetadataElement& element) {
  return element.identifier.ends_with("Date");
}

std::string_view RegisterRow::operator[](std::string_view identifier) const {
  const auto found = std::ranges::find(
      cells, identifier, [](const RegisterCell& cell) { return cell.element->identifier; });
  return found != cells.end() ? std::string_view(found->text) : "";
}

Register read_register(DataFile& file, const ImportOptions& options, Diagnostics& warnings) {
  const RegisterOptions& wishes = options.registers;
  const Headings headings(wishes.columns);
  const auto rate = [&](const SheetRow& row) { return headings.rate(row); };
  const bool is_text = !file.is_workbook();
  std::vector<Sheet> sheets;
  if (is_text) {
    const std::string text = register_text(file, options.encoding, warnings);
    sheets.push_back(looks_like_json(text) ? read_json(text, file.name())
                                           : read_csv(text, file.name(), wishes.separator, rate));
  } else {
    sheets = file.sheets();
  }
  const bool names_sheet = sheets.size() > 1;
  Sheet sheet = chosen_sheet(std::move(sheets), headings, wishes.sheet, file.name());
  Register table{names_sheet ? fmt::format("{} ({})", file.name(), printable(sheet.name))
                             : file.name(),
                 false,
                 {},
                 {wishes.dates, sheet.counts_days_from_1904}};
  const SheetRow header = *headings.header_of(sheet);
  const ColumnElements columns =
      columns_under(header, headings, wishes, {table.file, header.number}, warnings);
  table.has_version_column = std::ranges::any_of(columns, [](const auto& column) {
    return column.second != nullptr && column.second->identifier == "DocumentVersionId";
  });
  for (SheetRow& row : sheet.rows) {
    // A long table may repeat its headings on each page.
    if (row.number > header.number &&
        !std::ranges::equal(row.cells, header.cells, {}, &SheetCell::text, &SheetCell::text)) {
      add_row(table, std::move(row), columns, is_text, warnings);
    }
  }
  return table;
}

} // namespace expressdb::documents
