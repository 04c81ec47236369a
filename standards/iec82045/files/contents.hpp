#pragma once

#include "standards/iec82045/reading/resources.hpp"

#include <expressdb/iec82045/files.hpp>
#include <expressdb/runtime/stored_files.hpp>

#include <set>

// The model has no attribute for a checksum. A stored file lies on a carrier that stands for the
// database, and its address there is `sha256:` and the checksum.
namespace expressdb::documents {

inline constexpr std::string_view database_carrier = "ExpressDB";

[[nodiscard]] std::vector<DigitalFile> digital_files_of(DocumentVersion version);
/// Its file name, or else its id.
[[nodiscard]] std::string file_name_of(DigitalFile file);
/// What follows the last `/` or `\`.
[[nodiscard]] std::string_view base_name(std::string_view path);
/// Such a file is never attached: a database that was stored in itself would grow without end.
[[nodiscard]] bool is_database_or_lock(const std::filesystem::path& path);
/// Empty if none is recorded.
[[nodiscard]] std::string checksum_of(DigitalFile file);
/// As `stored` or `missing`.
[[nodiscard]] FileReport report_on(DocumentVersion version, DigitalFile file);

/// Frees the stored files among these that no `digital_file` has any more.
void free_unused_contents(MutableModel model, std::set<std::string> checksums);

/// Ties stored content to the files of versions.
class ContentRecorder {
public:
  ContentRecorder(MutableModel model, const Act& act) : resources_(model), act_(act) {}

  /// A `digital_file` that the version did not have.
  [[nodiscard]] DigitalFile add_file(DocumentVersion version, std::string_view name);
  /// With its line in the logbook.
  void record(DocumentVersion version, DigitalFile file, const StoredFile& content);
  /// Frees what was replaced.
  void finish() { free_unused_contents(resources_.model, std::exchange(replaced_, {})); }

private:
  Resources resources_;
  Act act_;
  std::set<std::string> replaced_;
};

} // namespace expressdb::documents
