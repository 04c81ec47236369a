#pragma once

#include "cli/common/command.hpp"

#include <expressdb/exchange/migration.hpp>

namespace expressdb::cli {

/// The options of every command that moves a model to another schema, but for `--to`.
struct MappingOptions {
  std::string mapping;
  bool has_no_mapping = false;
  bool accepts_loss = false;

  void declare(Arguments& arguments);
  /// Runs a migration with these options, and adds a hint to its refusal.
  MigrationReport run(const std::function<MigrationReport(const MigrationOptions&)>& move) const;
};

/// What is lost and what is to be filled, a line each.
[[nodiscard]] std::vector<std::string> lines_of(const MigrationReport& report);

} // namespace expressdb::cli
