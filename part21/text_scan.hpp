#pragma once

#include "core/text/text.hpp"
#include "core/values/bytes.hpp"

// Searches that look at sixteen bytes a step. The compiler's vector types become SSE2 or NEON, or
// plain code on other processors.
namespace expressdb::part21 {

/// Every text that is scanned has this many zero bytes behind it.
inline constexpr std::size_t text_padding = 32;

using ByteVector = signed char __attribute__((vector_size(16)));

/// The first byte that `matches` marks. It must mark a zero byte.
template <class Matches>
[[nodiscard]] const char* find_byte(const char* from, const Matches& matches) {
  for (;; from += sizeof(ByteVector)) {
    const ByteVector marks = matches(load<ByteVector>(from));
#ifdef __SSE2__
    using Chars = char __attribute__((vector_size(16)));
    if (const auto bits =
            static_cast<unsigned>(__builtin_ia32_pmovmskb128(std::bit_cast<Chars>(marks)));
        bits != 0) {
      return from + std::countr_zero(bits);
    }
#else
    const auto* halves = reinterpret_cast<const char*>(&marks);
    if (const auto low = load<std::uint64_t>(halves); low != 0) {
      return from + (std::countr_zero(low) / 8);
    }
    if (const auto high = load<std::uint64_t>(halves + 8); high != 0) {
      return from + 8 + (std::countr_zero(high) / 8);
    }
#endif
  }
}

[[nodiscard]] inline const char* pass_upper_case_word(const char* at) {
  return find_byte(at, [](ByteVector bytes) {
    return ~(((bytes >= 'A') & (bytes <= 'Z')) | ((bytes >= '0') & (bytes <= '9')) |
             (bytes == '_'));
  });
}

/// Up to eight digits at the start of a text.
struct DigitRun {
  unsigned count;
  std::uint64_t value;
};

/// With no branch, since the lengths of numbers cannot be foreseen.
[[nodiscard]] inline DigitRun digit_run(const char* at) {
  const std::uint64_t bytes = load<std::uint64_t>(at) ^ 0x3030303030303030U;
  const std::uint64_t others = ((bytes + 0x7676767676767676U) | bytes) & 0x8080808080808080U;
  const auto count = static_cast<unsigned>(std::countr_zero(others)) / 8;
  std::uint64_t digits = bytes << (32 - (4 * count)) << (32 - (4 * count));
  digits = ((digits * 10) + (digits >> 8)) & 0x00FF00FF00FF00FFU;
  digits = ((digits * 100) + (digits >> 16)) & 0x0000FFFF0000FFFFU;
  return {count, static_cast<std::uint32_t>((digits * 10'000) + (digits >> 32))};
}

/// LF, CRLF and a lone CR each end a line. Reads one byte beyond the text.
[[nodiscard]] std::uint64_t count_line_ends(std::string_view text);

/// The text must have `text_padding` behind it.
[[nodiscard]] bool is_ascii(std::string_view text);

[[nodiscard]] constexpr bool is_beyond_ascii(char c) {
  return static_cast<unsigned char>(c) >= 0x80;
}
[[nodiscard]] constexpr bool is_line_end(char c) {
  return c == '\r' || c == '\n';
}
[[nodiscard]] constexpr bool is_word_character(char c) {
  return is_letter(c) || is_digit(c) || c == '_';
}
[[nodiscard]] constexpr bool is_one_of(char c, std::string_view some) {
  return some.find(c) != std::string_view::npos;
}

[[nodiscard]] const char* pass_white_space(const char* at);
/// Goes back over white space. Something else must stand before it.
[[nodiscard]] const char* behind_last_token(const char* at);
[[nodiscard]] const char* pass_word(const char* at);
/// Behind the comment that starts here, or null if the text ends first.
[[nodiscard]] const char* comment_end(const char* start, const char* end);

/// Whether `#12=` stands here, perhaps after white space.
[[nodiscard]] bool starts_instance(const char* at);
/// Whether the whole word, which may have hyphens, stands here in any case.
[[nodiscard]] bool starts_word(const char* at, std::string_view word);
/// Whether a word stands here that ends a section, or starts what may follow one.
[[nodiscard]] bool starts_section_word(const char* at);
/// Whether `);` ends its line here, or has an instance behind it.
[[nodiscard]] bool ends_statement(const char* at);

} // namespace expressdb::part21
