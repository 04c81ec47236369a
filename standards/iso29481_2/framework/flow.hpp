#pragma once

#include "standards/iso29481_2/framework/definitions.hpp"

namespace expressdb::interaction {

/// Fills what follows from `previous`.
void trace_flow(Framework& framework);

/// Whether the receiver of `previous` is the one to send the follower.
[[nodiscard]] bool takes_turn(const Step& previous, Follower follower);

} // namespace expressdb::interaction
