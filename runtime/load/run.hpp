#pragma once

#include "runtime/load/loader.hpp"
#include "runtime/model/type_check.hpp"
#include "runtime/store/key.hpp"

// A run is one batch, sorted: its records, and its entries for each index.
namespace expressdb::detail {

/// Reads what `RunBuilder` wrote.
class Run {
public:
  explicit Run(std::string_view bytes);

  [[nodiscard]] std::size_t size() const { return count_; }
  [[nodiscard]] InstanceId id(std::size_t index) const {
    return has_short_ids_ ? load<std::uint32_t>(ids_ + (index * sizeof(std::uint32_t)))
                          : load<InstanceId>(ids_ + (index * sizeof(InstanceId)));
  }
  /// Where a record starts among the records; `size()` gives their end.
  [[nodiscard]] std::size_t offset(std::size_t index) const {
    return load<std::uint32_t>(offsets_ + (index * sizeof(std::uint32_t)));
  }
  [[nodiscard]] std::string_view record(std::size_t index) const {
    return {records_ + offset(index), offset(index + 1) - offset(index)};
  }
  [[nodiscard]] std::size_t lower_bound(InstanceId wanted) const;
  /// For an `IndexCursor`.
  [[nodiscard]] std::string_view entries(Table table) const { return indexes_.of(table); }

private:
  std::size_t count_;
  bool has_short_ids_;
  const char* ids_;
  const char* offsets_;
  const char* records_;
  PerIndex<std::string_view> indexes_{};
};

/// What all the batches of an import are checked against.
struct RunContext {
  const Schema* schema = nullptr;
  /// Null without a schema.
  const TypeCheck* types = nullptr;
  std::vector<AttributeId> indexed;
  std::string file;
};

/// Makes runs of batches, keeping its buffers from one to the next.
class RunBuilder {
public:
  void build(const RunContext& context, const std::vector<Batch::Entry>& entries,
             std::string_view values);

  [[nodiscard]] std::string_view bytes() const { return out_.view(); }
  /// By shape.
  [[nodiscard]] const std::vector<std::uint32_t>& counts() const { return counts_; }
  [[nodiscard]] const Diagnostics& warnings() const { return warnings_; }

private:
  /// An index entry, with its instance as a position in the run.
  struct Item {
    std::uint64_t major;
    std::uint32_t instance;
    std::uint32_t tag;
  };
  struct SlotPlan {
    TypeId type = no_id;
    AttributeId indexed = no_id;
    /// Whether the type takes any list of these, as most values are.
    bool takes_references = false;
    bool takes_reals = false;
  };

  void sort_stably(std::vector<Item>& items);
  const std::vector<SlotPlan>& plan_of(const RunContext& context, const Shape& shape);
  /// Notes the references in a list. False, with none noted, unless its type plainly takes it.
  bool examine_plain_list(const SlotPlan& slot, std::string_view list, Item reference);
  void examine(const RunContext& context, const Record& record, std::uint32_t instance);
  void write_index(std::vector<Item>& items);

  ByteBuffer out_;
  std::vector<Item> order_;
  std::vector<Item> sorting_;
  PerIndex<std::vector<Item>> items_;
  std::vector<std::optional<std::vector<SlotPlan>>> plans_;
  std::vector<std::uint32_t> counts_;
  Diagnostics warnings_;
};

} // namespace expressdb::detail
