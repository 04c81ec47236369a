#include "runtime/model/list_edits.hpp"

#include "core/values/value_writer.hpp"
#include "runtime/model/indexing.hpp"

#include <algorithm>

namespace expressdb::detail {
namespace {

bool is_nested(ValueView element) {
  return element.kind() == ValueKind::list || element.kind() == ValueKind::typed;
}

} // namespace

bool ListEdits::has_removals(Place place) const {
  const auto found = removals_.find(place.id);
  return found != removals_.end() && found->second.lists.contains(place.position);
}

std::vector<InstanceId> ListEdits::pending() const {
  std::vector<InstanceId> ids;
  ids.reserve(removals_.size());
  for (const auto& [id, removals] : removals_) {
    ids.push_back(id);
  }
  return ids;
}

Record ListEdits::applied(const Record& stored) const {
  const auto found = removals_.find(stored.id);
  if (found == removals_.end()) {
    return stored;
  }
  const Removals& removals = found->second;
  const std::scoped_lock lock(applying_);
  if (removals.applied.empty()) {
    ValueWriter out;
    std::uint32_t position = 0;
    for (const ValueView value : stored.values) {
      const auto list = removals.lists.find(position++);
      if (list == removals.lists.end()) {
        out.copy(value);
        continue;
      }
      const auto& lengths = list->second.lengths;
      const std::size_t start = out.begin_list();
      std::size_t index = 0;
      std::size_t count = 0;
      for (const ValueView element : value.as_list()) {
        const auto gone = element.kind() == ValueKind::reference
                              ? lengths.find(element.as_reference())
                              : lengths.end();
        if (gone == lengths.end() || index >= gone->second) {
          out.copy(element);
          ++count;
        }
        ++index;
      }
      out.end_list(start, count);
    }
    removals.applied = out.values().encoded();
  }
  Record record = stored;
  record.values = ValueSequence(removals.applied, stored.shape->slots.size());
  return record;
}

bool ListEdits::is_flat(Place place, ValueSequence list) {
  std::optional<bool>& known = facts_[place].is_flat;
  if (!known) {
    known = std::none_of(list.begin(), list.end(), is_nested);
  }
  return *known;
}

bool ListEdits::remove(Place place, ValueSequence list, InstanceId target) {
  Removals& removals = removals_[place.id];
  removals.applied.clear();
  Removed& removed = removals.lists[place.position];
  removed.lengths[target] = list.size();
  return 2 * ++removed.count > list.size();
}

bool ListEdits::keeps_at_least(Place place, ValueSequence list, std::size_t count) {
  Removed& removed = removals_.at(place.id).lists.at(place.position);
  if (!removed.distinct) {
    std::vector<InstanceId> targets;
    value_format::for_each_reference(list.encoded(), [&](InstanceId id) { targets.push_back(id); });
    std::ranges::sort(targets);
    removed.distinct = std::unique(targets.begin(), targets.end()) - targets.begin();
  }
  return *removed.distinct >= removed.lengths.size() + count;
}

bool ListEdits::note_member(Place place, ValueSequence list, ValueView element) {
  std::unordered_set<std::uint64_t>& hashes = facts_[place].member_hashes;
  if (hashes.empty()) {
    for (const ValueView member : list) {
      hashes.insert(value_hash(0, member.encoded()));
    }
  }
  return !hashes.insert(value_hash(0, element.encoded())).second;
}

void ListEdits::note_growth(Place place, ValueView element) {
  if (const auto known = facts_.find(place); known != facts_.end() && is_nested(element)) {
    known->second.is_flat = false;
  }
  if (const auto found = removals_.find(place.id); found != removals_.end()) {
    found->second.applied.clear();
  }
}

void ListEdits::forget(InstanceId id) {
  if (!removals_.empty()) {
    removals_.erase(id);
  }
  if (!facts_.empty()) {
    facts_.erase(facts_.lower_bound({id}), facts_.lower_bound({id + 1}));
  }
}

void ListEdits::clear() {
  removals_.clear();
  facts_.clear();
}

} // namespace expressdb::detail
