// The changes of a `ModelState`, with all that they do to its indexes and totals.
#include "runtime/model/indexing.hpp"
#include "runtime/model/model_state.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::detail {
namespace {

constexpr std::size_t max_record_size = std::size_t{1} << 31;

std::vector<InstanceId> sorted_targets(std::string_view values) {
  std::vector<InstanceId> ids;
  value_format::for_each_reference(values, [&](InstanceId id) { ids.push_back(id); });
  std::ranges::sort(ids);
  return ids;
}

/// The instances that only the old value refers to, and those that the new one may have gained.
std::pair<std::vector<InstanceId>, std::vector<InstanceId>> changed_targets(std::string_view old,
                                                                            std::string_view now) {
  const auto [old_part, new_part] = differing_parts(old, now);
  const std::vector<InstanceId> before = sorted_targets(old_part);
  const std::vector<InstanceId> after = sorted_targets(new_part);
  std::vector<InstanceId> lost;
  std::vector<InstanceId> gained;
  std::ranges::set_difference(before, after, std::back_inserter(lost));
  std::ranges::set_difference(after, before, std::back_inserter(gained));
  if (!lost.empty()) {
    std::vector<InstanceId> kept;
    value_format::for_each_reference(now, [&](InstanceId id) {
      if (std::ranges::binary_search(lost, id)) {
        kept.push_back(id);
      }
    });
    std::ranges::sort(kept);
    std::erase_if(lost, [&](InstanceId id) { return std::ranges::binary_search(kept, id); });
  }
  return {std::move(lost), std::move(gained)};
}

} // namespace

void ModelState::require_writable() const {
  if (!is_writable) {
    throw UsageError("read-only",
                     fmt::format("model '{}' cannot be changed in a snapshot", name()));
  }
}

void ModelState::begin_change() {
  require_writable();
  reader_.environment().writer().note_use();
  pending_lists.complete(*this);
  ++revision;
  std::size_t bytes = records.recent_bytes();
  for (const Table table : index_tables) {
    bytes += index(table).changes().recent_bytes();
  }
  // A long list that keeps growing is read back after each spill, which must then be rare.
  if (bytes > change_budget + 4 * records.largest()) {
    spill();
  }
}

void ModelState::spill() {
  settle_lists();
  records.spill();
  for (const Table table : index_tables) {
    index(table).spill();
  }
}

void ModelState::settle_lists() {
  for (const InstanceId id : list_edits.pending()) {
    settle(id);
  }
  list_edits.clear();
}

void ModelState::settle(InstanceId id) {
  ByteBuffer bytes;
  record_format::append(bytes, required_record(id));
  records.change(id, bytes.view());
  list_edits.forget(id);
}

void ModelState::note_entry(Table table, const Triple& entry, bool present) {
  index(table).change(entry, present);
  if (table == Table::references && entry.major <= max_instance_id) {
    next_id = std::max(next_id, entry.major + 1);
  }
}

void ModelState::account(const Record& record, bool present) {
  counts.resize(shapes.all().size());
  counts[record.shape->id] += present ? 1 : UINT64_MAX;
  for_each_entry(record, indexed,
                 [&](Table table, const Triple& entry) { note_entry(table, entry, present); });
}

void ModelState::account_difference(const Record& old, const Record& now) {
  if (old.text_id != now.text_id) {
    for (const Record* side : {&old, &now}) {
      if (!side->text_id.empty()) {
        note_entry(Table::text_ids, {hash_bytes(side->text_id), now.id}, side == &now);
      }
    }
  }
  std::string_view old_values = old.values.encoded();
  std::string_view new_values = now.values.encoded();
  std::uint32_t slot = ShapeTable::first_slot(*now.shape);
  for (const Member& member : now.shape->slots) {
    const std::string_view before = value_format::take(old_values);
    const std::string_view after = value_format::take(new_values);
    if (before != after) {
      const auto [lost, gained] = changed_targets(before, after);
      for (const InstanceId target : lost) {
        note_entry(Table::references, {target, now.id, slot}, false);
      }
      for (const InstanceId target : gained) {
        note_entry(Table::references, {target, now.id, slot}, true);
      }
      if (std::ranges::binary_search(indexed, member.original)) {
        for (const bool present : {false, true}) {
          if (const std::string_view value = present ? after : before; is_indexed_value(value)) {
            note_entry(Table::values, {value_hash(member.original, value), now.id}, present);
          }
        }
      }
    }
    ++slot;
  }
}

