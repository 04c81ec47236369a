#pragma once

#include <expressdb/runtime/migrate.hpp>

#include <filesystem>

namespace expressdb {

struct MigrationOptions {
  /// A mapping file, in place of any built-in mapping.
  std::filesystem::path mapping{};
  /// From IFC2X3 to IFC4, from IFC4 to IFC4X3, or both.
  bool uses_built_in_mapping = true;
  Losses losses = Losses::refuse;
};

/// As `migrate` and `plan_migration`, under a mapping. They throw `InputError` for its mistakes.
MigrationReport migrate_model(Transaction& transaction, std::string_view model_name,
                              const SchemaPtr& to, const MigrationOptions& options = {});
[[nodiscard]] MigrationReport plan_model_migration(Model model, const Schema& to,
                                                   const MigrationOptions& options = {});

} // namespace expressdb
