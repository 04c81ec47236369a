#pragma once

#include "standards/iso29481_2/conversations/project.hpp"

// The files of appendices: finding, verifying and storing them.
namespace expressdb::interaction {

struct AppendixFile {
  /// For the user.
  std::string origin;
  std::function<ByteStream()> open;
};

using FileFinder = std::function<std::optional<AppendixFile>(const Item& appendix)>;

/// Looks by location and then by name. A message comes from another party, so it reaches nothing
/// hidden or outside the folders, unless it has the file's checksum.
[[nodiscard]] FileFinder files_within(std::vector<std::filesystem::path> folders);

[[nodiscard]] bool is_web_location(std::string_view location);

/// Refuses the document unless the file has the checksum that the appendix gives, if any.
void verify_checksum(const Document& document, const Item& appendix, const AppendixFile& file);

/// Stores the files that the project lacks for a message, and gives their origins. It has changed
/// nothing if it refuses one. Those that are not found get a warning.
std::vector<std::string> store_attachments(const Project& project, const Document& document,
                                           const Item& message, const FileFinder& find_file,
                                           Diagnostics& warnings);

[[nodiscard]] std::vector<Appendix> list_appendices(const Project& project, const Entry& entry,
                                                    const Document& document);

} // namespace expressdb::interaction
