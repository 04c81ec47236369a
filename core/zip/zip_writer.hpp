#pragma once

#include "core/system/atomic_file.hpp"

#include <expressdb/core/byte_stream.hpp>

#include <set>
#include <vector>

namespace expressdb {

/// Writes a zip file of any size in bounded memory, as an `AtomicFile`.
class ZipWriter {
public:
  enum class Effort : std::uint8_t { quick = 1, usual = 6 };

  explicit ZipWriter(const std::filesystem::path& path, Effort effort = Effort::quick)
      : path_(path), file_(path), effort_(effort) {}

  /// `open` is called during `commit`, perhaps twice, and must give `size` bytes each time.
  /// Folders in `name` end in `/`. Throws `UsageError` if the name is taken.
  void add(const std::string& name, std::uint64_t size, std::function<ByteStream()> open);
  void add(const std::string& name, std::string content);
  /// Without this, the file is not made or replaced.
  void commit();

private:
  struct Member {
    std::string name;
    std::uint64_t size;
    std::function<ByteStream()> open;
  };

  void pack_into(int descriptor) const;

  std::filesystem::path path_;
  AtomicFile file_;
  Effort effort_;
  std::vector<Member> members_;
  std::set<std::string> names_;
};

} // namespace expressdb
