#include "standards/ids/report/summary.hpp"

#include "core/text/text.hpp"
#include "standards/ids/document/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

namespace expressdb::ids {

bool Report::passed() const {
  return std::ranges::all_of(specifications, &SpecificationResult::passed) &&
         std::ranges::count(diagnostics, Severity::error, &Diagnostic::severity) == 0;
}

std::string verdict_of(const Report& result) {
  const std::size_t all = result.specifications.size();
  const std::size_t passed =
      std::ranges::count_if(result.specifications, &SpecificationResult::passed);
  return fmt::format("{} of {} passed", passed, counted(all, "specification"));
}

std::string counts_of(const SpecificationResult& specification) {
  return fmt::format("{} {}, {} {}", counted(specification.applicable, "element"),
                     specification.applicable == 1 ? "applies" : "apply", specification.failed,
                     specification.failed == 1 ? "fails" : "fail");
}

std::string line_for(const Element& element, const Failure& failure) {
  return fmt::format("#{} {}{}{}{}: found {}", element.id, element.type,
                     element.name.empty() ? "" : ' ' + in_quotes(element.name),
                     element.global_id.empty() ? "" : ' ' + printable(element.global_id),
                     element.storey.empty() ? "" : " in " + in_quotes(element.storey),
                     failure.found);
}

FailureGroups grouped(const std::vector<Failure>& failures,
                      const std::function<std::string_view(const Failure&)>& key) {
  FailureGroups groups;
  std::unordered_map<std::string_view, std::size_t> positions;
  for (const Failure& failure : failures) {
    const auto [entry, is_new] = positions.try_emplace(key(failure), groups.size());
    if (is_new) {
      groups.push_back({entry->first, {}});
    }
    groups[entry->second].second.push_back(&failure);
  }
  return groups;
}

FailureGroups grouped_by_finding(const std::vector<Failure>& failures) {
  FailureGroups groups =
      grouped(failures, [](const Failure& failure) { return std::string_view(failure.found); });
  std::ranges::stable_sort(groups, std::greater(),
                           [](const auto& group) { return group.second.size(); });
  return groups;
}

} // namespace expressdb::ids
