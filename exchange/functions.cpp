#include "standards/ifc/query_functions.hpp"
#include "standards/step/query_functions.hpp"

#include <expressdb/exchange/functions.hpp>

namespace expressdb {

std::vector<QueryFunction> standard_functions(Model model) {
  std::vector<QueryFunction> functions = ifc::query_functions(model);
  return functions.empty() ? step::query_functions(model) : functions;
}

} // namespace expressdb
