#include "express/library/standards.hpp"

#include "core/text/text.hpp"

#include <expressdb/core/schema_resolver.hpp>

#include <algorithm>
#include <array>

namespace expressdb::express {
namespace {

std::size_t behind_digits(std::string_view name, std::size_t from) {
  return std::min(name.find_first_not_of("0123456789", from), name.size());
}

bool is_numbered(std::string_view name, std::string_view prefix) {
  return name.starts_with(prefix) && behind_digits(name, prefix.size()) != prefix.size();
}

} // namespace

std::string squeezed_name(std::string_view written) {
  std::string name = plain_schema_name(written);
  std::erase_if(name, [](char c) { return !is_letter(c) && !is_digit(c); });
  return name;
}

std::string standard_of(std::string_view written) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 6> older_names{
      {{"AUTOMOTIVE_DESIGN", "AP214"},
       {"CONFIG_CONTROL_DESIGN", "AP203"},
       {"CONFIGURATION_CONTROL_3D_DESIGN", "AP203"},
       {"INTEGRATED_CNC_SCHEMA", "AP238"},
       {"PDM_SCHEMA", "PDM"},
       {"IFC2X4", "IFC4"}}};
  std::string name = plain_schema_name(written);
  for (const auto& [start, standard] : older_names) {
    if (name.starts_with(start)) {
      return std::string(standard);
    }
  }
  if (is_numbered(name, "AP")) {
    return name.substr(0, behind_digits(name, 2));
  }
  if (is_numbered(name, "IFC")) {
    std::ranges::replace(name, '.', 'X');
    const std::size_t major = behind_digits(name, 3);
    return name.substr(0, name[major] == 'X' ? behind_digits(name, major + 1) : major);
  }
  return name.starts_with("IFC") ? name.substr(0, name.find('_')) : squeezed_name(name);
}

bool is_preliminary(std::string_view written) {
  constexpr std::array<std::string_view, 5> marks{"RC", "ALPHA", "BETA", "DEV", "DRAFT"};
  const std::string name = squeezed_name(written);
  const std::string edition = name.substr(std::min(standard_of(written).size(), name.size()));
  return is_numbered(name, "IFC") && std::ranges::any_of(marks, [&](std::string_view mark) {
           return edition.find(mark) != std::string::npos;
         });
}

} // namespace expressdb::express
