#pragma once

#include <expressdb/report/rows.hpp>
#include <expressdb/runtime/model.hpp>

namespace expressdb {

/// Of a nested value, it makes only the spelling that will be written.
[[nodiscard]] report::Cell cell_of(ValueView typed, Model model, bool for_json);

} // namespace expressdb
