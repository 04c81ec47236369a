#pragma once

#include "runtime/edit/ties.hpp"

namespace expressdb::detail {

/// Erases instances, the referrers that cannot do without them, and what only they used. Returns
/// all that it erased, sorted. Throws `InputError`, having changed nothing, if one is not there.
std::vector<InstanceId> erase_tied(MutableModel model, std::span<const InstanceId> ids,
                                   const Ties& ties);

} // namespace expressdb::detail
