#pragma once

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
    const auto* halves = reinterpret_cast<const char*>(&marks);
    if (const auto low = load<std::uint64_t>(halves); low != 0) {
      return from + (std::countr_zero(low) / 8);
    }
    if (const auto high = load<std::uint64_t>(halves + 8); high != 0) {
      return from + 8 + (std::countr_zero(high) / 8);
    }
  }
}

/// LF, CRLF and a lone CR each end a line. Reads one byte beyond the text.
[[nodiscard]] std::uint64_t count_line_ends(std::string_view text);

/// Whether `#12=` stands here, perhaps after white space.
[[nodiscard]] bool starts_instance(const char* at);

} // namespace expressdb::part21
