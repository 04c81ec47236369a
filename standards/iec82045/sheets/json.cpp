#include "core/text/text.hpp"
#include "standards/iec82045/sheets/sheet.hpp"

#include <nlohmann/json.hpp>

#include <sstream>

namespace expressdb::documents {
namespace {

using JsonRow = nlohmann::ordered_json;

std::string plain_text_of(const JsonRow& value, const std::string& file) {
  if (value.is_structured()) {
    throw InputError("register-syntax", "a value must be a text, or an array of texts", {file});
  }
  return value.is_string() ? value.get<std::string>() : value.is_null() ? "" : value.dump();
}

void put_object(const JsonRow& object, std::uint64_t row, std::vector<std::string>& headings,
                Sheet& sheet) {
  if (!object.is_object()) {
    throw InputError("register-syntax", "each row must be a JSON object", {sheet.file});
  }
  std::map<std::size_t, std::string> cells;
  for (const auto& [key, value] : object.items()) {
    const std::size_t column = std::ranges::find(headings, key) - headings.begin();
    if (column == headings.size()) {
      headings.push_back(key);
    }
    std::vector<std::string> texts;
    if (value.is_array()) {
      std::ranges::transform(value, std::back_inserter(texts),
                             [&](const JsonRow& one) { return plain_text_of(one, sheet.file); });
    }
    cells[column] = value.is_array() ? join(texts, "; ") : plain_text_of(value, sheet.file);
  }
  for (const auto& [column, text] : cells) {
    sheet.put(row, column, text);
  }
}

} // namespace

bool looks_like_json(std::string_view text) {
  text = trim(text);
  text = text.starts_with('[') ? trim(text.substr(1)) : text;
  return text.starts_with('{') && trim(text.substr(1)).starts_with('"');
}

Sheet read_json(const std::string& text, const std::string& file) try {
  Sheet sheet(file);
  std::vector<std::string> headings;
  std::uint64_t row = 0;
  for (std::istringstream stream(text); !(stream >> std::ws).eof();) {
    JsonRow value;
    stream >> value;
    if (!value.is_array()) {
      put_object(value, ++row, headings, sheet);
      continue;
    }
    for (const JsonRow& object : value) {
      put_object(object, ++row, headings, sheet);
    }
  }
  SheetRow header;
  for (std::string& heading : headings) {
    header.cells.push_back({header.cells.size(), std::move(heading)});
  }
  sheet.rows.insert(sheet.rows.begin(), std::move(header));
  return sheet;
} catch (const nlohmann::json::exception& error) {
  throw InputError("register-syntax", printable(abbreviated(error.what(), 300)), {file});
}

} // namespace expressdb::documents
