#include "runtime/evaluator/strings.hpp"

#include "core/text/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace expressdb::evaluator {
namespace {

char32_t take_character(std::string_view& text) {
  return take_utf8(text).value_or(0xFFFD);
}

bool fits_symbol(char32_t character, char32_t symbol) {
  const char ascii = character < 0x80 ? static_cast<char>(character) : '\0';
  switch (symbol) {
  case '?': return true;
  case '@': return is_letter(ascii);
  case '^': return is_letter(ascii) && to_upper(ascii) == ascii;
  case '#': return is_digit(ascii);
  default: return character == symbol;
  }
}

/// `*` or `&`: moves on from each position that the pattern so far can reach.
void pass_run(char32_t symbol, std::string& reached) {
  const std::size_t first = reached.find(char{1});
  std::ranges::fill(reached, 0);
  std::fill(symbol == '*' ? reached.begin() + static_cast<std::ptrdiff_t>(first)
                          : reached.end() - 1,
            reached.end(), 1);
}

/// `$`, likewise. It takes the space that ends its word, unless the pattern spells that out.
void pass_word(const std::u32string& text, bool takes_space, std::string& reached) {
  bool is_open = false;
  bool has_taken_space = false;
  for (std::size_t at = 0; at <= text.size(); ++at) {
    is_open = is_open || reached[at] != 0;
    const bool at_space = at < text.size() && text[at] == ' ';
    reached[at] = static_cast<char>(has_taken_space ||
                                    (is_open && (at == text.size() || (at_space && !takes_space))));
    has_taken_space = is_open && at_space && takes_space;
    is_open = is_open && !at_space;
  }
}

/// Halves round away from zero, as people expect of a printed number.
std::string fixed_digits(const Datum& number, int decimals) {
  if (number.is(Kind::integer)) {
    std::string digits = std::to_string(number.integer());
    digits.erase(0, digits.starts_with('-') ? 1 : 0);
    return decimals == 0 ? digits : digits + "." + std::string(decimals, '0');
  }
  const double size = std::fabs(number.real());
  const double twice = std::ldexp(size, decimals + 1);
  const bool is_half = std::fmod(twice, 2) == 1;
  return fmt::format("{:.{}f}", is_half ? std::nextafter(size, HUGE_VAL) : size, decimals);
}

/// `[sign]width[.decimals]type`
std::optional<std::string> format_symbolic(const Datum& number, std::string_view format) {
  const char type = format.back();
  const bool shows_plus = format.starts_with('+');
  format.remove_prefix(shows_plus || format.starts_with('-') ? 1 : 0);
  const bool pads_with_zeros = format.starts_with('0');
  const char* end = &format.back();
  std::uint8_t width = 0;
  std::uint8_t decimals = type == 'I' ? 0 : 2;
  auto read = std::from_chars(format.data(), end, width);
  if (read.ec == std::errc() && read.ptr != end && *read.ptr == '.') {
    read = std::from_chars(read.ptr + 1, end, decimals);
  }
  if (read.ec != std::errc() || read.ptr != end) {
    return std::nullopt;
  }
  const std::string digits = type == 'E'
                                 ? fmt::format("{:.{}E}", std::fabs(number.real()), int{decimals})
                                 : fixed_digits(number, type == 'I' ? 0 : decimals);
  const std::string sign = number.real() < 0 ? "-" : shows_plus ? "+" : "";
  const std::size_t missing = width - std::min<std::size_t>(width, sign.size() + digits.size());
  return pads_with_zeros ? sign + std::string(missing, '0') + digits
                         : std::string(missing, ' ') + sign + digits;
}

/// Where the decimal mark of a picture stands: of `.` and `,` the later, if it occurs once.
std::size_t decimal_mark_of(std::string_view picture) {
  const std::size_t last = picture.find_last_of(".,");
  if (last == std::string_view::npos || picture.find(picture[last]) != last ||
      (picture[last] == ',' && picture.find('.') == std::string_view::npos)) {
    return picture.rfind('#') + 1;
  }
  return last;
}

std::string format_picture(const Datum& number, std::string_view picture) {
  const std::size_t mark = decimal_mark_of(picture);
  const auto decimals = static_cast<int>(std::ranges::count(picture.substr(mark), '#'));
  const std::string digits = fixed_digits(number, decimals);
  const bool is_negative = number.real() < 0;
  std::string whole = digits.substr(0, digits.find('.'));
  std::size_t next_decimal = whole.size() + 1;
  if (is_negative && picture.find_first_of("+-(") == std::string_view::npos) {
    whole.insert(0, 1, '-');
  }
  std::string text(picture);
  for (std::size_t at = mark; at < text.size(); ++at) {
    text[at] = text[at] == '#' ? digits[next_decimal++] : text[at];
  }
  for (std::size_t at = mark; at-- > 0;) {
    const bool is_separator = text[at] == ',' || text[at] == '.';
    if (text[at] == '#' || (is_separator && (whole.empty() || whole == "-"))) {
      text[at] = whole.empty() ? ' ' : whole.back();
      whole.resize(whole.size() - (whole.empty() ? 0 : 1));
    }
  }
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (picture[at] == '+' && is_negative) {
      text[at] = '-';
    } else if ((picture[at] == '-' || picture[at] == '(' || picture[at] == ')') && !is_negative) {
      text[at] = ' ';
    }
  }
  return text.insert(std::min(picture.find('#'), mark), whole);
}

} // namespace

