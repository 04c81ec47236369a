#pragma once

#include "runtime/store/block_table.hpp"

#include <expressdb/runtime/model.hpp>

#include <map>

// A table is its stored blocks as seen through the changes that a transaction holds in memory.
namespace expressdb::detail {

class RecordTable {
public:
  RecordTable(SharedReader& reader, ModelNumber model) : blocks_(reader, model, Table::records) {}

  /// Empty if there is none.
  [[nodiscard]] std::string_view find(InstanceId id) const;
  void scan(IdRange range, const std::function<void(InstanceId, std::string_view)>& visit) const;
  [[nodiscard]] std::vector<IdRange> partition(std::size_t bytes) const;

  /// An empty record erases.
  void change(InstanceId id, std::string record) { changes_[id] = std::move(record); }
  [[nodiscard]] const std::map<InstanceId, std::string>& changes() const { return changes_; }
  void write_changes(StoreWriter& writer) const;
  void forget() { blocks_.forget(); }
  void discard_changes() { changes_.clear(); }

private:
  BlockTable blocks_;
  std::map<InstanceId, std::string> changes_;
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

  void change(const Triple& entry, bool present) { changes_[entry] = present; }
  [[nodiscard]] const std::map<Triple, bool>& changes() const { return changes_; }
  void write_changes(StoreWriter& writer) const;
  void forget() { blocks_.forget(); }
  void discard_changes() { changes_.clear(); }

private:
  BlockTable blocks_;
  std::map<Triple, bool> changes_;
};

} // namespace expressdb::detail
