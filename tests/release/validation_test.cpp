#include "harness.hpp"

#include <expressdb/part21/part21.hpp>
#include <expressdb/runtime/validation.hpp>

namespace release {
BOOST_FIXTURE_TEST_SUITE(validation_test, Depot)

using namespace expressdb;

const Finding& finding_of(const ValidationReport& report, std::string_view rule) {
  const auto found = std::ranges::find(report.findings, rule, &Finding::rule);
  BOOST_REQUIRE_MESSAGE(found != report.findings.end(), rule);
  return *found;
}

BOOST_AUTO_TEST_CASE(each_kind_is_found) {
  CHECK(validate(model).valid());
  Diagnostics of_reader;
  const Model faulty = part21::read(transaction, "faulty", "faulty.stp",
                                    {.schema = model.schema(), .diagnostics = &of_reader});
  const ValidationReport report = validate(faulty, {.reader_diagnostics = &of_reader});
  CHECK(!report.valid() && report.not_evaluated.empty() && report.omitted_findings.empty() &&
        report.profile.empty());
  HAS_TYPE(to_string(FindingKind::where), std::string_view);
  const auto is = [&](const char* rule, FindingKind kind, const char* name) {
    return finding_of(report, rule).kind == kind && to_string(kind) == name;
  };
  CHECK(is("syntax-real", FindingKind::syntax, "syntax"));
  CHECK(is("FILE_NAME.name", FindingKind::header, "header"));
  CHECK(is("item.code", FindingKind::structure, "structure"));
  CHECK(is("cover.closes", FindingKind::inverse, "inverse"));
  CHECK(is("item.one_code", FindingKind::unique, "unique"));
  CHECK(is("part.light", FindingKind::where, "where"));
  CHECK(is("few_crates.at_most_two", FindingKind::global, "global"));

  const Finding light = finding_of(report, "part.light");
  CHECK(light.instance == 1 && light.type == "part" && light.line == 8);
  CHECK(light.rule_text == "weight < heaviest" && contains(light.message, "200"));
  CHECK(contains(to_string(light), "#1") && contains(to_string(light), "part.light"));
}

BOOST_AUTO_TEST_CASE(options_narrow_the_work) {
  double done = -1;
  const ValidationReport report = validate(load("faulty.stp", "depot.exp"),
                                           {.kinds = {FindingKind::where},
                                            .limit_per_rule = 1,
                                            .profile = true,
                                            .progress = [&](double fraction) { done = fraction; }});
  CHECK(report.findings.size() == 1 && report.omitted_findings.at("part.light") == 1);
  const auto time = std::ranges::find(report.profile, "part.light", &RuleTime::rule);
  CHECK(time != report.profile.end() && time->evaluations == 4 && time->seconds >= 0);
  CHECK(done >= 0 && done <= 1);
}

BOOST_AUTO_TEST_CASE(long_rules_spend_their_budget) {
  const ValidationReport report =
      validate(load("counting.stp", "counting.exp"), {.limit_per_rule = 1, .step_budget = 100});
  CHECK(!report.valid() && report.findings.empty());
  CHECK(report.not_evaluated.at(0).rule == "turn.ends" &&
        report.omitted_not_evaluated.at("turn.ends") == 1);
  CHECK(validate(transaction.model("counting")).valid());
}

BOOST_AUTO_TEST_CASE(commits_are_validated) {
  static_assert(std::derived_from<ValidationError, InputError>);
  validate_on_commit(transaction);
  transaction.commit();

  Transaction later = database.write();
  later.model().at(1).set("weight", 200.0);
  const ValidationReport changes = validate_changes(later.model());
  CHECK(changes.findings.size() == 1 && ValidationError(changes).report().findings.size() == 1);
  CHECK(validate_changes(later.model(), {.kinds = {FindingKind::unique}}).valid());
  validate_on_commit(later, {.kinds = {FindingKind::where}});
  try {
    later.commit();
    BOOST_ERROR("the commit went through");
  } catch (const ValidationError& error) {
    HAS_TYPE(error.report(), const ValidationReport&);
    CHECK(finding_of(error.report(), "part.light").instance == 1);
  }
  CHECK(database.read().model().at(1).get("weight") == 2.5);
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace release
