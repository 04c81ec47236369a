#include "runtime/store/writer_lock.hpp"

#include "core/system/threads.hpp"

namespace expressdb::detail {

void WriterLock::lock(const std::function<void()>& on_waiting, const Place& place) {
  // How long a transaction that has left this thread may take to be used on another.
  constexpr std::chrono::seconds handover_time(10);
  const auto refuse = [&] {
    throw UsageError("nested-transaction", "this thread is already writing to the database", place);
  };
  std::unique_lock lock(mutex_);
  if (is_held_) {
    const StackBounds stack = stack_bounds();
    const auto is_used_here = [&] { return user_ == std::this_thread::get_id(); };
    if (is_only_thread() || (is_used_here() && stack.holds(address_))) {
      refuse();
    }
    lock.unlock();
    on_waiting();
    lock.lock();
    while (!released_.wait_for(lock, handover_time, [&] { return !is_held_; })) {
      if (is_used_here() || stack.holds(address_) || is_only_thread()) {
        refuse();
      }
    }
  }
  is_held_ = true;
  note_use();
  address_ = nullptr;
}

void WriterLock::unlock() noexcept {
  const std::scoped_lock lock(mutex_);
  is_held_ = false;
  released_.notify_one();
}

} // namespace expressdb::detail
