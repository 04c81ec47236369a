#include "core/text/text.hpp"

#include "standards/ids/report/summary.hpp"

#include <fmt/core.h>

namespace expressdb::ids {
namespace {

void add_requirement_text(const Report& result, const RequirementResult& requirement,
                          std::size_t limit, std::string& out) {
  out += fmt::format("  required: {}\n", requirement.required);
  if (!requirement.instructions.empty()) {
    out += fmt::format("  to mend: {}\n", printable(requirement.instructions));
  }
  const std::size_t shown = std::min(limit, requirement.failures.size());
  for (const Failure& failure : std::span(requirement.failures).first(shown)) {
    out += fmt::format("    {}\n", line_for(result.elements[failure.element], failure));
  }
  if (const std::size_t rest = requirement.failures.size() - shown; rest > 0) {
    out += fmt::format("    ({} not shown)\n", counted(rest, "failure"));
  }
}

} // namespace

std::string to_text(const Report& result, std::size_t limit) {
  std::string out;
  for (const SpecificationResult& specification : result.specifications) {
    out += fmt::format("{} {}: {}\n", specification.passed() ? "pass" : "FAIL",
                       printable(specification.name), counts_of(specification));
    if (specification.passed()) {
      continue;
    }
    out += fmt::format("  applies to: {}\n", specification.applies_to);
    if (!specification.problem.empty()) {
      out += fmt::format("  {}\n", specification.problem);
    }
    if (!specification.instructions.empty()) {
      out += fmt::format("  to mend: {}\n", printable(specification.instructions));
    }
    for (const RequirementResult& requirement : specification.requirements) {
      if (!requirement.failures.empty()) {
        add_requirement_text(result, requirement, limit, out);
      }
    }
  }
  out += verdict_of(result) + '\n';
  return out;
}

} // namespace expressdb::ids
