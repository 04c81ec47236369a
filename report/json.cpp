#include "report/json.hpp"

#include "core/text/text.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace expressdb {

Json::Json(std::string_view text) : text_(1, '"') {
  while (!text.empty()) {
    const char32_t c = take_utf8(text).value_or(U'\uFFFD');
    if (c >= ' ' && c != '"' && c != '\\' && (c < 0x7F || c > 0x9F)) {
      append_utf8(text_, c);
    } else if (const std::size_t at = std::u32string_view(U"\"\\\b\f\n\r\t").find(c);
               at != std::string::npos) {
      text_ += {'\\', "\"\\bfnrt"[at]};
    } else {
      text_ += fmt::format("\\u{:04x}", static_cast<std::uint32_t>(c));
    }
  }
  text_ += '"';
}

Json::Json(double number) : text_(nlohmann::json(number).dump()) {}

Json::Json(const Diagnostic& diagnostic) {
  std::vector<Json> notes;
  for (const Note& note : diagnostic.notes) {
    notes.push_back(object({{"message", note.message},
                            {"file", note.place.file},
                            {"line", note.place.line},
                            {"column", note.place.column}}));
  }
  *this = object({{"severity", to_string(diagnostic.severity)},
                  {"code", diagnostic.code},
                  {"message", diagnostic.message},
                  {"file", diagnostic.place.file},
                  {"line", diagnostic.place.line},
                  {"column", diagnostic.place.column},
                  {"repeats", diagnostic.repeats},
                  {"notes", array(notes)}});
}

Json Json::array(const std::vector<Json>& elements) {
  Json json;
  json.text_ = "[";
  for (const Json& element : elements) {
    json.text_ += (json.text_.size() > 1 ? "," : "") + element.text_;
  }
  json.text_ += ']';
  return json;
}

Json Json::object(const std::vector<std::pair<std::string, Json>>& members) {
  Json json;
  json.text_ = "{";
  for (const auto& [key, value] : members) {
    json.text_ += (json.text_.size() > 1 ? "," : "") + Json(key).text_ + ':' + value.text_;
  }
  json.text_ += '}';
  return json;
}

Json to_json(const std::vector<Diagnostic>& diagnostics) {
  return Json::array({diagnostics.begin(), diagnostics.end()});
}

} // namespace expressdb
