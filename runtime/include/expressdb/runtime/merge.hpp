#pragma once

#include <expressdb/core/value.hpp>

#include <cstdint>
#include <map>

namespace expressdb {

/// From the numbers of instances in one model to their numbers in another.
using IdMap = std::map<InstanceId, InstanceId>;

/// What becomes of two instances that have the same UNIQUE key, but differ. If they are equal in
/// all their values and all that they refer to, they become one in any case.
enum class OnDuplicate : std::uint8_t {
  refuse, ///< throws `InputError`, naming them, and changes nothing
  first,  ///< the one that was there stays, and takes over the references to the other
  last    ///< the one that comes takes its place
};

struct MergeReport {
  /// What was added to the numbers of the instances that came.
  InstanceId offset = 0;
  /// Those of them that became one with an instance that was there, and its number now.
  IdMap joined{};
  /// Those that were given another key, so that both could stay.
  std::uint64_t renamed = 0;
  /// The relationships that a joined instance lost, as it can have only one of their kind.
  std::uint64_t superseded = 0;
};

} // namespace expressdb
