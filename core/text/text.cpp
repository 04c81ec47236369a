#include "core/text/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <vector>

namespace expressdb {
namespace {

bool is_continuation(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0) == 0x80;
}

/// Edits between two names, a swap of neighbours counting as one.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> before(to.size() + 1);
  std::vector<std::size_t> last(to.size() + 1);
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(last.begin(), last.end(), 0);
  for (std::size_t i = 1; i <= from.size(); ++i) {
    row[0] = i;
    for (std::size_t j = 1; j <= to.size(); ++j) {
      const std::size_t change = from[i - 1] == to[j - 1] ? 0 : 1;
      row[j] = std::min({last[j] + 1, row[j - 1] + 1, last[j - 1] + change});
      if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1]) {
        row[j] = std::min(row[j], before[j - 2] + 1);
      }
    }
    before.swap(last);
    last.swap(row);
  }
  return last.back();
}

} // namespace

std::string to_upper(std::string_view text) {
  std::string result(text);
  std::ranges::transform(result, result.begin(), [](char c) { return to_upper(c); });
  return result;
}

std::string to_lower(std::string_view text) {
  std::string result(text);
  std::ranges::transform(result, result.begin(), [](char c) { return to_lower(c); });
  return result;
}

bool equal_ignoring_case(std::string_view left, std::string_view right) {
  return std::ranges::equal(left, right, [](char a, char b) { return to_upper(a) == to_upper(b); });
}

std::string_view trim(std::string_view text) {
  while (!text.empty() && is_space(text.front())) {
    text.remove_prefix(1);
  }
  while (!text.empty() && is_space(text.back())) {
    text.remove_suffix(1);
  }
  return text;
}

std::string join(std::span<const std::string> parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) {
    if (&part != parts.data()) {
      text += separator;
    }
    text += part;
  }
  return text;
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

void append_utf8(std::string& out, char32_t code_point) {
  if (code_point < 0x80) {
    out += static_cast<char>(code_point);
    return;
  }
  constexpr std::array<char32_t, 4> lead{0, 0xC0, 0xE0, 0xF0};
  std::size_t following = code_point < 0x800 ? 1 : code_point < 0x10000 ? 2 : 3;
  out += static_cast<char>(lead.at(following) | (code_point >> (6 * following)));
  while (following-- > 0) {
    out += static_cast<char>(0x80 | ((code_point >> (6 * following)) & 0x3F));
  }
}

std::optional<char32_t> take_utf8(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text.front());
  text.remove_prefix(1);
  if (lead < 0x80) {
    return lead;
  }
  const std::size_t following = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < following) {
    return std::nullopt;
  }
  char32_t code_point = lead & (0x3FU >> following);
  for (const char byte : text.substr(0, following)) {
    if (!is_continuation(byte)) {
      return std::nullopt;
    }
    code_point = (code_point << 6) | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  constexpr std::array<char32_t, 4> smallest{0, 0x80, 0x800, 0x10000};
  if (code_point < smallest.at(following) || code_point > 0x10FFFF ||
      (code_point >= 0xD800 && code_point <= 0xDFFF)) {
    return std::nullopt;
  }
  text.remove_prefix(following);
  return code_point;
}

bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    if (!take_utf8(text)) {
      return false;
    }
  }
  return true;
}

std::size_t count_characters(std::string_view utf8) {
  return utf8.size() - static_cast<std::size_t>(std::ranges::count_if(utf8, is_continuation));
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const bool space = is_space(text.front());
    const char32_t character = take_utf8(text).value_or(replacement_character);
    const bool control = character < 0x20 || (character >= 0x7F && character < 0xA0);
    append_utf8(result, space ? U' ' : control ? replacement_character : character);
  }
  return result;
}

std::string abbreviated(std::string_view utf8, std::size_t limit) {
  if (count_characters(utf8) <= limit) {
    return std::string(utf8);
  }
  std::string_view rest = utf8;
  for (std::size_t kept = 3; kept < limit; ++kept) {
    take_utf8(rest);
  }
  return std::string(utf8.substr(0, utf8.size() - rest.size())) + "...";
}

std::string escape_markup(std::string_view text) {
  std::string result;
  for (const char c : text) {
    switch (c) {
    case '&': result += "&amp;"; break;
    case '<': result += "&lt;"; break;
    case '>': result += "&gt;"; break;
    case '"': result += "&quot;"; break;
    case '\'': result += "&#39;"; break;
    default: result += c;
    }
  }
  return result;
}

std::string percent_encoded(std::string_view text, bool (*is_plain)(char)) {
  std::string encoded;
  for (const char c : text) {
    encoded += is_plain(c) ? std::string{c}
                           : std::string{'%', hex_digits[(c >> 4) & 0xF], hex_digits[c & 0xF]};
  }
  return encoded;
}

Suggester::Suggester(std::string_view misspelt)
    : misspelt_(to_upper(misspelt)), distance_to_beat_((misspelt.size() / 3) + 1) {}

void Suggester::consider(std::string_view candidate) {
  const std::size_t longer = std::max(candidate.size(), misspelt_.size());
  if (longer - std::min(candidate.size(), misspelt_.size()) >= distance_to_beat_ || longer > 256) {
    return;
  }
  const std::size_t distance = edit_distance(misspelt_, to_upper(candidate));
  if (distance < distance_to_beat_) {
    distance_to_beat_ = distance;
    best_ = candidate;
  }
}

std::string Suggester::hint() const {
  return best_.empty() ? std::string() : fmt::format("; did you mean '{}'?", best_);
}

} // namespace expressdb
