#pragma once

#include <expressdb/runtime/query.hpp>

namespace expressdb::ifc {

/// None unless the model is IFC.
[[nodiscard]] std::vector<QueryFunction> query_functions(Model model);

} // namespace expressdb::ifc
