#include "runtime/evaluator/memos.hpp"

#include <algorithm>
#include <unordered_set>

namespace expressdb::evaluator {
namespace {

constexpr std::size_t fewest_memos = 16;
constexpr std::size_t most_memos = 65536;
constexpr std::size_t most_memo_weight = std::size_t{1} << 20;
constexpr unsigned deepest_memo = 32;
constexpr std::size_t most_parts_of_a_memo = 4096;
/// An entity is looked for among these by a scan.
constexpr std::size_t most_entities_of_a_memo = 32;

std::size_t weight_of(const Datum& value) {
  return value.is(Kind::aggregate) ? value.aggregate().size() : 0;
}

bool has_parts(const Datum& value) {
  return value.is(Kind::aggregate) ||
         (value.is(Kind::constructed) && !value.constructed().is_constant);
}

const std::vector<Datum>& parts_within(const Datum& value) {
  return value.is(Kind::aggregate) ? value.aggregate().elements() : value.constructed().values;
}

struct Census {
  std::size_t parts = 0;
  std::size_t entities = 0;

  /// False if the value is too large to be renewed quickly.
  bool take(const Datum& value, unsigned depth) {
    entities += value.is(Kind::constructed) ? 1 : 0;
    return depth < deepest_memo && ++parts <= most_parts_of_a_memo &&
           entities <= most_entities_of_a_memo &&
           std::ranges::all_of(
               parts_within(value),
               [&](const Datum& part) { return !has_parts(part) || take(part, depth + 1); });
  }
};

class Renewal {
public:
  void renew(Datum& value) {
    if (value.is(Kind::aggregate)) {
      if (std::ranges::any_of(value.aggregate().elements(), has_parts)) {
        renew_all(value.own_aggregate().edit());
      }
      return;
    }
    const Constructed* old = &value.constructed();
    for (const auto& [known, renewed] : std::span(done_).first(count_)) {
      if (known == old) {
        value = *renewed;
        return;
      }
    }
    renew_all(value.own_constructed().values);
    done_.at(count_++) = {old, &value};
  }

private:
  void renew_all(std::vector<Datum>& parts) {
    for (Datum& part : parts) {
      if (has_parts(part)) {
        renew(part);
      }
    }
  }

  /// An entity that stands twice in the old value does so in the new one.
  std::array<std::pair<const Constructed*, const Datum*>, most_entities_of_a_memo> done_{};
  std::size_t count_ = 0;
};

} // namespace

Datum Memo::renewed() const {
  Datum value = value_;
  Renewal().renew(value);
  return value;
}

void Memos::clear() {
  memos_.assign(fewest_memos, {});
  mask_ = memos_.size() - 1;
  made_ = weight_ = heaviest_ = 0;
}

void Memos::put(const MemoKey& key, const Datum& value, const Datum& trace, bool constructs) {
  const std::size_t weight = weight_of(value) + weight_of(trace);
  // One huge aggregate, which is the most worth keeping, must not push itself out.
  heaviest_ = std::max(heaviest_, weight);
  const bool grows = ++made_ > memos_.size() && memos_.size() < most_memos;
  if (grows || weight_ > most_memo_weight + (heaviest_ * 4)) {
    memos_.assign(memos_.size() * (grows ? 4 : 1), {});
    mask_ = memos_.size() - 1;
    weight_ = 0;
  }
  Memo& memo = memos_[place_of(key)];
  weight_ += weight - weight_of(memo.value_) - weight_of(memo.trace_);
  memo.key_ = key;
  memo.value_ = value;
  memo.trace_ = trace;
  memo.constructs_ = constructs;
}

void Memos::keep_computed(const MemoKey& key, const Datum& value, std::uint64_t steps,
                          const Datum& trace) {
  if (Census census; is_wanted(key, steps) && (!has_parts(value) || census.take(value, 0))) {
    put(key, value, trace, census.entities != 0);
  }
}

void mark_as_constant(const Datum& value) {
  std::vector<const Datum*> waiting{&value};
  std::unordered_set<const void*> seen;
  while (!waiting.empty()) {
    const Datum& next = *waiting.back();
    waiting.pop_back();
    if (!has_parts(next) || !seen.insert(&parts_within(next)).second) {
      continue;
    }
    if (next.is(Kind::constructed)) {
      next.constructed().is_constant = true;
    }
    for (const Datum& part : parts_within(next)) {
      waiting.push_back(&part);
    }
  }
}

} // namespace expressdb::evaluator
