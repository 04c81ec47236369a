#include "part28/binding/lexical.hpp"

#include "core/text/text.hpp"
#include "core/values/value_text.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace expressdb::part28 {
namespace {

constexpr std::string_view empty_word = "_x_";
constexpr std::size_t escape_size = 7;

bool is_unwritable(char32_t character, Spelling spelling) {
  if (character == ' ' || character == '\t' || character == '\n' || character == '\r') {
    return spelling == Spelling::word;
  }
  return character < ' ' || character == 0xFFFE || character == 0xFFFF;
}

/// The character that `_xHHHH` at the start of the text stands for, if we would spell it so.
std::optional<char32_t> escape_at(std::string_view text, Spelling spelling) {
  std::uint32_t code = 0;
  if (text.size() < escape_size - 1 || !text.starts_with("_x") ||
      std::from_chars(&text[2], text.data() + 6, code, 16).ptr != text.data() + 6) {
    return std::nullopt;
  }
  return code == '_' || is_unwritable(code, spelling) ? std::optional<char32_t>(code)
                                                      : std::nullopt;
}

/// Most numbers are short and plain, and the store keeps those as digits and a power of ten.
bool parse_plain_decimal(ValueWriter& out, std::string_view text) {
  const bool negative = text.starts_with('-');
  text.remove_prefix(negative ? 1 : 0);
  if (text.size() > 15 || text.empty() || !is_digit(text.front())) {
    return false;
  }
  std::int64_t digits = 0;
  int exponent = 0;
  bool after_point = false;
  for (const char c : text) {
    if (is_digit(c)) {
      digits = (digits * 10) + (c - '0');
      exponent -= after_point ? 1 : 0;
    } else if (c != '.' || std::exchange(after_point, true)) {
      return false;
    }
  }
  if (digits == 0 && negative) {
    return false;
  }
  for (; digits != 0 && digits % 10 == 0; digits /= 10) {
    ++exponent;
  }
  out.decimal(negative ? -digits : digits, digits == 0 ? 0 : exponent);
  return true;
}

/// Exporters write `0,24` in some locales. `1,234` could also be a thousand, and is not taken.
bool parse_decimal_comma(ValueWriter& out, std::string_view text) {
  const std::size_t comma = text.find(',');
  if (comma == std::string_view::npos || text.find('.') != std::string_view::npos ||
      (text.size() == comma + 4 && !text.starts_with("0,") && !text.starts_with("-0,"))) {
    return false;
  }
  std::string pointed(text);
  pointed[comma] = '.';
  double real = 0;
  const char* end = pointed.data() + pointed.size();
  if (fast_float::from_chars(pointed.data(), end, real).ptr != end || !std::isfinite(real)) {
    return false;
  }
  out.real(real);
  return true;
}

Parsed parse_number(ValueWriter& out, std::string_view text, TypeKind declared) {
  text.remove_prefix(text.starts_with('+') && !text.starts_with("+-") ? 1 : 0);
  const char* end = text.data() + text.size();
  if (declared != TypeKind::real) {
    std::int64_t integer = 0;
    const auto result = std::from_chars(text.data(), end, integer);
    if (result.ec == std::errc() && result.ptr == end) {
      out.integer(integer);
      return Parsed::value;
    }
  }
  if (parse_plain_decimal(out, text)) {
    return Parsed::value;
  }
  double real = 0;
  const auto result = fast_float::from_chars(text.data(), end, real);
  if (result.ec == std::errc::invalid_argument || result.ptr != end) {
    return declared != TypeKind::integer && parse_decimal_comma(out, text) ? Parsed::decimal_comma
                                                                           : Parsed::other;
  }
  if (std::isfinite(real)) {
    out.real(real);
    return Parsed::value;
  }
  out.verbatim(std::isnan(real) ? "1.#QNAN" : real < 0 ? "-1.#INF" : "1.#INF");
  return Parsed::not_finite;
}

bool parse_logical(ValueWriter& out, std::string_view text) {
  if (text == "1" || equal_ignoring_case(text, "true")) {
    out.logical(Logical::true_);
  } else if (text == "0" || equal_ignoring_case(text, "false")) {
    out.logical(Logical::false_);
  } else if (equal_ignoring_case(text, "unknown")) {
    out.logical(Logical::unknown);
  } else {
    return false;
  }
  return true;
}

bool parse_binary(ValueWriter& out, std::string_view text, std::size_t extra_bits) {
  std::string bits;
  for (const char c : text) {
    if (hex_value(c) < 0 && !is_space(c)) {
      return false;
    }
    for (int bit = 3; bit >= 0 && !is_space(c); --bit) {
      bits += ((hex_value(c) >> bit) & 1) != 0 ? '1' : '0';
    }
  }
  if (extra_bits > bits.size()) {
    return false;
  }
  bits.resize(bits.size() - extra_bits);
  out.binary(Binary::from_bits(std::move(bits)));
  return true;
}

Parsed parse_trimmed(ValueWriter& out, std::string_view text, TypeKind declared,
                     std::size_t extra_bits) {
  if (declared == TypeKind::binary) {
    return parse_binary(out, text, extra_bits) ? Parsed::value : Parsed::other;
  }
  if (text.empty()) {
    out.unset();
    return Parsed::blank;
  }
  if (declared <= TypeKind::number) {
    return parse_number(out, text, declared);
  }
  if (declared == TypeKind::enumeration && is_keyword(text)) {
    out.enumeration(to_upper(text));
    return Parsed::value;
  }
  return declared <= TypeKind::logical && parse_logical(out, text) ? Parsed::value : Parsed::other;
}

} // namespace

