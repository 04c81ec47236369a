#pragma once

#include "standards/ifc/walker.hpp"

namespace expressdb::ifc {

/// A set as an object has it.
struct AttachedSet {
  Record set;
  std::string_view name;
  /// The properties that IFC2X3 lets a relationship put in place of the set's.
  ValueView overriding{};
};

/// Each once, and none of its type object's.
[[nodiscard]] std::vector<AttachedSet> own_sets(Walker& walker, const Record& object);

} // namespace expressdb::ifc
