#pragma once

#include <expressdb/core/schema.hpp>

namespace expressdb::reviewing {

/// Whether the pattern is the rule or its owner, in any letter case and with `*` for any text.
[[nodiscard]] bool names_rule(std::string_view pattern, std::string_view rule);

/// Those under which a model of the schema can get findings, apart from those of its file's syntax,
/// its header and unknown entities.
[[nodiscard]] std::vector<std::string> rule_names_of(const Schema& schema);

} // namespace expressdb::reviewing
