#include "runtime/load/run_store.hpp"

#include <algorithm>
#include <cstring>

namespace expressdb::detail {
namespace {

constexpr std::size_t run_memory_budget = std::size_t{16} << 20;
constexpr std::size_t run_arena_size = std::size_t{16} << 20;

} // namespace

char* RunStore::allocate(std::size_t size) {
  const std::scoped_lock lock(allocating_);
  if (size > free_size_) {
    const std::size_t arena = std::max(size, run_arena_size);
    if (mapped_ + arena > run_memory_budget) {
      return nullptr;
    }
    // A small file should not pay for clearing a large page.
    free_ = mappings_.emplace_back(arena, mapped_ != 0).data();
    free_size_ = arena;
    mapped_ += arena;
  }
  free_size_ -= size;
  return std::exchange(free_, free_ + size);
}

const char* RunStore::copy_in(std::string_view run) {
  char* const address = allocate(run.size());
  if (address != nullptr) {
    std::memcpy(address, run.data(), run.size());
  }
  return address;
}

void RunStore::add(std::string_view run, const char* copy) {
  if (copy != nullptr) {
    runs_.push_back({copy, 0, run.size()});
    return;
  }
  if (!file_) {
    file_ = open_temporary_file();
  }
  write_fully(file_.get(), run, temporary_file_name);
  runs_.push_back({nullptr, file_size_, run.size()});
  file_size_ += run.size();
}

std::vector<std::string_view> RunStore::read_all() {
  const char* const spilled = file_ ? mappings_.emplace_back(file_, false).data() : nullptr;
  std::vector<std::string_view> runs;
  runs.reserve(runs_.size());
  for (const Location& run : runs_) {
    runs.emplace_back(run.address != nullptr ? run.address : spilled + run.offset, run.size);
  }
  return runs;
}

void RunStore::release_read_pages() const {
  if (file_) {
    mappings_.back().release_pages();
  }
}

} // namespace expressdb::detail
