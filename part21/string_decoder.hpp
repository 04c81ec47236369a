#pragma once

#include "part21/deviation.hpp"

namespace expressdb::part21 {

/// Decodes the string that starts behind an opening quote into `out`, as UTF-8. Returns the place
/// behind its closing quote, or null if the text ends first.
const char* decode_string(const char* start, const char* end, const FileEncoding& encoding,
                          std::string& out, std::vector<DeviationAt>& deviations);

/// The same place, for a string whose text is not needed.
[[nodiscard]] const char* string_end(const char* start, const char* end);

} // namespace expressdb::part21
