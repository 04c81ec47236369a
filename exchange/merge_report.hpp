#pragma once

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/runtime/merge.hpp>

namespace expressdb {

/// What a person should know of a merge. `source` names the model that was added.
[[nodiscard]] Diagnostics diagnostics_of(const MergeReport& report, const std::string& source);

} // namespace expressdb
