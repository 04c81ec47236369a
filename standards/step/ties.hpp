#pragma once

#include "runtime/edit/ties.hpp"

namespace expressdb::step {

/// What belongs to a part, and to its shape.
[[nodiscard]] detail::Ties ties_of(const Schema& schema);

} // namespace expressdb::step
