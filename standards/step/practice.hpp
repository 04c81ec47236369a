#pragma once

#include <span>
#include <string_view>

namespace expressdb::step {

/// A rule that sound files break: the published schema has it wrong, or files from three or more
/// CAD systems break it with no harm to shape or structure.
struct Practice {
  std::string_view schema{};
  std::string_view rule{};
  /// In EXPRESS, on an instance of `entity`. With none, every finding of the rule is meant.
  std::string_view entity{};
  std::string_view condition{};
  std::string_view reason{};
  /// Counted on the public STEP files of the test corpus.
  std::string_view evidence{};
};

[[nodiscard]] std::span<const Practice> common_practice();

} // namespace expressdb::step
