#include "core/values/value_text.hpp"

#include "core/text/text.hpp"
#include "core/values/value_format.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace expressdb {
namespace {

constexpr std::size_t number_room = 64;

char* write_unsigned(char* out, std::uint64_t number) {
  return std::to_chars(out, out + 20, number).ptr;
}

/// Writes `digits` times ten to the `exponent`: plainly from 0.0001 up to 10^16, else with an
/// exponent. The fixed-size copies may run past the end of the number, within `number_room`.
char* write_decimal(char* out, bool negative, std::uint64_t digits, int exponent) {
  *out = '-';
  out += negative ? 1 : 0;
  std::array<char, 48> text{};
  const auto count = static_cast<int>(write_unsigned(text.data(), digits) - text.data());
  const int whole = count + exponent;
  const auto with_point_after = [&](int leading) {
    std::memcpy(out, text.data(), 20);
    out[leading] = '.';
    std::memcpy(out + leading + 1, text.data() + leading, 20);
    return out + count + 1;
  };
  if (whole > 16 || whole < -3) {
    out = with_point_after(1);
    *out++ = 'E';
    *out++ = whole > 0 ? '+' : '-';
    const int power = std::abs(whole - 1);
    *out = '0';
    return write_unsigned(out + (power < 10 ? 1 : 0), static_cast<std::uint64_t>(power));
  }
  if (whole <= 0) {
    std::memset(out, '0', 8);
    out[1] = '.';
    std::memcpy(out + 2 - whole, text.data(), 20);
    return out + 2 - whole + count;
  }
  if (exponent < 0) {
    return with_point_after(whole);
  }
  std::memcpy(out, text.data(), 20);
  std::memset(out + count, '0', 16);
  out[whole] = '.';
  return out + whole + 1;
}

char* write_real(char* out, double number) {
  if (!std::isfinite(number)) {
    throw_damaged("a real is not finite");
  }
  // fmt's Dragonbox gives the shortest digits without the detour through text.
  const auto shortest = fmt::detail::dragonbox::to_decimal(std::fabs(number));
  return write_decimal(out, std::signbit(number), shortest.significand, shortest.exponent);
}

bool is_plain(char c) {
  return c >= ' ' && c <= '~' && c != '\'' && c != '\\';
}

/// Escapes the run of characters at the start of `text` that need the same escape.
void append_escaped_run(ByteBuffer& out, std::string_view& text, StringStyle style) {
  int run_digits = 0;
  while (!text.empty() && (text.front() < ' ' || text.front() > '~')) {
    std::string_view rest = text;
    const char32_t character = take_utf8(rest).value_or(0xFFFD);
    const int digits = character > 0xFFFF ? 8 : 4;
    const bool stays = style == StringStyle::readable && character >= 0xA0;
    if (run_digits != 0 && (stays || digits != run_digits)) {
      break;
    }
    if (stays) {
      out.append(text.substr(0, text.size() - rest.size()));
    } else {
      if (std::exchange(run_digits, digits) == 0) {
        out.append(digits == 4 ? "\\X2\\" : "\\X4\\");
      }
      for (int shift = (digits - 1) * 4; shift >= 0; shift -= 4) {
        out.append(hex_digits[(character >> shift) & 0xF]);
      }
    }
    text = rest;
  }
  if (run_digits != 0) {
    out.append("\\X0\\");
  }
}

void append_string(ByteBuffer& out, std::string_view text, StringStyle style) {
  out.append('\'');
  while (!text.empty()) {
    const auto plain = static_cast<std::size_t>(
        std::ranges::find_if(text, [](char c) { return !is_plain(c); }) - text.begin());
    out.append(text.substr(0, plain));
    text.remove_prefix(plain);
    if (text.starts_with('\'') || text.starts_with('\\')) {
      out.append(text.front());
      out.append(text.front());
      text.remove_prefix(1);
    } else {
      append_escaped_run(out, text, style);
    }
  }
  out.append('\'');
}

void append_between(ByteBuffer& out, char delimiter, std::string_view text) {
  out.append(delimiter);
  out.append(text);
  out.append(delimiter);
}

void append_sequence(ByteBuffer& out, std::string_view values, StringStyle style, unsigned depth) {
  namespace format = value_format;
  if (depth > format::max_nesting + 1) {
    throw_damaged("values are nested too deeply");
  }
  while (!values.empty()) {
    const std::string_view value = format::take(values);
    char* end = out.room(number_room);
    switch (const ValueKind kind = format::kind_of(value)) {
    case ValueKind::unset: out.append('$'); break;
    case ValueKind::derived: out.append('*'); break;
    case ValueKind::reference:
      *end = '#';
      out.end_at(write_unsigned(end + 1, format::reference_of(value)));
      break;
    case ValueKind::integer:
      out.end_at(std::to_chars(end, end + number_room, format::integer_of(value)).ptr);
      break;
    case ValueKind::real:
      if (format::tag_of(value) == format::real) {
        out.end_at(write_real(end, format::real_of(value)));
      } else {
        const std::int64_t digits = format::decimal_digits_of(value);
        out.end_at(write_decimal(end, digits < 0, static_cast<std::uint64_t>(std::abs(digits)),
                                 format::decimal_exponent_of(value)));
      }
      break;
    case ValueKind::logical:
      append_between(out, '.', {&"FUT"[format::tag_of(value) - format::logical], 1});
      break;
    case ValueKind::enumeration: append_between(out, '.', format::text_of(value)); break;
    case ValueKind::binary: append_between(out, '"', format::text_of(value)); break;
    case ValueKind::string: append_string(out, format::text_of(value), style); break;
    case ValueKind::verbatim: out.append(format::text_of(value)); break;
    case ValueKind::typed: out.append(format::type_name_of(value)); [[fallthrough]];
    case ValueKind::list:
      out.append('(');
      append_sequence(
          out, kind == ValueKind::list ? format::elements_of(value) : format::typed_value_of(value),
          style, depth + 1);
      out.append(')');
      break;
    }
    if (!values.empty()) {
      out.append(',');
    }
  }
}

} // namespace

void append_values(ByteBuffer& out, ValueSequence values, StringStyle style) {
  append_sequence(out, values.encoded(), style, 0);
}

void append_unsigned(ByteBuffer& out, std::uint64_t number) {
  out.end_at(write_unsigned(out.room(number_room), number));
}

std::string real_to_string(double number) {
  std::array<char, number_room> text{};
  return {text.data(), write_real(text.data(), number)};
}

std::string to_string(ValueView value) {
  ByteBuffer out;
  append_sequence(out, value.encoded(), StringStyle::readable, 0);
  return std::string(out.view());
}

} // namespace expressdb
