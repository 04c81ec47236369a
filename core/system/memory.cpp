#include "core/system/memory.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

namespace expressdb {

Mapping::Mapping(std::size_t size, int protection, int flags, int file) : pages_(nullptr, {size}) {
  void* const address = mmap(nullptr, size, protection, flags, file, 0);
  if (address == MAP_FAILED) {
    throw std::bad_alloc();
  }
  pages_.reset(static_cast<char*>(address));
}

Mapping::Mapping(std::size_t size, bool has_large_pages)
    : Mapping(size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1) {
  if (has_large_pages) {
    madvise(data(), size, MADV_HUGEPAGE);
  }
}

Mapping::Mapping(const FileDescriptor& file, bool is_read_at_once)
    : Mapping(file.status().size, PROT_READ, MAP_SHARED | (is_read_at_once ? MAP_POPULATE : 0),
              file.get()) {}

void Mapping::release_pages() const {
  madvise(data(), size(), MADV_DONTNEED);
}

void Mapping::Release::operator()(char* address) const {
  munmap(address, size);
}

void release_mapped_pages(const FileDescriptor& file) {
  // A library that maps a file need not tell where.
  const std::uint64_t file_number = file.status().identity.number;
  std::ifstream mappings("/proc/self/maps");
  for (std::string line; std::getline(mappings, line);) {
    std::istringstream fields(line);
    void* start = nullptr;
    void* end = nullptr;
    char dash = 0;
    std::string access;
    std::string offset;
    std::string device;
    std::uint64_t number = 0;
    fields >> start >> dash >> end >> access >> offset >> device >> number;
    if (fields && access == "r--s" && number == file_number) {
      madvise(start, static_cast<char*>(end) - static_cast<char*>(start), MADV_DONTNEED);
    }
  }
}

std::uint64_t address_space_limit() {
  rlimit limit{};
  getrlimit(RLIMIT_AS, &limit);
  return limit.rlim_cur;
}

void tune_heap_for_short_run() {
#if defined(__GLIBC__)
  constexpr std::uintptr_t huge_page = 2 << 20;
  mallopt(M_MMAP_THRESHOLD, 8 << 20);
  mallopt(M_TOP_PAD, 32 << 20);
  char* const start = static_cast<char*>(sbrk(0));
  // Never used: it makes the heap take its first step, and fills it up to the first huge page.
  [[maybe_unused]] static void* volatile const padding =
      std::malloc(2 * huge_page - reinterpret_cast<std::uintptr_t>(start) % huge_page);
  madvise(start, static_cast<char*>(sbrk(0)) - start, MADV_HUGEPAGE);
  // The heap of each thread would reserve a whole step too, which counts against `ulimit -d`.
  mallopt(M_TOP_PAD, 2 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
}

} // namespace expressdb
