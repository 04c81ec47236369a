#pragma once

#include <expressdb/runtime/query.hpp>

namespace expressdb {

/// The query functions of the standard that the model follows, such as `property` and `storey` for
/// IFC; none for any other schema. They last as long as the model's handle.
[[nodiscard]] std::vector<QueryFunction> standard_functions(Model model);

} // namespace expressdb
