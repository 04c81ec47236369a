#include "core/system/threads.hpp"

#include "core/system/files.hpp"

#include <linux/membarrier.h>
#include <pthread.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <atomic>
#include <vector>

namespace expressdb {

StackBounds stack_bounds() {
  pthread_attr_t attributes;
  void* lowest = nullptr;
  std::size_t size = 0;
  if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
    pthread_attr_getstack(&attributes, &lowest, &size);
    pthread_attr_destroy(&attributes);
  }
  return {reinterpret_cast<std::uintptr_t>(lowest), size};
}

bool is_only_thread() {
  // The folder has a name for each thread, beside the usual two.
  const std::optional<FileStatus> tasks = status_at("/proc/self/task");
  return tasks && tasks->name_count == 3;
}

bool can_fence_all_threads() {
  static const bool is_registered =
      syscall(SYS_membarrier, MEMBARRIER_CMD_REGISTER_PRIVATE_EXPEDITED, 0, 0) == 0;
  return is_registered;
}

void keep_free_across_fork(std::mutex& mutex) {
  static std::mutex listing;
  static auto* const kept = new std::vector<std::mutex*>;
  constexpr auto lock_all = [] {
    listing.lock();
    for (std::mutex* each : *kept) {
      each->lock();
    }
  };
  constexpr auto unlock_all = [] {
    for (std::mutex* each : *kept) {
      each->unlock();
    }
    listing.unlock();
  };
  [[maybe_unused]] static const int status = pthread_atfork(lock_all, unlock_all, unlock_all);
  const std::scoped_lock lock(listing);
  kept->push_back(&mutex);
}

void fence_all_threads() {
  if (can_fence_all_threads()) {
    syscall(SYS_membarrier, MEMBARRIER_CMD_PRIVATE_EXPEDITED, 0, 0);
  } else {
    std::atomic_thread_fence(std::memory_order_seq_cst);
  }
}

} // namespace expressdb
