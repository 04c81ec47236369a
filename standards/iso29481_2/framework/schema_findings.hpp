#pragma once

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/runtime/model.hpp>

namespace expressdb::interaction {

/// Where a framework breaks its schema, with what the reader said of its file.
[[nodiscard]] std::vector<Diagnostic> schema_findings(Model framework,
                                                      const Diagnostics* reader_diagnostics);

} // namespace expressdb::interaction
