#pragma once

#include <expressdb/runtime/query.hpp>

namespace expressdb {

/// Throws `InputError` if a column or an order could differ among the rows of one group, so that
/// any of them would have to be picked.
void require_settled_by_groups(const QueryDefinition& definition);

} // namespace expressdb
