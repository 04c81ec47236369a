#pragma once

#include "runtime/edit/transfer.hpp"

namespace expressdb::detail {

/// The instances that come into a model.
struct Arrivals {
  Model model;
  /// Whether it is one of them.
  std::function<bool(InstanceId)> has;
  /// Those of an entity, sorted.
  std::function<std::vector<InstanceId>(EntityId)> of_entity;
  /// Of any instance of the model, as it would be stored but for its references.
  std::function<Record(InstanceId, ValueWriter&)> record;
  /// Those that came earlier.
  const IdMap& known;
};

struct Duplicates {
  /// From those that come to those that are there.
  IdMap same{};
  /// Likewise, for those that stay apart under another key.
  IdMap to_rename{};
};

/// Throws `InputError` if some differ and the policy is to refuse.
[[nodiscard]] Duplicates find_duplicates(Model into, const Arrivals& arrivals,
                                         const MergeRules& rules);

} // namespace expressdb::detail
