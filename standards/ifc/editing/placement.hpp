#pragma once

#include <expressdb/runtime/model.hpp>

namespace expressdb::ifc {

/// Whether two geometric contexts have the same world coordinate system.
[[nodiscard]] bool have_one_origin(const Instance& context, const Instance& other);

/// If the instance is a local placement, makes those that are relative to it stay where they are
/// without it. Returns the axes that they no longer use.
std::vector<InstanceId> keep_dependent_placements(MutableInstance erased,
                                                  const std::function<bool(InstanceId)>& is_erased);

} // namespace expressdb::ifc
