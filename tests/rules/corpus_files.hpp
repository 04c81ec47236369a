#pragma once

#include "tests/rules/population.hpp"

#include <set>

namespace expressdb::test {

using ManifestRow = std::map<std::string, std::string>;

inline constexpr std::uintmax_t largest_small_file = 60'000;

[[nodiscard]] std::vector<ManifestRow> rows_of_kind(const std::set<std::string>& kinds);
[[nodiscard]] ValidationReport report_on(const ManifestRow& row, const ValidationOptions& options);

/// Tests that the files of so many bytes get the same findings with no optimisation. Returns their
/// number.
std::size_t compare_with_plain_evaluation(std::uintmax_t above, std::uintmax_t up_to);

} // namespace expressdb::test
