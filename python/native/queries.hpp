#pragma once

#include "python/native/store.hpp"

namespace expressdb::python {

/// Compiled for one snapshot or transaction.
struct QueryHandle {
  HeldModel held;
  Query query;
};

} // namespace expressdb::python
