#pragma once

#include <algorithm>
#include <array>
#include <string_view>

namespace expressdb::step {

struct SiPrefix {
  std::string_view name;
  std::string_view symbol;
  int exponent = 0;
};

/// By its name in ISO 10303-41, where an empty one is no prefix. Null if there is none such.
[[nodiscard]] inline const SiPrefix* find_si_prefix(std::string_view name) {
  static constexpr std::array<SiPrefix, 17> prefixes{{{"", "", 0},
                                                      {"EXA", "E", 18},
                                                      {"PETA", "P", 15},
                                                      {"TERA", "T", 12},
                                                      {"GIGA", "G", 9},
                                                      {"MEGA", "M", 6},
                                                      {"KILO", "k", 3},
                                                      {"HECTO", "h", 2},
                                                      {"DECA", "da", 1},
                                                      {"DECI", "d", -1},
                                                      {"CENTI", "c", -2},
                                                      {"MILLI", "m", -3},
                                                      {"MICRO", "µ", -6},
                                                      {"NANO", "n", -9},
                                                      {"PICO", "p", -12},
                                                      {"FEMTO", "f", -15},
                                                      {"ATTO", "a", -18}}};
  const auto* found = std::ranges::find(prefixes, name, &SiPrefix::name);
  return found == prefixes.end() ? nullptr : found;
}

} // namespace expressdb::step
