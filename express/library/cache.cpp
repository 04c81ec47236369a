#include "express/library/cache.hpp"

#include "core/system/files.hpp"
#include "core/values/bytes.hpp"
#include "express/library/embedded.hpp"

#include <expressdb/core/version.hpp>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include <algorithm>
#include <vector>

namespace expressdb::express {
namespace {

constexpr std::string_view entry_extension = ".cache";
constexpr std::uintmax_t max_cache_size = std::uintmax_t{256} << 20;

} // namespace

std::filesystem::path Cache::path_of(std::uint64_t key) const {
  return folder_ / fmt::format("{:016x}{}",
                               hash_bytes(compiler_digest(), hash_bytes(version(), key)),
                               entry_extension);
}

CacheEntry::CacheEntry(const std::filesystem::path& path, std::uint64_t key) {
  const FileDescriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  struct stat status{};
  if (!file || fstat(file.get(), &status) != 0 || std::cmp_less(status.st_size, sizeof key)) {
    return;
  }
  size_ = static_cast<std::size_t>(status.st_size);
  void* mapping = mmap(nullptr, size_, PROT_READ, MAP_PRIVATE | MAP_POPULATE, file.get(), 0);
  if (mapping == MAP_FAILED) {
    return;
  }
  mapping_ = mapping;
  const std::string_view content(static_cast<const char*>(mapping), size_ - sizeof key);
  if (load<std::uint64_t>(content.data() + content.size()) == hash_bytes(content, key)) {
    bytes_ = content;
  }
}

CacheEntry::~CacheEntry() {
  if (mapping_ != nullptr) {
    munmap(mapping_, size_);
  }
}

CacheEntry Cache::read(std::uint64_t key) const {
  return {folder_.empty() ? folder_ : path_of(key), key};
}

void Cache::write(std::uint64_t key, std::string bytes) const {
  if (folder_.empty()) {
    return;
  }
  const std::uint64_t checksum = hash_bytes(bytes, key);
  bytes.resize(bytes.size() + sizeof checksum);
  store(bytes.data() + bytes.size() - sizeof checksum, checksum);
  try {
    make_folder(folder_);
    write_file(path_of(key), bytes);
    drop_oldest();
  } catch (const std::runtime_error&) {
    return; // the next run does the work again
  }
}

void Cache::drop_oldest() const {
  std::vector<std::pair<std::filesystem::file_time_type, std::filesystem::path>> entries;
  std::uintmax_t total = 0;
  for (const auto& entry : std::filesystem::directory_iterator(folder_)) {
    if (entry.path().extension() == entry_extension) {
      entries.emplace_back(entry.last_write_time(), entry.path());
      total += entry.file_size();
    }
  }
  std::ranges::sort(entries, std::greater());
  for (; total > max_cache_size && !entries.empty(); entries.pop_back()) {
    total -= std::filesystem::file_size(entries.back().second);
    std::filesystem::remove(entries.back().second);
  }
}

} // namespace expressdb::express
