#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

namespace expressdb::interaction {

using Moment = std::chrono::sys_time<std::chrono::milliseconds>;

/// Of an xsd:dateTime or xsd:date. No zone means UTC.
[[nodiscard]] std::optional<Moment> parse_moment(std::string_view text);
/// Of a name such as `20250301_0930` or `2025-03-01`.
[[nodiscard]] std::optional<Moment> moment_in_name(std::string_view name);

/// `20250301_093000`
[[nodiscard]] std::string compact_text(Moment moment);
/// `2025-03-01T09:30:00Z`
[[nodiscard]] std::string timestamp_of(Moment moment);

} // namespace expressdb::interaction
