#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

// Nothing here depends on the process locale.
namespace expressdb {

[[nodiscard]] constexpr bool is_digit(char c) {
  return c >= '0' && c <= '9';
}
[[nodiscard]] constexpr bool is_letter(char c) {
  return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}
[[nodiscard]] constexpr bool is_space(char c) {
  return c == ' ' || (c >= '\t' && c <= '\r');
}
[[nodiscard]] constexpr char to_upper(char c) {
  return c >= 'a' && c <= 'z' ? static_cast<char>(c - 32) : c;
}
[[nodiscard]] constexpr char to_lower(char c) {
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c + 32) : c;
}

/// 0 to 15, or -1 if `c` is no hexadecimal digit.
[[nodiscard]] constexpr int hex_value(char c) {
  if (is_digit(c)) {
    return c - '0';
  }
  return to_lower(c) >= 'a' && to_lower(c) <= 'f' ? to_lower(c) - 'a' + 10 : -1;
}
inline constexpr std::string_view hex_digits = "0123456789ABCDEF";

[[nodiscard]] std::string to_upper(std::string_view text);
[[nodiscard]] std::string to_lower(std::string_view text);
[[nodiscard]] bool equal_ignoring_case(std::string_view left, std::string_view right);
[[nodiscard]] std::string_view trim(std::string_view text);
[[nodiscard]] std::string join(std::span<const std::string> parts, std::string_view separator);

/// "1 instance", "2 instances".
[[nodiscard]] std::string counted(std::size_t count, std::string_view noun);

inline constexpr char32_t replacement_character = 0xFFFD;

void append_utf8(std::string& out, char32_t code_point);

/// Removes the first character of non-empty `text` and returns it. A byte that starts no valid
/// UTF-8 sequence is removed alone and gives nothing.
std::optional<char32_t> take_utf8(std::string_view& text);

[[nodiscard]] bool is_utf8(std::string_view text);
[[nodiscard]] std::size_t count_characters(std::string_view utf8);

/// Safe to show on a terminal, with one character for each of `text`: white space becomes a
/// space, and other control characters and stray bytes become U+FFFD.
[[nodiscard]] std::string printable(std::string_view text);

/// At most `limit` characters, ending in "..." if cut.
[[nodiscard]] std::string abbreviated(std::string_view utf8, std::size_t limit);

/// Escapes text for XML, HTML and SVG, as content or as a quoted attribute.
[[nodiscard]] std::string escape_markup(std::string_view text);

/// With `%XX` for each byte that `is_plain` does not accept.
[[nodiscard]] std::string percent_encoded(std::string_view text, bool (*is_plain)(char));

/// Finds the known name that a misspelt one most likely means.
class Suggester {
public:
  explicit Suggester(std::string_view misspelt);
  void consider(std::string_view candidate);
  /// Empty if nothing was close.
  [[nodiscard]] const std::string& best() const { return best_; }
  /// "; did you mean 'x'?", or nothing.
  [[nodiscard]] std::string hint() const;

private:
  std::string misspelt_;
  std::string best_;
  std::size_t distance_to_beat_;
};

} // namespace expressdb
