#pragma once

#include <atomic>

namespace expressdb {

/// Ends a call whose caller no longer wants it. It is no `Error`, so that no reader or rule takes
/// it for a fault of the input.
struct Cancelled {};

/// While this lasts, the long calls of this thread throw `Cancelled` once another sets the flag.
class CancellationScope {
public:
  /// Null stands for a flag that is never set.
  explicit CancellationScope(const std::atomic<bool>* flag);
  CancellationScope(const CancellationScope&) = delete;
  CancellationScope& operator=(const CancellationScope&) = delete;
  ~CancellationScope();

  /// To pass on to a thread that helps.
  [[nodiscard]] static const std::atomic<bool>* current();

private:
  const std::atomic<bool>* outer_;
};

void throw_if_cancelled();

} // namespace expressdb
