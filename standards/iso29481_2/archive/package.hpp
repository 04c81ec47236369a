#pragma once

#include <expressdb/core/byte_stream.hpp>

#include <cstdint>
#include <vector>

// A folder or a zip file, as a list of files.
namespace expressdb::interaction {

struct PackedFile {
  /// With `/` after folders.
  std::string name;
  std::uint64_t size = 0;
  std::function<ByteStream()> open;

  /// With the last `/`.
  [[nodiscard]] std::string folder() const { return name.substr(0, name.rfind('/') + 1); }
  [[nodiscard]] std::string file_name() const { return name.substr(name.rfind('/') + 1); }
  [[nodiscard]] std::string content() const;
};

/// By name. Links in a folder are not followed.
[[nodiscard]] std::vector<PackedFile> read_package(const std::filesystem::path& path);

/// The names are trusted.
void write_package(const std::vector<PackedFile>& files, const std::filesystem::path& path);

} // namespace expressdb::interaction
