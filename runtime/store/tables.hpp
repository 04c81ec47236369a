#pragma once

#include "runtime/store/block_table.hpp"
#include "runtime/store/changes.hpp"

#include <expressdb/runtime/model.hpp>

// A table is its stored blocks as seen through the changes that a transaction holds.
namespace expressdb::detail {

/// Takes the blocks of a batch, and leaves it empty.
using BlockSink = std::function<void(BlockBatch&)>;

class RecordTable {
public:
  RecordTable(SharedReader& reader, ModelNumber model) : blocks_(reader, model, Table::records) {}

  /// Empty if there is none.
  [[nodiscard]] std::string_view find(InstanceId id) const;
  void scan(IdRange range, const std::function<void(InstanceId, std::string_view)>& visit) const;
  [[nodiscard]] std::vector<IdRange> partition(std::size_t bytes) const;

  /// An empty record erases.
  void change(InstanceId id, std::string_view record);
  /// A record that is there, to be changed in place.
  [[nodiscard]] std::string& editable(InstanceId id);
  void note_growth(std::size_t added, std::size_t record_size);
  [[nodiscard]] const RecordChanges& changes() const { return changes_; }
  /// Of the changed records that are in memory, and of the largest of them.
  [[nodiscard]] std::size_t recent_bytes() const { return recent_bytes_; }
  [[nodiscard]] std::size_t largest() const { return largest_; }
  [[nodiscard]] std::uint64_t stored_bytes() const;
  void spill();

  void write_changes(StoreWriter& writer) const;
  /// Gives all its blocks afresh, for another model number.
  void write_whole(ModelNumber model, const BlockSink& sink) const;
  void forget() { blocks_.forget(); }
  void discard_changes() { changes_.clear(); }

private:
  BlockTable blocks_;
  RecordChanges changes_;
  std::size_t recent_bytes_ = 0;
  std::size_t largest_ = 0;
};

class IndexTable {
public:
  IndexTable(SharedReader& reader, ModelNumber model, Table table)
      : blocks_(reader, model, table) {}

  /// Visits the entries from `from` to the last with the `major` of `last`, while `visit` returns
  /// true.
  void scan(const Triple& from, std::uint64_t last,
            const std::function<bool(const Triple&)>& visit) const;
  /// Appends the `minor` of each entry with this `major`.
  void collect(std::uint64_t major, std::vector<InstanceId>& ids) const;

  void change(const Triple& entry, bool present) { changes_.entry(entry) = present; }
  [[nodiscard]] const IndexChanges& changes() const { return changes_; }
  void spill() { changes_.spill(); }

  void write_changes(StoreWriter& writer) const;
  void write_whole(ModelNumber model, const BlockSink& sink) const;
  void forget() { blocks_.forget(); }
  void discard_changes() { changes_.clear(); }

private:
  BlockTable blocks_;
  IndexChanges changes_;
};

} // namespace expressdb::detail
