#pragma once

#include <expressdb/core/diagnostics.hpp>

#include <string>
#include <vector>

namespace expressdb {

/// Builds JSON text in the order it is given. Bytes that are not UTF-8 become U+FFFD, and every
/// control character is escaped, so that the text is safe on a terminal.
class Json {
public:
  /// `null`.
  Json() = default;
  Json(std::string_view text);
  Json(const std::string& text) : Json(std::string_view(text)) {}
  Json(const char* text) : Json(std::string_view(text)) {}
  /// `null` unless finite.
  Json(double number);
  template <std::integral Integer>
  Json(Integer number)
      : text_(std::same_as<Integer, bool> ? (number ? "true" : "false") : std::to_string(number)) {}
  Json(const Diagnostic& diagnostic);

  static Json array(const std::vector<Json>& elements);
  static Json object(const std::vector<std::pair<std::string, Json>>& members);

  [[nodiscard]] const std::string& text() const { return text_; }

private:
  std::string text_ = "null";
};

[[nodiscard]] Json to_json(const std::vector<Diagnostic>& diagnostics);

} // namespace expressdb