void append_escaped(ByteBuffer& out, std::string_view text, Spelling spelling) {
  if (spelling == Spelling::word && (text.empty() || text == empty_word)) {
    out.append(text.empty() ? empty_word : "_x005F_x_");
    return;
  }
  while (!text.empty()) {
    const auto plain = static_cast<std::size_t>(
        std::ranges::find_if(text,
                             [](unsigned char c) { return c <= ' ' || c == '_' || c == 0xEF; }) -
        text.begin());
    out.append(text.substr(0, plain));
    text.remove_prefix(plain);
    if (text.empty()) {
      return;
    }
    const std::string_view before = text;
    const char32_t character = take_utf8(text).value_or(0xFFFD);
    if (is_unwritable(character, spelling) || escape_at(before, spelling)) {
      out.append("_x");
      for (int shift = 12; shift >= 0; shift -= 4) {
        out.append(hex_digits[(character >> shift) & 0xF]);
      }
      out.append('_');
    } else {
      out.append(before.substr(0, before.size() - text.size()));
    }
  }
}

std::string escaped(std::string_view text) {
  ByteBuffer out;
  append_escaped(out, text);
  return std::string(out.view());
}

std::string unescaped(std::string_view text, Spelling spelling) {
  std::string plain;
  if (spelling == Spelling::word && text == empty_word) {
    return plain;
  }
  while (!text.empty()) {
    const std::optional<char32_t> character = escape_at(text, spelling);
    if (character && text.size() >= escape_size && text[escape_size - 1] == '_') {
      append_utf8(plain, *character);
      text.remove_prefix(escape_size);
    } else {
      plain += text.front();
      text.remove_prefix(1);
    }
  }
  return plain;
}

std::size_t extra_bits_of(ValueView binary) {
  return (8 - (binary.as_binary().size() % 8)) % 8;
}

void append_simple(ByteBuffer& out, ValueView value, TypeKind declared, Spelling spelling) {
  const ValueKind kind = value_format::kind_of(value.encoded());
  if (kind == ValueKind::string) {
    append_escaped(out, value_format::text_of(value.encoded()), spelling);
  } else if (kind == ValueKind::logical && declared != TypeKind::enumeration) {
    const Logical truth = value.as_logical();
    out.append(truth == Logical::true_ ? "true" : truth == Logical::false_ ? "false" : "unknown");
  } else if (kind == ValueKind::logical || kind == ValueKind::enumeration) {
    for (const char c : value.as_enumeration()) {
      out.append(to_lower(c));
    }
  } else if (kind == ValueKind::binary) {
    const std::string bits = value.as_binary().bits() + std::string(extra_bits_of(value), '0');
    for (const unsigned char byte : Binary::from_bits(bits).bytes()) {
      out.append(hex_digits[byte >> 4]);
      out.append(hex_digits[byte & 0xF]);
    }
  } else {
    append_values(out, ValueSequence(value.encoded()), StringStyle::readable);
  }
}

Parsed parse_simple(ValueWriter& out, std::string_view text, TypeKind declared, Spelling spelling,
                    std::size_t extra_bits) {
  if (declared != TypeKind::string) {
    const Parsed parsed = parse_trimmed(out, trim(text), declared, extra_bits);
    if (parsed != Parsed::other) {
      return parsed;
    }
  }
  if (text.find("_x") == std::string_view::npos) {
    out.string(text);
  } else {
    out.string(unescaped(text, spelling));
  }
  return declared == TypeKind::string ? Parsed::value : Parsed::other;
}

std::string_view take_word(std::string_view& text) {
  std::size_t start = 0;
  while (start < text.size() && is_space(text[start])) {
    ++start;
  }
  std::size_t end = start;
  while (end < text.size() && !is_space(text[end])) {
    ++end;
  }
  const std::string_view word = text.substr(start, end - start);
  text.remove_prefix(end);
  return word;
}

bool is_keyword(std::string_view name) {
  return !name.empty() && name.size() <= value_format::max_type_name &&
         std::ranges::all_of(name, [](char c) { return is_letter(c) || is_digit(c) || c == '_'; });
}

} // namespace expressdb::part28
