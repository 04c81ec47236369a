#pragma once

#include <expressdb/express/library.hpp>
#include <expressdb/runtime/database.hpp>

#include <filesystem>

/// A whole project as a VISI archive: every framework version, project-specific message, message
/// and stored file.
namespace expressdb::interaction {

struct ArchiveSummary {
  std::size_t frameworks = 0;
  std::size_t project_messages = 0;
  std::size_t messages = 0;
  std::size_t files = 0;
};

/// `2 frameworks, 1 project-specific message, ...`
[[nodiscard]] std::string describe(const ArchiveSummary& summary);

/// Writes a zip file if the path ends in .zip, and otherwise a new or empty folder. It appears
/// whole or not at all. Appendices whose files the database lacks get a warning.
ArchiveSummary export_archive(const Snapshot& snapshot, const std::filesystem::path& path,
                              Diagnostics* warnings = nullptr);

struct ImportOptions {
  /// By default those beside each framework in the archive, or else the library's.
  SchemaPtr framework_schema{};
  SchemaPtr templates{};
  express::SchemaLibrary library{};
  /// Of files that do not declare it, by its iconv name.
  std::string encoding{};
  /// Leaves out the messages that are refused, with a warning for each.
  bool recover = false;
  /// Gets the warnings.
  Diagnostics* diagnostics = nullptr;
};

/// Reads a folder or a zip file of any layout, and gives what was new to the database. Throws
/// `InputError` with all that is wrong; the transaction must then be rolled back.
ArchiveSummary import_archive(Transaction& transaction, const std::filesystem::path& path,
                              const ImportOptions& options = {});

} // namespace expressdb::interaction
