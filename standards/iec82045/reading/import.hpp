#pragma once

#include <expressdb/iec82045/exchange.hpp>

namespace expressdb::documents {

/// Gives the warnings to the caller, or throws them if it is strict.
void pass_on(const Diagnostics& warnings, const ImportOptions& options);

} // namespace expressdb::documents