bool matches_pattern(std::string_view text, std::string_view pattern) {
  thread_local std::u32string characters;
  thread_local std::string reached;
  characters.clear();
  while (!text.empty()) {
    characters += take_character(text);
  }
  reached.assign(characters.size() + 1, 0);
  reached[0] = 1;
  while (!pattern.empty()) {
    const bool is_negated = pattern.size() > 1 && pattern.starts_with('!');
    pattern.remove_prefix(is_negated ? 1 : 0);
    const bool is_escaped = pattern.size() > 1 && pattern.starts_with('\\');
    pattern.remove_prefix(is_escaped ? 1 : 0);
    const char32_t symbol = take_character(pattern);
    if (!is_negated && !is_escaped && (symbol == '*' || symbol == '&')) {
      pass_run(symbol, reached);
      continue;
    }
    if (!is_negated && !is_escaped && symbol == '$') {
      pass_word(characters, !pattern.starts_with(' '), reached);
      continue;
    }
    for (std::size_t at = characters.size(); at > 0; --at) {
      const char32_t character = characters[at - 1];
      reached[at] = static_cast<char>(
          reached[at - 1] != 0 &&
          (is_escaped ? character == symbol : fits_symbol(character, symbol)) != is_negated);
    }
    reached[0] = 0;
    if (reached.find(char{1}) == std::string::npos) {
      return false;
    }
  }
  return reached.back() != 0;
}

std::optional<std::string_view> characters_of(std::string_view text, std::int64_t first,
                                              std::int64_t last) {
  if (first < 1 || last < first) {
    return std::nullopt;
  }
  const char* start = nullptr;
  for (std::int64_t index = 1; index <= last; ++index) {
    if (text.empty()) {
      return std::nullopt;
    }
    start = index == first ? text.data() : start;
    take_utf8(text);
  }
  return std::string_view(start, text.data());
}

std::optional<std::string> format_number(const Datum& number, std::string_view format) {
  if (format.find('#') != std::string_view::npos) {
    return format_picture(number, format);
  }
  if (format.empty()) {
    format = number.is(Kind::integer) ? "7I" : "10E";
  }
  const bool is_symbolic = format.ends_with('I') || format.ends_with('F') || format.ends_with('E');
  return is_symbolic ? format_symbolic(number, format) : std::nullopt;
}

Datum number_in(std::string_view text) {
  text = trim(text);
  const std::size_t sign = text.starts_with('+') || text.starts_with('-') ? 1 : 0;
  if (text.size() == sign || !is_digit(text[sign])) {
    return {};
  }
  text.remove_prefix(text.starts_with('+') ? 1 : 0);
  const auto reads_all = [&](auto& number) {
    const auto read = std::from_chars(text.data(), text.data() + text.size(), number);
    return read.ec == std::errc() && read.ptr == text.data() + text.size();
  };
  if (std::int64_t integer = 0; reads_all(integer)) {
    return Datum::of_integer(integer);
  }
  double real = 0;
  return reads_all(real) ? Datum::of_real(real) : Datum();
}

} // namespace expressdb::evaluator
