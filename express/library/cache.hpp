#pragma once

#include "core/system/memory.hpp"

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace expressdb::express {

/// The bytes of an entry, mapped rather than read: fresh memory costs more than all else in
/// loading.
class CacheEntry {
public:
  /// Empty if the file cannot be had or fails its checksum.
  CacheEntry(const std::filesystem::path& path, std::uint64_t key);

  [[nodiscard]] std::string_view bytes() const { return bytes_; }

private:
  std::optional<Mapping> mapping_;
  std::string_view bytes_;
};

/// Results of this compiler, kept in files. Whatever goes wrong with them only costs time.
class Cache {
public:
  /// With an empty path it keeps nothing.
  explicit Cache(std::filesystem::path folder) : folder_(std::move(folder)) {}

  /// `key` is a hash of all that the result depends on, apart from the compiler.
  [[nodiscard]] CacheEntry read(std::uint64_t key) const;
  void write(std::uint64_t key, std::string bytes) const;

private:
  [[nodiscard]] std::filesystem::path path_of(std::uint64_t key) const;
  void drop_oldest() const;

  std::filesystem::path folder_;
};

} // namespace expressdb::express
