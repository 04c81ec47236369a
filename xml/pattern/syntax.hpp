#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace expressdb::xml {

using CharacterTest = std::function<bool(char32_t)>;

/// A part of a pattern.
struct Term {
  enum class Form : std::uint8_t { character, sequence, choice, repeat };
  static constexpr std::uint32_t unbounded = UINT32_MAX;

  Form form = Form::sequence;
  CharacterTest accepts{};
  std::vector<Term> parts{};
  std::uint32_t least = 0;
  std::uint32_t most = 0;
};

/// Adds to `habits` what belongs to other dialects but has a meaning all the same.
[[nodiscard]] Term parse_pattern(std::string_view text, std::vector<std::string>& habits);

[[noreturn]] void refuse_pattern(std::string_view text, std::string_view reason);

} // namespace expressdb::xml
