#pragma once

#include <expressdb/runtime/model.hpp>

#include <string>

namespace release {

/// All that a model holds and that its indexes answer, as text.
[[nodiscard]] std::string content_of(expressdb::Model model);

} // namespace release
