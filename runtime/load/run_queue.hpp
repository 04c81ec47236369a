#pragma once

#include "runtime/load/run.hpp"

#include <queue>

namespace expressdb::detail {

/// Tells which runs have something in each of a table's slices, taken in their order. Asking every
/// run about every slice would grow with the square of the file.
class RunQueue {
public:
  RunQueue(const std::vector<Run>& runs, Table table);

  /// Those with a record or an entry after the last call's `last`, and up to this one.
  [[nodiscard]] std::vector<const Run*> take_up_to(const Triple& last);

private:
  using Waiting = std::pair<Triple, const Run*>;

  void wait_from(const Run& run, const Triple& first);

  Table table_;
  /// By the next that each has.
  std::priority_queue<Waiting, std::vector<Waiting>, std::greater<>> waiting_;
};

} // namespace expressdb::detail
