#pragma once

#include "core/system/files.hpp"

#include <expressdb/core/byte_stream.hpp>

#include <map>
#include <memory>
#include <vector>

namespace expressdb {

struct ZipMember {
  /// UTF-8, with `/` after folders. It is the sender's: give it to `safe_file_name` before a file
  /// is named after it.
  std::string name;
  std::uint64_t size = 0;
  std::uint64_t index = 0;
};

/// Reads the files of a zip file as streams. It never writes one. One thread at a time.
/// Throws `InputError` for what is damaged or encrypted, or unpacks out of all proportion.
class ZipReader {
public:
  /// `-` is standard input.
  explicit ZipReader(const std::filesystem::path& path);
  /// Of a regular file. `name` is for messages.
  ZipReader(const FileDescriptor& file, std::string name);

  /// Whether it is a regular file that begins as a zip file does.
  [[nodiscard]] static bool recognises(const std::filesystem::path& path);

  /// In the file's order, without folders and without what macOS adds to each file.
  [[nodiscard]] const std::vector<ZipMember>& members() const { return members_; }
  /// Null if there is none. Letter case counts only where it tells members apart. Throws
  /// `InputError` if several have the name.
  [[nodiscard]] const ZipMember* find(std::string_view name) const;

  /// The stream may outlast this.
  [[nodiscard]] ByteStream open(const ZipMember& member) const;
  [[nodiscard]] std::string read(const ZipMember& member) const;

private:
  struct Archive;

  std::shared_ptr<Archive> archive_;
  std::vector<ZipMember> members_;
  /// Positions in `members_`, by the name in lower case.
  std::multimap<std::string, std::size_t> positions_;
};

/// Throws `InputError` if so much has come of so little that it is meant to fill memory or disk.
void check_expansion(std::uint64_t packed, std::uint64_t unpacked, const std::string& name);

} // namespace expressdb
