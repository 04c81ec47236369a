#pragma once

#include <expressdb/runtime/handle.hpp>

#include <array>
#include <atomic>
#include <memory>

// Keeps threads and callbacks from changing or ending a model that is being read.
//
// A model belongs to one thread, or to all for reading. Those to whom it belongs only note their
// calls in a list of their own, with no lock and no fence. Any other thread first takes the model
// over: it fences all threads, and waits until their lists no longer have it.
namespace expressdb::detail {

enum class Use : std::uint8_t {
  read,
  /// Reading that calls the program back, or has other threads help. Waiting for its end could be
  /// a deadlock, so a change is refused instead.
  visit,
  change
};

/// The calls that one thread is in. Reused but never freed.
struct ThreadUses {
  static constexpr unsigned capacity = 64;
  /// The address of a `Lifeline` plus a `Use`, the outermost first; 0 beyond the last.
  std::array<std::atomic<std::uintptr_t>, capacity> entries{};
  unsigned depth = 0;
  /// The depth up to which no lock is needed: 0 where threads cannot be fenced.
  unsigned quick_depth = 0;
};

inline constinit thread_local ThreadUses* own_uses = nullptr;

/// What handles point to. It is reused but never freed, so a stale handle can still look at it.
struct Lifeline {
  static constexpr std::uintptr_t nobody = 0;
  static constexpr std::uintptr_t all_readers = 2;

  /// The model's origin in the upper half, and a count of the lifeline's uses in the lower.
  std::atomic<std::uint64_t> generation = 0;
  ModelState* state = nullptr;
  /// One of the above or the address of a `ThreadUses`, which is odd during a `Takeover`.
  std::atomic<std::uintptr_t> owner = nobody;

  [[nodiscard]] static Lifeline* acquire(ModelState* state, std::uint32_t origin);
  /// Its handles throw from now on.
  void expire();
  void release() noexcept;
};

/// Holds off every other thread that comes to the model, and waits for those that are in it.
class Takeover {
public:
  /// For any `use` but a change, only changes are waited for.
  explicit Takeover(Lifeline& lifeline, Use use = Use::change);
  Takeover(const Takeover&) = delete;
  Takeover& operator=(const Takeover&) = delete;
  ~Takeover();

  /// Whether a visit goes on, in this thread or another.
  [[nodiscard]] bool is_visited() const { return is_visited_; }

private:
  friend struct Lifeline;
  /// Null within another takeover of this thread.
  Lifeline* lifeline_ = nullptr;
  std::uintptr_t next_owner_ = 0;
  bool is_visited_ = false;
};

[[noreturn]] void throw_expired();

/// A model for the time of one call. Throws `UsageError` if the handle has expired, and for a
/// change during a visit.
class ModelUse {
public:
  [[gnu::always_inline]] explicit ModelUse(ModelLink link, Use use = Use::read) {
    ThreadUses* const uses = own_uses;
    if (uses != nullptr && link.lifeline != nullptr && uses->depth < uses->quick_depth &&
        (use == Use::read || uses->depth == 0)) [[likely]] {
      note(*uses, link, use);
      const std::uintptr_t owner = link.lifeline->owner.load(std::memory_order_acquire);
      if ((owner == reinterpret_cast<std::uintptr_t>(uses) ||
           (owner == Lifeline::all_readers && use != Use::change)) &&
          link.lifeline->generation.load(std::memory_order_relaxed) == link.generation) [[likely]] {
        state_ = link.lifeline->state;
        return;
      }
      leave();
    }
    enter_slowly(link, use);
  }
  ModelUse(const ModelUse&) = delete;
  ModelUse& operator=(const ModelUse&) = delete;
  [[gnu::always_inline]] ~ModelUse() { leave(); }

  ModelState* operator->() const { return state_; }
  ModelState& operator*() const { return *state_; }

private:
  friend class ModelVisit;

  [[gnu::always_inline]] void note(ThreadUses& uses, ModelLink link, Use use) {
    uses_ = &uses;
    uses.entries[uses.depth++].store(reinterpret_cast<std::uintptr_t>(link.lifeline) +
                                         static_cast<std::uintptr_t>(use),
                                     std::memory_order_release);
    std::atomic_signal_fence(std::memory_order_seq_cst);
  }
  [[gnu::always_inline]] void leave() {
    if (uses_ != nullptr) {
      uses_->entries[--uses_->depth].store(0, std::memory_order_release);
      uses_ = nullptr;
    }
  }
  void enter_slowly(ModelLink link, Use use);

  /// Null if an outer call has noted the model.
  ThreadUses* uses_ = nullptr;
  ModelState* state_ = nullptr;
};

/// For as long as this lasts the model cannot be changed, dropped or committed, and its records
/// stay in place even if its transaction is destroyed.
class ModelVisit {
public:
  explicit ModelVisit(ModelLink link);

  ModelState* operator->() const { return &*use_; }

private:
  std::shared_ptr<void> transaction_;
  ModelUse use_;
};

/// Tells the model from all others, and stays the same from one transaction to the next.
[[nodiscard]] inline std::uint32_t origin_of(ModelLink link) {
  return static_cast<std::uint32_t>(link.generation >> 32);
}

/// Throws `UsageError` if the value refers to instances of another model.
void require_own_instances(ModelLink link, const Value& value);

} // namespace expressdb::detail
