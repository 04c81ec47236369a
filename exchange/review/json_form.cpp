#include "exchange/review/forms.hpp"
#include "report/json.hpp"

#include <algorithm>

namespace expressdb::reviewing {
namespace {

Json text_or_null(const std::string& text) {
  return text.empty() ? Json() : Json(text);
}

void write_findings_json(const std::vector<Finding>& findings, const Write& write) {
  write("[");
  for (const Finding& finding : findings) {
    write(&finding == findings.data() ? "\n" : ",\n");
    write(Json::object({{"kind", to_string(finding.kind)},
                        {"rule", finding.rule},
                        {"instance", finding.instance ? Json(*finding.instance) : Json()},
                        {"type", finding.instance ? Json(finding.type) : Json()},
                        {"line", finding.line != 0 ? Json(finding.line) : Json()},
                        {"message", finding.message},
                        {"rule_text", finding.rule_text},
                        {"known_as", text_or_null(finding.known_as)},
                        {"key", text_or_null(finding.key)},
                        {"practice", !finding.practice.empty()}})
              .text());
  }
  write("]");
}

Json counts_json(const std::map<std::string, std::uint64_t>& counts) {
  return Json::object({counts.begin(), counts.end()});
}

void write_review_json(const Review& review, const Write& write) {
  const ValidationReport& report = review.report;
  write("{\"valid\":" + Json(review.valid()).text() + ",\"findings\":");
  write_findings_json(report.findings, write);
  write(",\"not_evaluated\":");
  write_findings_json(report.not_evaluated, write);
  std::map<std::string, std::uint64_t> by_rule;
  std::map<std::string, std::map<std::string, std::uint64_t>> by_option;
  std::map<std::string, std::string> reasons;
  for (const Finding& finding : report.findings) {
    if (!finding.practice.empty()) {
      reasons.try_emplace(finding.rule, finding.practice);
    }
  }
  for (const SetAside& each : review.set_aside) {
    if (!each.reason.empty()) {
      reasons.try_emplace(each.rule, each.reason);
    }
    by_rule[each.rule] += each.count;
    by_option[each.by][each.rule] += each.count;
  }
  std::vector<std::pair<std::string, Json>> options;
  for (const auto& [option, counts] : by_option) {
    options.emplace_back(option, counts_json(counts));
  }
  std::vector<std::pair<std::string, Json>> rest{
      {"omitted_findings", counts_json(report.omitted_findings)},
      {"omitted_not_evaluated", counts_json(report.omitted_not_evaluated)},
      {"set_aside", counts_json(by_rule)},
      {"set_aside_by", Json::object(options)},
      {"practice_reasons", Json::object({reasons.begin(), reasons.end()})},
      {"source", review.source},
      {"schema", text_or_null(review.schema)},
      {"instances", review.schema.empty() ? Json() : Json(review.instances)}};
  if (!report.profile.empty()) {
    std::vector<Json> times;
    for (const RuleTime& time : report.profile) {
      times.push_back(Json::object(
          {{"rule", time.rule}, {"evaluations", time.evaluations}, {"seconds", time.seconds}}));
    }
    rest.emplace_back("profile", Json::array(times));
  }
  for (const auto& [name, value] : rest) {
    write("," + Json(name).text() + ":" + value.text());
  }
  write("}");
}

} // namespace

void write_json(std::span<const Review> reviews, const Write& write) {
  if (reviews.size() == 1) {
    write_review_json(reviews.front(), write);
    write("\n");
    return;
  }
  write("{\"valid\":" + Json(std::ranges::all_of(reviews, &Review::valid)).text() + ",\"files\":[");
  for (const Review& review : reviews) {
    write(&review == reviews.data() ? "\n" : ",\n");
    write_review_json(review, write);
  }
  write("]}\n");
}

} // namespace expressdb::reviewing
