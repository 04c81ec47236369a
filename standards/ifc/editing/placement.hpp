#pragma once

#include <expressdb/runtime/model.hpp>

namespace expressdb::ifc {

/// If the instance is a local placement, makes those that are relative to it stay where they are
/// without it. Returns the axes that they no longer use.
std::vector<InstanceId> keep_dependent_placements(MutableInstance erased,
                                                  const std::function<bool(InstanceId)>& is_erased);

} // namespace expressdb::ifc
