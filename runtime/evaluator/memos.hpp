#pragma once

#include "runtime/evaluator/datum.hpp"

#include <array>

namespace expressdb::evaluator {

struct MemoKey {
  enum class Of : std::uint8_t { nothing, attribute, call, packed_call, walk, role };
  Of of = Of::nothing;
  std::uint32_t subject = 0;
  std::array<InstanceId, 2> instances{};

  friend bool operator==(const MemoKey& one, const MemoKey& other) {
    return one.instances[0] == other.instances[0] && one.subject == other.subject &&
           one.instances[1] == other.instances[1] && one.of == other.of;
  }
};

class Memo {
public:
  /// The entities that the computation constructed are new ones, as if it had run again.
  [[nodiscard]] Datum value() const { return constructs_ ? renewed() : value_; }
  /// The instances that the computation searched for or met, where that is recorded.
  [[nodiscard]] const Datum& trace() const { return trace_; }

private:
  friend class Memos;
  [[nodiscard]] Datum renewed() const;

  MemoKey key_;
  Datum value_;
  Datum trace_;
  bool constructs_ = false;
};

/// Results that depend on stored instances alone. A newer one displaces an older. Cheap results of
/// a kind that is seldom asked for again are not kept.
class Memos {
public:
  /// The steps from which a result is always kept.
  static constexpr std::uint64_t costly = 32;

  Memos() { clear(); }

  /// Null if there is none. Valid until the next `keep`.
  [[nodiscard]] const Memo* find(const MemoKey& key) {
    const std::uint64_t kind = kind_of(key);
    Demand& demand = demands_[kind % demands_.size()];
    if (++demand.asked > Demand::period) {
      demand = {.has_costly = demand.has_costly};
    }
    if (demand.is_low() && !demand.has_costly) {
      return nullptr;
    }
    const Memo& memo = memos_[place_of(key)];
    demand.found += memo.key_ == key ? 1 : 0;
    return memo.key_ == key ? &memo : nullptr;
  }
  /// Of what the model holds.
  void keep_read(const MemoKey& key, const Datum& value, std::uint64_t steps) {
    if (is_wanted(key, steps)) {
      put(key, value, {}, false);
    }
  }
  /// Of what a function or a derivation gave.
  void keep_computed(const MemoKey& key, const Datum& value, std::uint64_t steps,
                     const Datum& trace = {});
  void clear();

private:
  struct Demand {
    static constexpr std::uint32_t trial = 1024;
    static constexpr std::uint32_t period = 16 * trial;

    std::uint32_t asked = 0;
    std::uint32_t found = 0;
    bool has_costly = false;

    [[nodiscard]] bool is_low() const { return asked > trial && found < trial / 4; }
  };

  static std::uint64_t kind_of(const MemoKey& key) {
    return (std::uint64_t{key.subject} * 7) + static_cast<unsigned>(key.of);
  }
  [[nodiscard]] std::size_t place_of(const MemoKey& key) const {
    // Neighbouring instances get neighbouring places.
    const std::uint64_t rest =
        mixed(key.instances[1] + (kind_of(key) << 20)) + (key.instances[0] >> 32);
    return (key.instances[0] + mixed(rest)) & mask_;
  }
  bool is_wanted(const MemoKey& key, std::uint64_t steps) {
    Demand& demand = demands_[kind_of(key) % demands_.size()];
    demand.has_costly = demand.has_costly || steps >= costly;
    return steps >= costly || !demand.is_low();
  }
  void put(const MemoKey& key, const Datum& value, const Datum& trace, bool constructs);

  std::vector<Memo> memos_;
  std::array<Demand, 1024> demands_{};
  std::size_t mask_ = 0;
  std::size_t made_ = 0;
  /// The elements of the aggregates that they hold.
  std::size_t weight_ = 0;
  std::size_t heaviest_ = 0;
};

/// Has `Memo` leave the entities within the value of a CONSTANT as they are.
void mark_as_constant(const Datum& value);

} // namespace expressdb::evaluator
