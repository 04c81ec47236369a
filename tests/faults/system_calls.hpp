#pragma once

#include <atomic>
#include <cstdint>
#include <string>
#include <vector>

// The system calls that touch files pass through here, from LMDB too, to be failed or recorded.
namespace expressdb::test {

enum class Call : std::uint8_t { open, write, sync, resize, name, map };
inline constexpr std::size_t call_kinds = 6;

enum class Mishap : std::uint8_t {
  error,       ///< the call fails
  half_done,   ///< a write takes half its bytes, or a call takes effect and yet reports failure
  lasting,     ///< it and all later calls fail
  interrupted, ///< Ctrl-C arrives before the call
  killed       ///< the process is killed before the call
};

/// In memory that a child process shares with its parent.
struct Injection {
  /// Counts down to the call that is hit; negative for none.
  std::atomic<long> calls_to_go = -1;
  Mishap mishap = Mishap::error;
  std::atomic<bool> has_hit = false;
  Call hit = Call::open;
};

/// From now on, in this process.
void inject(Injection* injection);

struct DiskEvent {
  Call call;
  /// The inode of the file or folder; 0 for a name.
  std::uint64_t file = 0;
  /// Of a write; for a resize, the new size.
  std::uint64_t offset = 0;
  std::string bytes{};
  /// A write that is on the disk when it returns.
  bool is_synchronous = false;
};

void start_recording();
[[nodiscard]] std::vector<DiskEvent> stop_recording();

} // namespace expressdb::test
