#pragma once

#include <expressdb/core/diagnostics.hpp>

#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace expressdb::detail {

/// The right to write, among the threads of one process. A thread must not wait for itself, but a
/// transaction may move to another thread, so this follows where it is used and where it is kept.
class WriterLock {
public:
  /// Throws `UsageError` if the calling thread has the right already.
  void lock(const std::function<void()>& on_waiting, const Place& place);
  void unlock() noexcept;

  void note_use() { user_.store(std::this_thread::get_id(), std::memory_order_relaxed); }
  void note_address(const void* transaction) { address_ = transaction; }

private:
  std::mutex mutex_;
  std::condition_variable released_;
  bool is_held_ = false;
  std::atomic<std::thread::id> user_;
  std::atomic<const void*> address_ = nullptr;
};

} // namespace expressdb::detail
