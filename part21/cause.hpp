#pragma once

#include "part21/scanner.hpp"

namespace expressdb::part21 {

/// The error for the statement at `start`. It names the cause and its place where the text shows
/// them, which may be well before the fault.
[[nodiscard]] Diagnostic describe(SyntaxFault fault, const Chunk& chunk, const char* start,
                                  const std::string& file);

} // namespace expressdb::part21
