#pragma once

#include "standards/iso29481_2/framework/definitions.hpp"

namespace expressdb::interaction {

/// Fills what follows from `previous`.
void trace_flow(Framework& framework);

/// Whether the receiver of `previous` is the one to send the follower.
[[nodiscard]] bool takes_turn(const Step& previous, Follower follower);
/// Whether the sender of `previous` is, and so would send twice in a row.
[[nodiscard]] bool keeps_turn(const Step& previous, Follower follower);
/// Whether it is sent by a party that may go on after `previous`.
[[nodiscard]] bool may_follow(const Step& previous, Follower follower);

} // namespace expressdb::interaction
