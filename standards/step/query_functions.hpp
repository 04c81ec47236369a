#pragma once

#include <expressdb/runtime/query.hpp>

namespace expressdb::step {

/// None unless the model's schema has assemblies. Each asks about a `product_definition`.
[[nodiscard]] std::vector<QueryFunction> query_functions(Model model);

} // namespace expressdb::step
