#pragma once

#include "standards/iso29481_2/framework/definitions.hpp"

namespace expressdb::interaction {

/// With its flow traced, unless it has gaps. Throws `InputError` if the model is no framework.
[[nodiscard]] Framework read_framework(Model model);

} // namespace expressdb::interaction
