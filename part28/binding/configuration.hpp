#pragma once

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/core/schema.hpp>

#include <filesystem>
#include <map>
#include <string>

namespace expressdb::part28 {

struct AttributeDirective {
  /// `attribute-content`, `attribute-tag`, `double-tag` or empty.
  std::string form{};
  bool tagless = false;
  bool kept = true;
};

/// The part of the ISO 10303-28 configuration language that ifcXML uses.
struct Configuration {
  std::string target_namespace{};
  std::string root{};
  /// By first declaration.
  std::map<AttributeId, AttributeDirective> directives{};
};

/// Warns of each directive that it does not follow.
[[nodiscard]] Configuration read_configuration(const std::filesystem::path& path,
                                               const Schema& schema, Diagnostics& warnings);

} // namespace expressdb::part28
