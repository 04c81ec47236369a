#pragma once

#include <expressdb/ids/report.hpp>

// What the forms of a report share.
namespace expressdb::ids {

/// `2 of 5 specifications passed`.
[[nodiscard]] std::string verdict_of(const Report& result);
/// `3 elements apply, 1 fails`.
[[nodiscard]] std::string counts_of(const SpecificationResult& specification);
[[nodiscard]] std::string line_for(const Element& element, const Failure& failure);

/// The failures by a key of theirs, the groups in the order of their first failures.
using FailureGroups = std::vector<std::pair<std::string_view, std::vector<const Failure*>>>;
[[nodiscard]] FailureGroups grouped(const std::vector<Failure>& failures,
                                    const std::function<std::string_view(const Failure&)>& key);
/// By what was found, the largest group first.
[[nodiscard]] FailureGroups grouped_by_finding(const std::vector<Failure>& failures);

} // namespace expressdb::ids
