#pragma once

#include <expressdb/runtime/model.hpp>

#include <functional>
#include <string>
#include <vector>

namespace expressdb {

struct ChangedAttribute {
  /// With no schema, its position from 1.
  std::string name{};
  /// Each with the instance numbers of its own model.
  Value before{};
  Value after{};
};

struct ChangedInstance {
  Instance before;
  Instance after;
  /// Empty if only the entity differs.
  std::vector<ChangedAttribute> attributes{};
};

/// Each list is in the order of instance numbers.
struct Difference {
  Extent<Instance> removed{};
  Extent<Instance> added{};
  std::vector<ChangedInstance> changed{};

  [[nodiscard]] std::size_t size() const { return removed.size() + added.size() + changed.size(); }
  [[nodiscard]] bool empty() const { return size() == 0; }
};

struct DiffOptions {
  /// Picks the instances whose text id is their name. It pairs them before any key does, and one
  /// that differs is a change of the attribute `id`.
  std::function<bool(const Schema&, const Shape&)> is_named_by_id{};
};

/// Pairs the instances of two models by UNIQUE keys, then by content and connections, and gives
/// what differs. Instance numbers, the order within a SET or BAG, and headers do not count.
[[nodiscard]] Difference diff(Model before, Model after);
[[nodiscard]] Difference diff(Model before, Model after, const DiffOptions& options);

} // namespace expressdb
