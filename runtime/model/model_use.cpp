#include "runtime/model/model_use.hpp"

#include "core/system/threads.hpp"
#include "core/text/text.hpp"
#include "core/values/value_origin.hpp"
#include "runtime/model/model_state.hpp"

#include <fmt/core.h>

#include <deque>

namespace expressdb::detail {
namespace {

/// Objects that other threads may look at at any time.
template <class Item>
struct LastingPool {
  // A thread comes here as it ends, at a moment that its program cannot know.
  LastingPool() { keep_free_across_fork(mutex); }
  static LastingPool& instance() {
    // Never destroyed: a handle may be a static object that outlives it.
    static auto* const pool = new LastingPool;
    return *pool;
  }
  Item* acquire() {
    const std::scoped_lock lock(mutex);
    if (free.empty()) {
      free.reserve(2 * all.size() + 1);
      return &all.emplace_back();
    }
    Item* const item = free.back();
    free.pop_back();
    return item;
  }
  void release(Item* item) noexcept {
    const std::scoped_lock lock(mutex);
    free.push_back(item);
  }

  std::mutex mutex;
  std::deque<Item> all;
  std::vector<Item*> free;
};

ThreadUses& uses_of_this_thread() {
  struct Returner {
    ~Returner() { LastingPool<ThreadUses>::instance().release(std::exchange(own_uses, nullptr)); }
  };
  if (own_uses == nullptr) {
    own_uses = LastingPool<ThreadUses>::instance().acquire();
    own_uses->quick_depth = can_fence_all_threads() ? ThreadUses::capacity : 0;
    thread_local const Returner at_exit;
  }
  return *own_uses;
}

std::optional<Use> outermost_use(const ThreadUses& uses, const Lifeline& lifeline) {
  for (const std::atomic<std::uintptr_t>& slot : uses.entries) {
    const std::uintptr_t entry = slot.load(std::memory_order_acquire);
    const std::uintptr_t use = entry - reinterpret_cast<std::uintptr_t>(&lifeline);
    if (use <= static_cast<std::uintptr_t>(Use::change)) {
      return static_cast<Use>(use);
    }
    if (entry == 0) {
      break;
    }
  }
  return std::nullopt;
}

std::vector<const ThreadUses*> threads_beside(const ThreadUses& own) {
  auto& pool = LastingPool<ThreadUses>::instance();
  const std::scoped_lock lock(pool.mutex);
  std::vector<const ThreadUses*> others;
  if (pool.all.size() - pool.free.size() > 1) {
    for (const ThreadUses& uses : pool.all) {
      if (&uses != &own) {
        others.push_back(&uses);
      }
    }
  }
  return others;
}

[[noreturn]] void throw_changed_during_visit() {
  throw UsageError("changed-during-scan",
                   "a model cannot be changed while a scan, a query, a validation or an export "
                   "reads it; collect the instances first, and change them afterwards");
}

} // namespace

Lifeline* Lifeline::acquire(ModelState* state, std::uint32_t origin) {
  Lifeline* const lifeline = LastingPool<Lifeline>::instance().acquire();
  lifeline->state = state;
  lifeline->generation =
      std::uint64_t{origin} << 32 | static_cast<std::uint32_t>(lifeline->generation + 1);
  return lifeline;
}

void Lifeline::expire() {
  generation = static_cast<std::uint32_t>(generation + 1);
}

void Lifeline::release() noexcept {
  {
    Takeover takeover(*this);
    takeover.next_owner_ = nobody;
    expire();
  }
  LastingPool<Lifeline>::instance().release(this);
}

Takeover::Takeover(Lifeline& lifeline, Use use) {
  const ThreadUses& own = uses_of_this_thread();
  const auto self = reinterpret_cast<std::uintptr_t>(&own);
  is_visited_ = outermost_use(own, lifeline) == Use::visit;
  std::uintptr_t before = lifeline.owner;
  while (before != self + 1 && lifeline_ == nullptr) {
    if (before % 2 == 1) {
      lifeline.owner.wait(before);
      before = lifeline.owner;
    } else if (lifeline.owner.compare_exchange_weak(before, self + 1)) {
      lifeline_ = &lifeline;
    }
  }
  next_owner_ = self;
  if (before == self || before == Lifeline::nobody) {
    return;
  }
  const std::vector<const ThreadUses*> others = threads_beside(own);
  if (!others.empty()) {
    fence_all_threads();
  }
  for (const ThreadUses* other : others) {
    std::optional<Use> found;
    while ((found = outermost_use(*other, lifeline)) && found != Use::visit &&
           (use == Use::change || found == Use::change)) {
      std::this_thread::yield();
    }
    is_visited_ = is_visited_ || found == Use::visit;
  }
  if (use != Use::change || is_visited_) {
    next_owner_ = Lifeline::all_readers;
  }
}

Takeover::~Takeover() {
  if (lifeline_ != nullptr) {
    lifeline_->owner = next_owner_;
    lifeline_->owner.notify_all();
  }
}

void throw_expired() {
  throw UsageError("expired-handle",
                   "a handle was used after its transaction ended or its model was dropped");
}

ModelState& ModelLink::state() const {
  if (lifeline == nullptr || lifeline->generation.load(std::memory_order_relaxed) != generation) {
    throw_expired();
  }
  return *lifeline->state;
}

void ModelUse::enter_slowly(ModelLink link, Use use) {
  if (link.lifeline == nullptr || link.lifeline->generation != link.generation) {
    throw_expired();
  }
  ThreadUses& uses = uses_of_this_thread();
  if (const std::optional<Use> outer = outermost_use(uses, *link.lifeline)) {
    if (use == Use::change && outer != Use::change) {
      throw_changed_during_visit();
    }
    state_ = &link.state();
    return;
  }
  if (uses.depth == ThreadUses::capacity) {
    throw UsageError("limit-exceeded", "too many scans of different models within one another");
  }
  const Takeover takeover(*link.lifeline, use);
  state_ = &link.state();
  if (use == Use::change && takeover.is_visited()) {
    throw_changed_during_visit();
  }
  note(uses, link, use);
}

ModelVisit::ModelVisit(ModelLink link) : use_(link) {
  ThreadUses* const uses = use_.uses_;
  if (uses == nullptr) {
    return;
  }
  for (unsigned outer = 0; outer + 1 < uses->depth; ++outer) {
    if (uses->entries[outer] / alignof(Lifeline) ==
        reinterpret_cast<std::uintptr_t>(link.lifeline) / alignof(Lifeline)) {
      // So that visits may nest to any depth.
      use_.leave();
      return;
    }
  }
  // Until it is noted as a visit, whoever ends the transaction waits.
  transaction_ = use_->transaction.lock();
  std::atomic<std::uintptr_t>& entry = uses->entries[uses->depth - 1];
  entry.store(entry.load(std::memory_order_relaxed) + static_cast<std::uintptr_t>(Use::visit),
              std::memory_order_release);
}

void require_own_instances(ModelLink link, const Value& value) {
  if (ValueOrigin::is_foreign(value, origin_of(link))) {
    throw UsageError("foreign-instance",
                     fmt::format("{} belongs to another model; to mean this model's instance of "
                                 "that number, pass Value::reference(id) or value.view()",
                                 abbreviated(to_string(value), 60)));
  }
}

} // namespace expressdb::detail
