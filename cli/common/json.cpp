#include "cli/common/json.hpp"

#include <nlohmann/json.hpp>

namespace expressdb::cli {

Json::Json(std::string_view text)
    : text_(nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace)) {}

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

} // namespace expressdb::cli
