#include "part21/text_scan.hpp"

#include <algorithm>
#include <array>

namespace expressdb::part21 {

std::uint64_t count_line_ends(std::string_view text) {
  std::uint64_t count = 0;
  const char* at = text.data();
  const char* const end = at + text.size();
  while (end - at >= 16) {
    ByteVector sums{};
    const char* const stop = at + (16 * std::min<std::ptrdiff_t>(INT8_MAX, (end - at) / 16));
#pragma GCC unroll 4
    for (; at != stop; at += 16) {
      const auto here = load<ByteVector>(at);
      sums -= (here == '\n') | ((here == '\r') & (load<ByteVector>(at + 1) != '\n'));
    }
    for (int lane = 0; lane < 16; ++lane) {
      count += static_cast<std::uint8_t>(sums[lane]);
    }
  }
  for (; at != end; ++at) {
    count += *at == '\n' || (*at == '\r' && at[1] != '\n') ? 1 : 0;
  }
  return count;
}

bool is_ascii(std::string_view text) {
  ByteVector all{};
  const char* at = text.data();
  const char* const end = at + text.size();
#pragma GCC unroll 4
  for (; at < end; at += text_padding) {
    all |= load<ByteVector>(at) | load<ByteVector>(at + sizeof(ByteVector));
  }
  return std::ranges::none_of(std::bit_cast<std::array<char, sizeof all>>(all), is_beyond_ascii);
}

const char* pass_white_space(const char* at) {
  while (is_space(*at)) {
    ++at;
  }
  return at;
}

const char* behind_last_token(const char* at) {
  while (is_space(at[-1])) {
    --at;
  }
  return at;
}

const char* pass_word(const char* at) {
  while (is_word_character(*at)) {
    ++at;
  }
  return at;
}

const char* comment_end(const char* start, const char* end) {
  for (const char* at = start + 2; at < end; ++at) {
    if (*at == '*') {
      const char* next = at + 1;
      while (is_line_end(*next)) {
        ++next;
      }
      if (*next == '/') {
        return next + 1;
      }
    }
  }
  return nullptr;
}

bool starts_instance(const char* at) {
  at = pass_white_space(at);
  if (at[0] != '#' || !is_digit(at[1])) {
    return false;
  }
  do {
    ++at;
  } while (is_digit(*at));
  return *pass_white_space(at) == '=';
}

bool starts_word(const char* at, std::string_view word) {
  return equal_ignoring_case({at, word.size()}, word) && !is_word_character(at[word.size()]);
}

bool starts_section_word(const char* at) {
  constexpr std::array<std::string_view, 5> words{"ENDSEC", "DATA", "ANCHOR", "REFERENCE",
                                                  "END-ISO-10303-21"};
  return std::ranges::any_of(words, [&](std::string_view word) { return starts_word(at, word); });
}

bool ends_statement(const char* at) {
  if (*at != ')') {
    return false;
  }
  at = pass_white_space(at + 1);
  if (*at != ';') {
    return false;
  }
  const char* const next = pass_white_space(++at);
  return std::any_of(at, next, is_line_end) || starts_instance(next);
}

} // namespace expressdb::part21
