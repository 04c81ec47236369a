#pragma once

#include "runtime/store/block_table.hpp"
#include "runtime/store/changes.hpp"

#include <expressdb/runtime/model.hpp>

#include <memory_resource>
#include <unordered_map>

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
  /// Lets `edit` change a record that is there in place.
  void edit(InstanceId id, const std::function<void(std::string&)>& edit);
  [[nodiscard]] const RecordChanges& changes() const { return changes_; }
  /// The memory that the recent changes take, and the largest record among them.
  [[nodiscard]] std::size_t recent_bytes() const { return recent_.bytes + changes_.recent_bytes(); }
  [[nodiscard]] std::size_t largest() const { return recent_.largest; }
  [[nodiscard]] std::uint64_t stored_bytes() const;
  void spill();

  void write_changes(StoreWriter& writer) const;
  /// Gives all its blocks afresh, for another model number.
  void write_whole(ModelNumber model, const BlockSink& sink) const;
  void forget() { blocks_.forget(); }
  void discard_changes();

private:
  struct ChangedRecords {
    std::unique_ptr<std::pmr::monotonic_buffer_resource> arena;
    std::unordered_map<InstanceId, std::string> edited;
    std::size_t bytes = 0;
    std::size_t largest = 0;
  };

  BlockTable blocks_;
  RecordChanges changes_;
  ChangedRecords recent_;
  /// Kept for one more round, so that a record that is being changed stays where it is.
  ChangedRecords spilled_;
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

  void change(const Triple& entry, bool present) { changes_.set(entry, present); }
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
