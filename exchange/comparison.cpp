#include "standards/iso29481_2/instances/instances.hpp"

#include <expressdb/exchange/comparison.hpp>

namespace expressdb {

DiffOptions standard_diff_options() {
  return {.is_named_by_id = interaction::is_named_by_id};
}

} // namespace expressdb
