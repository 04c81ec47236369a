#pragma once

#include <expressdb/ids/requirements.hpp>

// Requirements in a modeller's words. Each text is one line of bounded length.
namespace expressdb::ids {

[[nodiscard]] std::string in_quotes(std::string_view text);
/// With "and 3 more" for what is beyond the first `most`.
[[nodiscard]] std::string listed(std::vector<std::string> texts, std::string_view separator,
                                 std::size_t most = 12);

/// `'A' or 'B'`, `at least 0.9`.
[[nodiscard]] std::string describe(const Constraint& constraint);
/// `property Pset_WallCommon.FireRating: 'REI 60'`, `no material`.
[[nodiscard]] std::string describe(const Facet& facet);
/// `IFCWALL with material: 'Brick'`.
[[nodiscard]] std::string describe(const std::vector<Facet>& applicability);

} // namespace expressdb::ids
