#include "runtime/store/tables.hpp"

#include "runtime/store/index_block.hpp"
#include "runtime/store/record_block.hpp"

namespace expressdb::detail {
namespace {

using RecordChanges = std::map<InstanceId, std::string>;
using IndexChanges = std::map<Triple, bool>;

Triple position_of(InstanceId id) {
  return {id};
}
Triple position_of(const Triple& entry) {
  return entry;
}

/// Visits what the changes before `limit` add, and passes them. False if `visit` said so.
template <class Visit>
bool visit_added(IndexChanges::const_iterator& change, IndexChanges::const_iterator end,
                 const Triple& limit, const Visit& visit) {
  for (; change != end && change->first < limit; ++change) {
    if (change->second && !visit(change->first)) {
      return false;
    }
  }
  return true;
}

/// Visits a block's entries from `first` to `last`, and the changes up to the last of them.
template <class Visit>
bool merge_entries(std::string_view payload, const Triple& first, const Triple& last,
                   IndexChanges::const_iterator& change, IndexChanges::const_iterator end,
                   const Visit& visit) {
  for (IndexCursor cursor(payload, first); !cursor.at_end() && cursor.entry() <= last;
       cursor.advance()) {
    if (!visit_added(change, end, cursor.entry(), visit)) {
      return false;
    }
    const bool is_changed = change != end && change->first == cursor.entry();
    const bool stays = !is_changed || (change++)->second;
    if (stays && !visit(cursor.entry())) {
      return false;
    }
  }
  return true;
}

template <class Visit>
void visit_added(RecordChanges::const_iterator& change, RecordChanges::const_iterator end,
                 InstanceId last, const Visit& visit) {
  for (; change != end && change->first <= last; ++change) {
    if (!change->second.empty()) {
      visit(change->first, change->second);
    }
  }
}

template <class Visit>
void merge_records(std::string_view payload, IdRange range, RecordChanges::const_iterator& change,
                   RecordChanges::const_iterator end, const Visit& visit) {
  const RecordBlock block(payload);
  for (std::size_t index = block.lower_bound(range.first);
       index < block.size() && block.id(index) <= range.last; ++index) {
    const InstanceId id = block.id(index);
    const bool changes_come_first = change != end && change->first <= id;
    visit_added(change, end, id, visit);
    if (!changes_come_first || std::prev(change)->first != id) {
      visit(id, block.record(index));
    }
  }
}

/// Replaces each block that has changes by what `rewrite` makes of its payload, which is empty in
/// an empty table. The last block takes all the changes beyond it too.
template <class Changes, class Rewrite>
void rewrite_blocks(StoreWriter& writer, const Key& table, const Changes& changes,
                    const Rewrite& rewrite) {
  BlockBatch replacement;
  for (auto change = changes.begin(); change != changes.end();) {
    std::optional<SealedBlock> block =
        writer.seek({table.model, table.table, position_of(change->first)});
    const bool is_last = !block;
    if (is_last) {
      block = writer.last(table.model, table.table);
    }
    replacement.clear();
    rewrite(block ? block->checked_payload() : std::string_view(), is_last, change, replacement);
    if (block) {
      writer.erase(block->key);
    }
    writer.put(replacement);
  }
}

} // namespace

[[gnu::flatten]] std::string_view RecordTable::find(InstanceId id) const {
  if (!changes_.empty()) {
    if (const auto change = changes_.find(id); change != changes_.end()) {
      return change->second;
    }
  }
  const Block found = blocks_.seek({id});
  if (!found) {
    return {};
  }
  const RecordBlock block(found.payload);
  const std::size_t index = block.lower_bound(id);
  return index < block.size() && block.id(index) == id ? block.record(index) : std::string_view();
}

void RecordTable::scan(IdRange range,
                       const std::function<void(InstanceId, std::string_view)>& visit) const {
  const auto watched = blocks_.is_steady() ? nullptr : blocks_.watched(visit);
  const auto& each = watched ? watched : visit;
  auto change = changes_.lower_bound(range.first);
  for (Block block = blocks_.seek({range.first}); block;
       block = block.last.major < range.last ? blocks_.after(block) : Block{}) {
    merge_records(block.payload, range, change, changes_.end(), each);
  }
  visit_added(change, changes_.end(), range.last, each);
}

std::vector<IdRange> RecordTable::partition(std::size_t bytes) const {
  std::vector<IdRange> ranges(1);
  std::size_t filled = 0;
  const auto weigh = [&](InstanceId last, std::string_view content) {
    filled += content.size();
    if (filled >= bytes && last < max_instance_id) {
      ranges.back().last = last;
      ranges.push_back({last + 1});
      filled = 0;
    }
  };
  auto change = changes_.begin();
  for (const SealedBlock& block : blocks_.all()) {
    visit_added(change, changes_.end(), block.key.last.major, weigh);
    if (block.key.last.major >= ranges.back().first) {
      weigh(block.key.last.major, block.bytes);
    }
  }
  visit_added(change, changes_.end(), max_instance_id, weigh);
  return ranges;
}

void RecordTable::write_changes(StoreWriter& writer) const {
  const Key table = blocks_.key({});
  rewrite_blocks(writer, table, changes_,
                 [&](std::string_view payload, bool is_last, auto& change, BlockBatch& out) {
                   RecordBlockWriter blocks(out, table);
                   const auto add = [&](InstanceId id, std::string_view record) {
                     blocks.add(id, record);
                   };
                   if (!payload.empty()) {
                     merge_records(payload, {}, change, changes_.end(), add);
                   }
                   if (is_last) {
                     visit_added(change, changes_.end(), max_instance_id, add);
                   }
                   blocks.flush();
                 });
}

void IndexTable::scan(const Triple& from, std::uint64_t last,
                      const std::function<bool(const Triple&)>& visit) const {
  const auto watched = blocks_.is_steady() ? nullptr : blocks_.watched(visit);
  const auto& each = watched ? watched : visit;
  const Triple to = Triple::last_of(last);
  auto change = changes_.lower_bound(from);
  for (Block block = blocks_.seek(from); block;
       block = block.last < to ? blocks_.after(block) : Block{}) {
    if (!merge_entries(block.payload, from, to, change, changes_.end(), each)) {
      return;
    }
  }
  visit_added(change, changes_.end(), to, each);
}

void IndexTable::collect(std::uint64_t major, std::vector<InstanceId>& ids) const {
  scan({major}, major, [&](const Triple& entry) {
    ids.push_back(entry.minor);
    return true;
  });
}

void IndexTable::write_changes(StoreWriter& writer) const {
  const Key table = blocks_.key({});
  const Triple end = Triple::last_of(UINT64_MAX);
  rewrite_blocks(writer, table, changes_,
                 [&](std::string_view payload, bool is_last, auto& change, BlockBatch& out) {
                   IndexBlockWriter blocks(out, table);
                   const auto add = [&](const Triple& entry) {
                     blocks.add(entry);
                     return true;
                   };
                   if (!payload.empty()) {
                     merge_entries(payload, {}, end, change, changes_.end(), add);
                   }
                   if (is_last) {
                     visit_added(change, changes_.end(), end, add);
                   }
                   blocks.flush();
                 });
}

} // namespace expressdb::detail
