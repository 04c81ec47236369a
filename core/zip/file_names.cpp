#include "core/zip/file_names.hpp"

#include "core/text/text.hpp"

#include <fmt/core.h>

namespace expressdb {
namespace {

bool is_unfit_for_name(char32_t character) {
  const bool is_control = character < U' ' || (character >= 0x7F && character < 0xA0);
  // These would make `fdp.exe` look like `exe.pdf`.
  const bool turns_direction =
      (character >= 0x202A && character <= 0x202E) || (character >= 0x2066 && character <= 0x2069);
  return is_control || turns_direction ||
         std::u32string_view(U"<>:\"|?*").find(character) != std::u32string_view::npos;
}

bool is_windows_device(std::string_view name) {
  const std::string stem = to_upper(trim(name.substr(0, name.find('.'))));
  return stem == "CON" || stem == "PRN" || stem == "AUX" || stem == "NUL" ||
         (stem.size() == 4 && (stem.starts_with("COM") || stem.starts_with("LPT")) &&
          is_digit(stem.back()));
}

std::size_t extension_start(std::string_view name) {
  constexpr std::size_t longest_extension = 16;
  const std::size_t dot = name.rfind('.');
  return dot != std::string_view::npos && name.size() - dot <= longest_extension ? dot
                                                                                 : name.size();
}

} // namespace

std::string safe_file_name(std::string_view name) {
  name = trim(name.substr(name.find_last_of("/\\") + 1));
  std::string safe;
  while (!name.empty()) {
    const std::optional<char32_t> character = take_utf8(name);
    append_utf8(safe, character && !is_unfit_for_name(*character) ? *character : U'_');
  }
  // Of the 255 bytes that a name may have, some are left for a number.
  constexpr std::size_t longest_stem = 220;
  if (const std::size_t stem_size = extension_start(safe); stem_size > longest_stem) {
    std::size_t cut = longest_stem;
    while ((safe[cut] & 0xC0) == 0x80) {
      --cut;
    }
    safe.erase(cut, stem_size - cut);
  }
  safe.erase(safe.find_last_not_of(". ") + 1);
  const bool is_special = safe.empty() || safe.starts_with('.') || safe.starts_with('-');
  return is_special || is_windows_device(safe) ? "_" + safe : safe;
}

std::string FileNames::take(std::string_view wanted) {
  const std::string safe = safe_file_name(wanted);
  const auto [first, is_new] = taken_.try_emplace(to_lower(safe), 1);
  std::string name = safe;
  for (bool is_free = is_new; !is_free; is_free = taken_.try_emplace(to_lower(name), 1).second) {
    name = safe;
    name.insert(extension_start(safe), fmt::format(" ({})", ++first->second));
  }
  return name;
}

} // namespace expressdb
