#include "cli/common/report_printer.hpp"

#include "core/text/text.hpp"
#include "report/json.hpp"

#include <fmt/core.h>

namespace expressdb::cli {
namespace {

using OmittedCounts = std::map<std::string, std::uint64_t>;

constexpr std::size_t slowest_rules_shown = 20;

std::string finding_line(const Finding& finding) {
  std::vector<std::string> place;
  if (finding.line != 0) {
    place.push_back(fmt::format("line {}", finding.line));
  }
  if (finding.instance) {
    place.push_back(fmt::format("#{} {}", *finding.instance, finding.type));
  }
  place.push_back(finding.message);
  return "  " + printable(join(place, ": "));
}

/// Returns the number of findings, with those omitted.
std::uint64_t print_finding_groups(const std::vector<Finding>& findings,
                                   const OmittedCounts& omitted, bool were_evaluated,
                                   Console& console) {
  std::map<std::string_view, std::size_t> group_of_rule;
  std::vector<std::vector<const Finding*>> groups;
  for (const Finding& finding : findings) {
    const std::size_t group = group_of_rule.try_emplace(finding.rule, groups.size()).first->second;
    groups.resize(group_of_rule.size());
    groups[group].push_back(&finding);
  }
  std::uint64_t total = 0;
  for (const std::vector<const Finding*>& group : groups) {
    const Finding& first = *group.front();
    const std::uint64_t more = omitted.contains(first.rule) ? omitted.at(first.rule) : 0;
    total += group.size() + more;
    console.print_line(
        fmt::format("{} ({}): {}{}", printable(first.rule), to_string(first.kind),
                    were_evaluated ? "" : "not evaluated, ",
                    counted(group.size() + more, were_evaluated ? "finding" : "time")));
    if (!first.rule_text.empty()) {
      console.print_line("  rule: " + printable(abbreviated(first.rule_text, 500)));
    }
    for (const Finding* finding : group) {
      console.print_line(finding_line(*finding));
    }
    console.print_line(more == 0 ? "" : fmt::format("  and {} more\n", more));
  }
  return total;
}

void print_findings_json(const std::vector<Finding>& findings, Console& console) {
  console.print("[");
  for (const Finding& finding : findings) {
    console.print(&finding == findings.data() ? "\n" : ",\n");
    console.print(Json::object({{"kind", to_string(finding.kind)},
                                {"rule", finding.rule},
                                {"instance", finding.instance ? Json(*finding.instance) : Json()},
                                {"type", finding.instance ? Json(finding.type) : Json()},
                                {"line", finding.line != 0 ? Json(finding.line) : Json()},
                                {"message", finding.message},
                                {"rule_text", finding.rule_text}})
                      .text());
  }
  console.print("]");
}

std::string omitted_json(const OmittedCounts& omitted) {
  return Json::object({omitted.begin(), omitted.end()}).text();
}

} // namespace

void print_report(const ValidationReport& report, Model model, Console& console) {
  const std::uint64_t broken =
      print_finding_groups(report.findings, report.omitted_findings, true, console);
  const std::uint64_t unknown =
      print_finding_groups(report.not_evaluated, report.omitted_not_evaluated, false, console);
  if (!report.profile.empty()) {
    console.print_line(" seconds  evaluations  rule");
    for (std::size_t at = 0; at < std::min(report.profile.size(), slowest_rules_shown); ++at) {
      const RuleTime& time = report.profile[at];
      console.print_line(
          fmt::format("{:8.3f} {:12}  {}", time.seconds, time.evaluations, time.rule));
    }
    console.print_line();
  }
  console.print_line(fmt::format("{}: {}{} in {} of {}",
                                 report.valid() ? "valid"
                                 : broken != 0  ? "invalid"
                                                : "undecided",
                                 counted(broken, "finding"),
                                 unknown == 0 ? "" : fmt::format(" and {} not evaluated", unknown),
                                 counted(model.size(), "instance"), model.schema_name()));
}

void print_report_json(const ValidationReport& report, Console& console) {
  console.print("{\"valid\":" + Json(report.valid()).text() + ",\"findings\":");
  print_findings_json(report.findings, console);
  console.print(",\"not_evaluated\":");
  print_findings_json(report.not_evaluated, console);
  console.print(",\"omitted_findings\":" + omitted_json(report.omitted_findings) +
                ",\"omitted_not_evaluated\":" + omitted_json(report.omitted_not_evaluated));
  if (!report.profile.empty()) {
    std::vector<Json> times;
    for (const RuleTime& time : report.profile) {
      times.push_back(Json::object(
          {{"rule", time.rule}, {"evaluations", time.evaluations}, {"seconds", time.seconds}}));
    }
    console.print(",\"profile\":" + Json::array(times).text());
  }
  console.print_line("}");
}

} // namespace expressdb::cli
