#include "runtime/load/run_queue.hpp"

#include "runtime/store/index_block.hpp"

namespace expressdb::detail {

RunQueue::RunQueue(const std::vector<Run>& runs, Table table) : table_(table) {
  for (const Run& run : runs) {
    wait_from(run, {});
  }
}

void RunQueue::wait_from(const Run& run, const Triple& first) {
  if (table_ == Table::records) {
    if (const std::size_t index = run.lower_bound(first.major); index != run.size()) {
      waiting_.emplace(Triple{run.id(index)}, &run);
    }
  } else if (const IndexCursor cursor(run.entries(table_), first); !cursor.at_end()) {
    waiting_.emplace(cursor.entry(), &run);
  }
}

std::vector<const Run*> RunQueue::take_up_to(const Triple& last) {
  std::vector<const Run*> taken;
  while (!waiting_.empty() && waiting_.top().first <= last) {
    taken.push_back(waiting_.top().second);
    waiting_.pop();
    if (last != Triple::last_of(UINT64_MAX)) {
      wait_from(*taken.back(), last.next());
    }
  }
  return taken;
}

} // namespace expressdb::detail
