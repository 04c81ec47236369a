#include "express/library/cache.hpp"

#include "core/system/atomic_file.hpp"
#include "core/values/bytes.hpp"
#include "express/library/embedded.hpp"

#include <expressdb/core/version.hpp>

#include <fmt/core.h>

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
  const FileDescriptor file = open_if_regular(path);
  if (!file || file.status().size < sizeof key) {
    return;
  }
  mapping_.emplace(file, true);
  const std::string_view content(mapping_->data(), mapping_->size() - sizeof key);
  if (load<std::uint64_t>(content.data() + content.size()) == hash_bytes(content, key)) {
    bytes_ = content;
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
    write_file(path_of(key), bytes, {.is_durable = false});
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
