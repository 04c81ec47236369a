#include "runtime/store/tables.hpp"

#include "runtime/store/index_block.hpp"
#include "runtime/store/record_block.hpp"

#include <algorithm>

namespace expressdb::detail {
namespace {

constexpr std::size_t whole_batch_size = std::size_t{1} << 20;

Triple position_of(InstanceId id) {
  return {id};
}
Triple position_of(const Triple& entry) {
  return entry;
}

/// Visits what the changes before `limit` add, and passes them. False if `visit` said so.
template <class Visit>
bool visit_added(IndexChanges::Cursor& change, const Triple& limit, const Visit& visit) {
  for (; change && change->key < limit; change.advance()) {
    if (change->value && !visit(change->key)) {
      return false;
    }
  }
  return true;
}

/// Visits a block's entries from `first` to `last`, and the changes up to the last of them.
template <class Visit>
bool merge_entries(std::string_view payload, const Triple& first, const Triple& last,
                   IndexChanges::Cursor& change, const Visit& visit) {
  for (IndexCursor cursor(payload, first); !cursor.at_end() && cursor.entry() <= last;
       cursor.advance()) {
    if (!visit_added(change, cursor.entry(), visit)) {
      return false;
    }
    bool stays = true;
    if (change && change->key == cursor.entry()) {
      stays = change->value;
      change.advance();
    }
    if (stays && !visit(cursor.entry())) {
      return false;
    }
  }
  return true;
}

/// Returns whether `last` itself was changed.
template <class Visit>
bool visit_added(RecordChanges::Cursor& change, InstanceId last, const Visit& visit) {
  bool has_last = false;
  for (; change && change->key <= last; change.advance()) {
    has_last = change->key == last;
    if (!change->value.empty()) {
      visit(change->key, change->value);
    }
  }
  return has_last;
}

template <class Visit>
void merge_records(std::string_view payload, IdRange range, RecordChanges::Cursor& change,
                   const Visit& visit) {
  const RecordBlock block(payload);
  for (std::size_t index = block.lower_bound(range.first);
       index < block.size() && block.id(index) <= range.last; ++index) {
    if (const InstanceId id = block.id(index); !visit_added(change, id, visit)) {
      visit(id, block.record(index));
    }
  }
}

/// Replaces each block that has changes by what `rewrite` makes of its payload, which is empty in
/// an empty table. The last block takes all the changes beyond it too.
template <class TableChanges, class Rewrite>
void rewrite_blocks(StoreWriter& writer, const Key& table, const TableChanges& changes,
                    const Rewrite& rewrite) {
  BlockBatch replacement;
  for (auto change = changes.from({}); change;) {
    std::optional<SealedBlock> block =
        writer.seek({table.model, table.table, position_of(change->key)});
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
    if (const std::optional<std::string_view> changed = changes_.find(id)) {
      return *changed;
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
  auto change = changes_.from(range.first);
  for (Block block = blocks_.seek({range.first}); block;
       block = block.last.major < range.last ? blocks_.after(block) : Block{}) {
    merge_records(block.payload, range, change, each);
  }
  visit_added(change, range.last, each);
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
  auto change = changes_.from(0);
  for (const SealedBlock& block : blocks_.all()) {
    visit_added(change, block.key.last.major, weigh);
    if (block.key.last.major >= ranges.back().first) {
      weigh(block.key.last.major, block.bytes);
    }
  }
  visit_added(change, max_instance_id, weigh);
  return ranges;
}

void RecordTable::change(InstanceId id, std::string_view record) {
  if (!recent_.arena) {
    recent_.arena = std::make_unique<std::pmr::monotonic_buffer_resource>();
  }
  char* const copy = static_cast<char*>(recent_.arena->allocate(record.size() + 1, 1));
  std::ranges::copy(record, copy);
  changes_.set(id, {copy, record.size()});
  recent_.bytes += record.size();
  recent_.largest = std::max(recent_.largest, record.size());
}

void RecordTable::edit(InstanceId id, const std::function<void(std::string&)>& edit) {
  std::string& record = recent_.edited[id];
  const std::size_t held = record.capacity();
  if (const std::string_view present = find(id); present.data() != record.data()) {
    record = present;
  }
  edit(record);
  changes_.set(id, record);
  recent_.bytes += record.capacity() - held;
  recent_.largest = std::max(recent_.largest, record.size());
}

void RecordTable::discard_changes() {
  changes_.clear();
  recent_ = {};
  spilled_ = {};
}

std::uint64_t RecordTable::stored_bytes() const {
  std::uint64_t bytes = 0;
  for (const SealedBlock& block : blocks_.all()) {
    bytes += block.bytes.size();
  }
  return bytes;
}

void RecordTable::spill() {
  changes_.spill();
  spilled_ = std::exchange(recent_, {});
}

void RecordTable::write_whole(ModelNumber model, const BlockSink& sink) const {
  BlockBatch batch;
  RecordBlockWriter blocks(batch, {model, Table::records});
  scan({}, [&](InstanceId id, std::string_view record) {
    blocks.add(id, record);
    if (batch.byte_count() >= whole_batch_size) {
      sink(batch);
    }
  });
  blocks.flush();
  sink(batch);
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
                     merge_records(payload, {}, change, add);
                   }
                   if (is_last) {
                     visit_added(change, max_instance_id, add);
                   }
                   blocks.flush();
                 });
}

void IndexTable::scan(const Triple& from, std::uint64_t last,
                      const std::function<bool(const Triple&)>& visit) const {
  const auto watched = blocks_.is_steady() ? nullptr : blocks_.watched(visit);
  const auto& each = watched ? watched : visit;
  const Triple to = Triple::last_of(last);
  auto change = changes_.from(from);
  for (Block block = blocks_.seek(from); block;
       block = block.last < to ? blocks_.after(block) : Block{}) {
    if (!merge_entries(block.payload, from, to, change, each)) {
      return;
    }
  }
  visit_added(change, to, each);
}

void IndexTable::collect(std::uint64_t major, std::vector<InstanceId>& ids) const {
  scan({major}, major, [&](const Triple& entry) {
    ids.push_back(entry.minor);
    return true;
  });
}

void IndexTable::write_whole(ModelNumber model, const BlockSink& sink) const {
  BlockBatch batch;
  IndexBlockWriter blocks(batch, {model, blocks_.key({}).table});
  scan({}, UINT64_MAX, [&](const Triple& entry) {
    if (batch.byte_count() >= whole_batch_size) {
      blocks.flush();
      sink(batch);
    }
    blocks.add(entry);
    return true;
  });
  blocks.flush();
  sink(batch);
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
                     merge_entries(payload, {}, end, change, add);
                   }
                   if (is_last) {
                     visit_added(change, end, add);
                   }
                   blocks.flush();
                 });
}

} // namespace expressdb::detail
