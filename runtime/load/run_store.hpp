#pragma once

#include "core/system/memory.hpp"

#include <cstdint>
#include <mutex>
#include <vector>

namespace expressdb::detail {

/// Keeps the sorted runs of an import until they are merged: in memory up to a budget, then in a
/// temporary file.
class RunStore {
public:
  /// A copy in memory, or null once the budget is spent. Several threads may call this at once, so
  /// that none waits for another's page faults.
  [[nodiscard]] const char* copy_in(std::string_view run);
  /// `copy` is what `copy_in` returned for it.
  void add(std::string_view run, const char* copy);
  /// In the order they were added. Nothing may be added afterwards.
  [[nodiscard]] std::vector<std::string_view> read_all();
  /// Takes what was read of the file out of the process's memory. It stays valid.
  void release_read_pages() const;

private:
  struct Location {
    /// Null for one in the file.
    const char* address = nullptr;
    std::uint64_t offset = 0;
    std::size_t size = 0;
  };

  [[nodiscard]] char* allocate(std::size_t size);

  std::vector<Location> runs_;
  std::mutex allocating_;
  std::vector<Mapping> mappings_;
  std::size_t mapped_ = 0;
  char* free_ = nullptr;
  std::size_t free_size_ = 0;
  FileDescriptor file_;
  std::uint64_t file_size_ = 0;
};

} // namespace expressdb::detail
