#include "tests/rules/corpus_files.hpp"

#include <sstream>

namespace expressdb::test {
BOOST_AUTO_TEST_SUITE(corpus_test)

BOOST_AUTO_TEST_CASE(where_verdicts_hold_for_the_stated_rules) {
  for (const ManifestRow& row : rows_of_kind({"rules-where"})) {
    BOOST_TEST_INFO_SCOPE(row.at("path"));
    // EXPRESS compares strings with their case, so 'CENTER' is not among the alignments.
    const std::string expected = row.at("path").find("CENTER-uppercase") != std::string::npos
                                     ? "fail:IfcBoxAlignment.WR1"
                                     : row.at("expect");
    const std::string verdicts =
        verdicts_of(report_on(row, {.kinds = {FindingKind::where, FindingKind::global}}));
    BOOST_TEST(verdicts.find('?') == std::string::npos);
    if (expected == "pass") {
      BOOST_TEST(verdicts == "");
      continue;
    }
    std::istringstream rules(expected.substr(expected.find(':') + 1));
    for (std::string rule; std::getline(rules, rule, ',');) {
      BOOST_TEST(contains(verdicts, rule));
    }
  }
}

BOOST_AUTO_TEST_CASE(structure_verdicts_hold_for_the_stated_reasons) {
  const std::map<std::string, std::string> signs{
      {"fail:attribute count", "in place of"},
      {"fail:use of * (derived marker)", "derived"},
      {"fail:IfcRoot.UR1", "IfcRoot.UR1"},
      {"fail:INVERSE IfcGroup.IsGroupedBy cardinality", "IfcGroup.IsGroupedBy"},
      {"fail:header attribute type", "FILE_NAME."},
      {"fail:simple type in SELECT", "expected IfcValue"},
      {"fail:required attribute unset (strict mode only)", "is required"},
      {"fail:array bounds", "must have exactly 2"}};
  for (const ManifestRow& row : rows_of_kind({"rules-structure", "rules-stepcode"})) {
    BOOST_TEST_INFO_SCOPE(row.at("path"));
    std::string findings;
    for (const Finding& finding :
         report_on(row, {.kinds = {FindingKind::header, FindingKind::structure,
                                   FindingKind::inverse, FindingKind::unique}})
             .findings) {
      findings += to_string(finding) + "\n";
    }
    if (row.at("expect") == "pass") {
      BOOST_TEST(findings == "");
    } else if (!row.at("expect").empty()) {
      BOOST_TEST(contains(findings, signs.at(row.at("expect"))));
    }
  }
}

BOOST_AUTO_TEST_CASE(every_rule_is_evaluated_on_real_files) {
  for (const ManifestRow& row : rows_of_kind({"p21-ifc", "p21-ifczip", "p21-step"})) {
    BOOST_TEST_INFO_SCOPE(row.at("path"));
    for (const Finding& finding : report_on(row, {.limit_per_rule = 1}).not_evaluated) {
      BOOST_ERROR(to_string(finding));
    }
  }
}

BOOST_AUTO_TEST_CASE(optimisations_change_no_finding_on_small_files) {
  BOOST_TEST(compare_with_plain_evaluation(0, largest_small_file) > 150U);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