void ModelState::put(const Record& record) {
  // First, as `record` may point into the one it replaces.
  encoded_.clear();
  record_format::append(encoded_, record);
  if (encoded_.size() > max_record_size) {
    throw InputError("value-too-large", fmt::format("#{} cannot be larger than 2 GiB", record.id));
  }
  begin_change();
  const Record stored = decode_stored(record.id, encoded_.view());
  const std::optional<Record> old = record.id < next_id ? this->record(record.id) : std::nullopt;
  whole_or_torn([&] {
    if (old && old->shape == stored.shape) {
      account_difference(*old, stored);
    } else {
      if (old) {
        account(*old, false);
      }
      account(stored, true);
    }
    next_id = std::max(next_id, record.id + 1);
    records.change(record.id, encoded_.view());
    list_edits.forget(record.id);
  });
}

void ModelState::erase(InstanceId id) {
  begin_change();
  if (const std::optional<Record> old = record(id)) {
    whole_or_torn([&] {
      account(*old, false);
      records.change(id, {});
      list_edits.forget(id);
    });
  }
}

bool ModelState::is_long_list(const Record& stored, std::uint32_t position) const {
  return position != no_id &&
         value_format::tag_of(stored.values[position].encoded()) == value_format::long_list &&
         !std::ranges::binary_search(indexed, stored.shape->slots[position].original);
}

bool ModelState::refers_to(const Record& source, std::uint32_t position, InstanceId target) {
  const Triple wanted{target, source.id, ShapeTable::first_slot(*source.shape) + position};
  bool found = false;
  index(Table::references).scan(wanted, target, [&](const Triple& entry) {
    found = entry == wanted;
    return false;
  });
  return found;
}

Record ModelState::begin_list_edit(InstanceId id) {
  if (Record record = stored_record(id); record.line != 0) {
    record.line = 0;
    put(record);
  }
  return stored_record(id);
}

void ModelState::append_to_long_list(ListEdits::Place place, ValueView element) {
  const Record record = begin_list_edit(place.id);
  const std::string_view list = record.values[place.position].encoded();
  const std::string_view added = element.encoded();
  const std::string_view stored = records.find(place.id);
  if (stored.size() + added.size() > max_record_size) {
    throw InputError("value-too-large", fmt::format("#{} cannot be larger than 2 GiB", place.id));
  }
  const auto start = static_cast<std::size_t>(list.data() - stored.data());
  const auto grow = [&](std::string& bytes) {
    bytes.insert(start + list.size(), added);
    char* const size = &bytes[start + 1];
    char* const count = &bytes[start + 5];
    store(size, static_cast<std::uint32_t>(load<std::uint32_t>(size) + added.size()));
    store(count, load<std::uint32_t>(count) + 1);
  };
  whole_or_torn([&] {
    records.edit(place.id, std::cref(grow));
    list_edits.note_growth(place, element);
    const std::uint32_t slot = ShapeTable::first_slot(*record.shape) + place.position;
    value_format::for_each_reference(added, [&](InstanceId target) {
      note_entry(Table::references, {target, place.id, slot}, true);
    });
  });
}

void ModelState::remove_from_long_list(ListEdits::Place place, InstanceId target) {
  const Record record = begin_list_edit(place.id);
  whole_or_torn([&] {
    // Not new bytes, but it counts as changed from now on.
    records.edit(place.id, [](std::string&) {});
    note_entry(Table::references,
               {target, place.id, ShapeTable::first_slot(*record.shape) + place.position}, false);
    if (list_edits.remove(place, stored_record(place.id).values[place.position].as_list(),
                          target)) {
      settle(place.id);
    }
  });
}

} // namespace expressdb::detail
