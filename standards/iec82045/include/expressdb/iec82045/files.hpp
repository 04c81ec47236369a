#pragma once

#include <expressdb/iec82045/control.hpp>

#include <filesystem>

// The files of versions, whose content the database keeps.
namespace expressdb::documents {

enum class FileState : std::uint8_t {
  stored,       ///< the database has it, and any folder has the same
  attached,     ///< it has just been stored
  unattached,   ///< it is in the folder and belongs to a version, but is not stored
  changed,      ///< the folder has other content than was recorded
  missing,      ///< the folder lacks it; with no folder, the database does
  unregistered, ///< it is in the folder, and belongs to no version
  ambiguous     ///< it could belong to several, or shares its name with another
};

[[nodiscard]] std::string_view to_string(FileState state);

struct FileReport {
  FileState state = FileState::stored;
  /// Within the folder, or else as registered. Empty for a version that has no file at all.
  std::string name{};
  std::optional<iec82045::DocumentVersion> version{};
  /// As recorded for the version.
  std::string sha256{};
  /// Of the stored content, if there is any.
  std::optional<std::uint64_t> size{};
};

/// The files that a version names.
[[nodiscard]] std::vector<FileReport> files_of(iec82045::DocumentVersion version);

/// Reads the folder and those within it. A file belongs to the version that has its name as
/// RepresentationFileName, or else to the one it is named after, as `A-100_B.pdf` is.
[[nodiscard]] std::vector<FileReport> compare_folder(Model model,
                                                     const std::filesystem::path& folder);

/// What to do where other content is there already.
enum class Changed : std::uint8_t { keep, replace };

/// Compares, and stores what is unattached.
std::vector<FileReport> attach_folder(MutableModel model, const std::filesystem::path& folder,
                                      Changed changed, const Act& act);
FileReport attach_file(Mutable<iec82045::DocumentVersion> version,
                       const std::filesystem::path& file, Changed changed, const Act& act);
/// Throws `InputError` if the version has no file of that name.
void remove_file(Mutable<iec82045::DocumentVersion> version, std::string_view name,
                 std::string_view reason, const Act& act);

/// Writes the stored files directly into the folder, whatever their names say, and reports them
/// under the names they got. With `Changed::keep` it throws `UsageError`, and writes nothing, if
/// another file is in the way.
std::vector<FileReport> save_files(const std::vector<iec82045::DocumentVersion>& versions,
                                   const std::filesystem::path& folder,
                                   Changed changed = Changed::keep);

} // namespace expressdb::documents
