#pragma once

#include "core/system/files.hpp"

#include <memory>

namespace expressdb {

/// Pages of the address space. The constructors throw `std::bad_alloc`.
class Mapping {
public:
  /// Fresh memory. Large pages save most page faults, but clearing one takes time.
  Mapping(std::size_t size, bool has_large_pages);
  /// All of a file that is not empty, for reading.
  Mapping(const FileDescriptor& file, bool is_read_at_once);

  [[nodiscard]] char* data() const { return pages_.get(); }
  [[nodiscard]] std::size_t size() const { return pages_.get_deleter().size; }
  /// Of a file: takes its pages out of this process's memory until they are read again.
  void release_pages() const;

private:
  struct Release {
    std::size_t size;
    void operator()(char* address) const;
  };
  Mapping(std::size_t size, int protection, int flags, int file);

  std::unique_ptr<char, Release> pages_;
};

/// Takes the pages of an open file that is mapped for reading out of the process's memory. They
/// stay valid, and come back when they are read again.
void release_mapped_pages(const FileDescriptor& file);

/// What `ulimit -v` allows.
[[nodiscard]] std::uint64_t address_space_limit();

/// A command that loads a large schema touches tens of megabytes once and exits. Taking them from
/// the system in 4 KiB pages would be most of its time, so this gives the start of the heap huge
/// pages.
void tune_heap_for_short_run();

} // namespace expressdb
