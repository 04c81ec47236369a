#include "runtime/evaluator/aggregates.hpp"

#include "runtime/evaluator/comparison.hpp"
#include "runtime/evaluator/evaluator.hpp"

#include <array>

namespace expressdb::evaluator {
namespace {

/// The instances met in one short piece of work. Starting afresh takes no time.
class MetInstances {
public:
  static constexpr std::size_t capacity = 512;

  void start() { ++round_; }
  /// False if it was met before.
  bool meet(InstanceId id) {
    std::size_t at = mixed(id) % entries_.size();
    for (; entries_[at].round == round_; at = (at + 1) % entries_.size()) {
      if (entries_[at].id == id) {
        return false;
      }
    }
    entries_[at] = {id, round_};
    return true;
  }

private:
  struct Entry {
    InstanceId id = 0;
    std::uint64_t round = 0;
  };

  std::array<Entry, capacity * 2> entries_{};
  std::uint64_t round_ = 0;
};

void add_distinct(Aggregate& set, std::span<const Datum> added, bool optimises) {
  const std::size_t total = set.size() + added.size();
  if (!optimises || added.size() < 4 || total > MetInstances::capacity ||
      total > added.size() * 8) {
    for (const Datum& element : added) {
      if (!set.contains(element)) {
        set.add(element);
      }
    }
    return;
  }
  thread_local MetInstances met;
  met.start();
  for (const Datum& element : set.elements()) {
    if (element.is(Kind::instance)) {
      met.meet(element.id());
    }
  }
  for (const Datum& element : added) {
    if (element.is(Kind::instance) ? met.meet(element.id()) : !set.contains(element)) {
      set.add(element);
    }
  }
}

Aggregate& own_paying(Datum& datum, Evaluator& evaluator) {
  if (datum.has_other_owners()) {
    evaluator.spend_on_elements(datum.aggregate().size());
  }
  return datum.own_aggregate();
}

/// The elements of a bag, each of which can be taken as often as it occurs.
class Stock {
public:
  explicit Stock(const Aggregate& aggregate) : aggregate_(aggregate) {}

  bool take(const Datum& element) {
    const std::size_t position = aggregate_.find(element);
    if (position == aggregate_.size()) {
      return false;
    }
    if (counts_.empty()) {
      counts_.resize(aggregate_.size() + 1);
      for (const Datum& held : aggregate_.elements()) {
        ++counts_[aggregate_.find(held)];
      }
    }
    if (counts_[position] == 0) {
      return false;
    }
    --counts_[position];
    return true;
  }

private:
  const Aggregate& aggregate_;
  /// At the first position of each element.
  std::vector<std::uint32_t> counts_;
};

} // namespace

Datum aggregate_union(Datum left, Datum right, Joining::Element element, Evaluator& evaluator) {
  if (element == Joining::Element::left) {
    if (!right.aggregate().is_unordered()) {
      evaluator.spend_on_elements(right.aggregate().size());
      std::vector<Datum>& elements = right.own_aggregate().edit();
      elements.insert(elements.begin(), std::move(left));
      return right;
    }
    std::swap(left, right);
  }
  const std::span<const Datum> added = element == Joining::Element::neither
                                           ? std::span(right.aggregate().elements())
                                           : std::span<const Datum>(&right, 1);
  if (left.aggregate().kind == TypeKind::aggregate && element == Joining::Element::neither &&
      right.aggregate().kind != TypeKind::array) {
    if (right.aggregate().kind == TypeKind::set) {
      remove_duplicates(left);
    }
    left.own_aggregate().kind = right.aggregate().kind;
  }
  evaluator.spend(added.size());
  Aggregate& result = own_paying(left, evaluator);
  if (result.kind == TypeKind::set) {
    add_distinct(result, added, evaluator.optimises());
  } else {
    for (const Datum& each : added) {
      result.add(each);
    }
  }
  return left;
}

Datum aggregate_difference(Datum left, const Datum& right, bool right_is_element,
                           Evaluator& evaluator) {
  evaluator.spend_on_elements(left.aggregate().size());
  if (right_is_element) {
    if (const std::size_t at = left.aggregate().find(right); at != left.aggregate().size()) {
      std::vector<Datum>& elements = left.own_aggregate().edit();
      elements.erase(elements.begin() + static_cast<std::ptrdiff_t>(at));
    }
    return left;
  }
  Datum result = Datum::of_aggregate(left.aggregate().kind);
  Stock removed(right.aggregate());
  for (const Datum& element : left.aggregate().elements()) {
    if (!removed.take(element)) {
      result.own_aggregate().add(element);
    }
  }
  return result;
}

Datum aggregate_intersection(const Aggregate& left, const Aggregate& right, Evaluator& evaluator) {
  const bool gives_set = left.kind == TypeKind::set || right.kind == TypeKind::set;
  Datum result = Datum::of_aggregate(gives_set ? TypeKind::set : TypeKind::bag);
  Aggregate& common = result.own_aggregate();
  const Aggregate& smaller = left.size() <= right.size() ? left : right;
  const Aggregate& larger = left.size() <= right.size() ? right : left;
  evaluator.spend_on_elements(smaller.size());
  Stock stock(larger);
  for (const Datum& element : smaller.elements()) {
    if (gives_set ? larger.contains(element) && !common.contains(element) : stock.take(element)) {
      // A name stays one, whichever side it comes from.
      const Datum& match =
          element.is(Kind::string) ? larger.elements()[larger.find(element)] : element;
      common.add(match.is_name() ? match : element);
    }
  }
  return result;
}

bool is_subset(const Aggregate& part, const Aggregate& whole, Evaluator& evaluator) {
  evaluator.spend_on_elements(part.size());
  Stock stock(whole);
  for (const Datum& element : part.elements()) {
    if (!stock.take(element)) {
      return false;
    }
  }
  return true;
}

Logical membership(const Datum& element, const Datum& aggregate) {
  if (!element.exists() || !aggregate.is(Kind::aggregate)) {
    return Logical::unknown;
  }
  if (aggregate.aggregate().contains(element)) {
    return Logical::true_;
  }
  return aggregate.aggregate().holds_indeterminate() ? Logical::unknown : Logical::false_;
}

void remove_duplicates(Datum& aggregate) {
  if (aggregate.aggregate().size() < 2) {
    return;
  }
  Datum distinct = Datum::of_aggregate(aggregate.aggregate().kind);
  distinct.set_type(aggregate.type());
  for (const Datum& element : aggregate.aggregate().elements()) {
    if (!distinct.aggregate().contains(element)) {
      distinct.own_aggregate().add(element);
    }
  }
  aggregate = std::move(distinct);
}

} // namespace expressdb::evaluator
