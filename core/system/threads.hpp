#pragma once

#include <cstdint>
#include <mutex>

namespace expressdb {

/// The addresses of the calling thread's stack.
struct StackBounds {
  std::uintptr_t lowest = 0;
  std::uintptr_t size = 0;

  [[nodiscard]] bool holds(const void* address) const {
    return reinterpret_cast<std::uintptr_t>(address) - lowest < size;
  }
};

[[nodiscard]] StackBounds stack_bounds();
/// False if it cannot be told.
[[nodiscard]] bool is_only_thread();

/// Whether `fence_all_threads` works. The first call is quickest while there is one thread.
[[nodiscard]] bool can_fence_all_threads();
/// As if every thread of the process ran a memory fence now, so that a path which they take often
/// needs none.
void fence_all_threads();

/// Has `fork` wait until the mutex is free, so that no child finds it locked by a thread that the
/// child lacks. For one that lasts as long as the process, and under which no other is taken.
void keep_free_across_fork(std::mutex& mutex);

} // namespace expressdb
