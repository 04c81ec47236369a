#pragma once

#include <expressdb/core/schema.hpp>

#include <functional>

namespace expressdb::ifc {

/// For `ReadOptions::skips`: shapes and placements, which are most of a file, and on which
/// properties and structure do not depend. It spares the entity `wanted` and its subtypes.
[[nodiscard]] std::function<bool(const Schema&, EntityId)> geometry_except(std::string wanted);

} // namespace expressdb::ifc
