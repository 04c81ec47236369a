#include "tests/rules/population.hpp"

#include <fmt/core.h>

#include <random>
#include <set>

namespace expressdb::test {
namespace {

std::string offenders_under(const std::string& rest_of_rule) {
  const Population population("ENTITY e; n : INTEGER; END_ENTITY; RULE r FOR (e);" + rest_of_rule +
                                  "; END_RULE;",
                              "#1=E(-1);#2=E(0);#3=E(-3);#4=E(4);");
  BOOST_TEST(population.verdicts() == population.verdicts({.optimise = false}));
  return population.verdicts();
}

std::string verdicts_on_derived(const std::string& declaration) {
  return Population("TYPE code = STRING(2); END_TYPE; TYPE pick = SELECT (code); END_TYPE;"
                    "FUNCTION coded (s : STRING) : code; RETURN (s); END_FUNCTION;"
                    "FUNCTION two (n : INTEGER) : LIST OF INTEGER; RETURN ([n, n]); END_FUNCTION;"
                    "FUNCTION first_two : ARRAY OF INTEGER; LOCAL a : ARRAY [0:1] OF INTEGER := "
                    "[1, 2]; END_LOCAL;"
                    "RETURN (a); END_FUNCTION;"
                    "ENTITY e; n : INTEGER; s : STRING; DERIVE d : " +
                        declaration + "; END_ENTITY;",
                    "#1=E(3,'abc');")
      .verdicts();
}

constexpr const char* firm_schema = R"(
  ENTITY person; age : INTEGER; INVERSE teams : SET OF team FOR members; END_ENTITY;
  ENTITY team; members : SET OF person; END_ENTITY;
  TYPE unit = SELECT (team); END_TYPE;
  ENTITY site; crew : unit; DERIVE youngest : INTEGER := least_age(crew); END_ENTITY;
  ENTITY firm; seat : site; WHERE adults : seat.youngest >= 18; END_ENTITY;
  ENTITY badge; holder : person;
  WHERE mates : SIZEOF(QUERY(t <* holder.teams | least_age(t) < 16)) = 0; END_ENTITY;
  ENTITY permit; place : site; DERIVE class : INTEGER := place.youngest; UNIQUE one_class : class; END_ENTITY;
  ENTITY twins; left, right : site; WHERE differ : (left :=: right) OR (left <> right); END_ENTITY;
  ENTITY holding; owns : firm; END_ENTITY;
  FUNCTION least_age (t : team) : INTEGER; LOCAL least : INTEGER := 99; END_LOCAL;
    REPEAT i := 1 TO SIZEOF(t.members);
      IF t.members[i].age < least THEN least := t.members[i].age; END_IF;
    END_REPEAT; RETURN (least);
  END_FUNCTION;
  RULE each_holding FOR (holding);
  WHERE swept : SIZEOF(QUERY(h <* holding | h.owns.seat.youngest = 20)) = 0;
    whole : SIZEOF(QUERY(h <* holding | h.owns.seat.youngest = 21)) < 1;
  END_RULE;)";

std::set<std::string> verdict_set(const ValidationReport& report) {
  std::set<std::string> verdicts;
  for (const Finding& finding : report.findings) {
    verdicts.insert(fmt::format("{}#{}", finding.rule, finding.instance.value_or(0)));
  }
  return verdicts;
}

} // namespace

BOOST_AUTO_TEST_SUITE(findings_test)

BOOST_AUTO_TEST_CASE(a_global_rule_names_its_offenders) {
  for (const char* form :
       {"WHERE w : SIZEOF(QUERY(x <* e | x.n < 0)) = 0",
        "WHERE w : 1 > SIZEOF(QUERY(x <* e | x.n < 0))",
        "WHERE w : NOT (SIZEOF(QUERY(x <* e | x.n < 0)) >= 1)",
        "WHERE w : QUERY(x <* e | x.n < 0) = []",
        "WHERE w : SIZEOF(QUERY(x <* e | x.n >= 0)) = SIZEOF(e)",
        "WHERE w : SIZEOF(QUERY(x <* e | x.n < 0)) <= 1",
        "WHERE w : (QUERY(x <* e | x.n = -3) = []) AND (SIZEOF(QUERY(x <* e | x.n = -1)) = 0)",
        "WHERE w : SIZEOF(QUERY(x <* e | x.n = -3)) + SIZEOF(QUERY(x <* e | x.n < 0)) = 0",
        "LOCAL bad : SET OF e := QUERY(x <* e | x.n < 0); END_LOCAL; WHERE w : SIZEOF(bad) = 0"}) {
    BOOST_TEST(offenders_under(form) == "r.w#1 r.w#3", form);
  }
  BOOST_TEST(offenders_under("WHERE w : SIZEOF(QUERY(x <* e | x.n < 0)) >= 3") == "r.w");
  BOOST_TEST(offenders_under("WHERE w : SIZEOF(QUERY(x <* e | x.n < 0)) = 3") == "r.w");
}

BOOST_AUTO_TEST_CASE(offenders_of_a_large_model_come_in_order_with_lines) {
  std::string instances;
  for (int id = 1; id <= 9000; ++id) {
    instances += fmt::format("#{}=E({});\n", id, id % 1000);
  }
  const Population population(R"(ENTITY e; n : INTEGER; WHERE own : n <> 999; END_ENTITY;
    FUNCTION spin (n : INTEGER) : BOOLEAN; REPEAT i := 1 TO 500; ; END_REPEAT; RETURN (n < 0); END_FUNCTION;
    RULE r FOR (e); WHERE late : SIZEOF(QUERY(x <* e | x.n = 7)) = 0;
      early : SIZEOF(QUERY(x <* e | x.n = 3)) = 0; slow : SIZEOF(QUERY(x <* e | spin(x.n))) = 0; END_RULE;)",
                              instances);
  const ValidationReport report =
      validate(population.model, {.limit_per_rule = 2, .step_budget = 1000});
  BOOST_TEST(verdicts_of(report) ==
             "e.own#999 e.own#1999 r.late#7 r.late#1007 r.early#3 r.early#1003 ?r.slow");
  BOOST_TEST(report.omitted_findings.at("r.late") == 7U);
  BOOST_TEST(report.omitted_not_evaluated.empty());
  BOOST_TEST(report.findings.at(2).line == 14U);
  BOOST_TEST(report.findings.at(2).message == "is FALSE with n = 7");
}

BOOST_AUTO_TEST_CASE(an_operation_with_no_result_is_mentioned_where_it_mattered) {
  const Population population(R"(
    FUNCTION f (n : INTEGER) : BOOLEAN; IF 1 / n > 0 THEN RETURN (TRUE); END_IF; RETURN (FALSE); END_FUNCTION;
    ENTITY e; n : INTEGER; WHERE inside : f(n); beside : f(n) AND (n > 0); END_ENTITY;
    RULE r FOR (e); WHERE w : SIZEOF(QUERY(x <* e | NOT f(x.n))) = 0; END_RULE;)",
                              "#1=E(0);");
  const std::vector<Finding> findings = validate(population.model).findings;
  BOOST_REQUIRE(findings.size() == 3U);
  BOOST_TEST(contains(findings[0].message, "division by zero"));
  BOOST_TEST(!contains(findings[1].message, "division by zero"));
  BOOST_TEST(contains(findings[2].message, "division by zero"));
}

BOOST_AUTO_TEST_CASE(derived_values_keep_their_bounds_and_widths) {
  for (const auto& [good, bad] : std::vector<std::pair<const char*, const char*>>{
           {"LIST [2:2] OF INTEGER := two(n)", "LIST [3:?] OF INTEGER := two(n)"},
           {"LIST [1:n] OF INTEGER := [1 : n]", "LIST [1:n] OF INTEGER := [1 : n + 1]"},
           {"SET [2:2] OF INTEGER := [n, 1]", "SET [2:2] OF INTEGER := [n, 3]"},
           {"ARRAY [0:1] OF INTEGER := [n, n]", "ARRAY [0:2] OF INTEGER := [n, n]"},
           {"ARRAY [0:9] OF INTEGER := first_two", "ARRAY [0:0] OF INTEGER := first_two"},
           {"LIST OF UNIQUE INTEGER := [n, 1]", "LIST OF UNIQUE INTEGER := two(n)"},
           {"LIST OF LIST [1:2] OF INTEGER := [[n]]", "LIST OF LIST [1:2] OF INTEGER := [[n], []]"},
           {"STRING(n) FIXED := s", "STRING(4) FIXED := s"},
           {"BINARY(2) := %01", "BINARY(2) := %011"},
           {"LIST OF code := [s[1:2], ?]", "LIST OF code := [s]"},
           {"pick := coded('a')", "pick := coded(s)"}}) {
    BOOST_TEST(verdicts_on_derived(good) == "", good);
    BOOST_TEST(verdicts_on_derived(bad) == "e.d#1", bad);
  }
}

BOOST_AUTO_TEST_CASE(a_commit_is_checked_through_any_number_of_references) {
  Population firm(firm_schema,
                  "#1=PERSON(30);#2=PERSON(40);#3=TEAM((#1,#2));#4=SITE(#3);#5=FIRM(#4);"
                  "#6=BADGE(#2);#7=HOLDING(#5);#8=PERMIT(#4);"
                  "#11=PERSON(10);#13=TEAM((#11));#14=SITE(#13);#15=FIRM(#14);#18=PERMIT(#14);");
  firm.transaction.commit();
  const auto verdicts_at_age = [&](int age) {
    Transaction editing = firm.database.write();
    editing.model().at(1).set("age", age);
    return verdicts_of(validate_changes(editing.model()));
  };
  // The older fault of #15 reads nothing that changes.
  BOOST_TEST(verdicts_at_age(31) == "");
  BOOST_TEST(verdicts_at_age(17) == "firm.adults#5");
  BOOST_TEST(verdicts_at_age(10) == "firm.adults#5 badge.mates#6 permit.one_class#18");
  BOOST_TEST(verdicts_at_age(20) == "each_holding.swept#7");
  BOOST_TEST(verdicts_at_age(21) == "each_holding.whole#7");
}

BOOST_AUTO_TEST_CASE(a_commit_sees_every_fault_that_it_brings) {
  std::mt19937 random(3);
  const auto any = [&](unsigned base) { return base + 1 + (random() % 6); };
  std::string instances;
  for (unsigned at = 1; at <= 6; ++at) {
    instances += fmt::format("#{}=PERSON({});#{}=TEAM((#{}));#{}=SITE(#{});", at, 20 + (at * 2),
                             10 + at, at, 20 + at, 10 + at);
    instances += fmt::format("#{}=FIRM(#{});#{}=BADGE(#{});#{}=HOLDING(#{});", 30 + at, 20 + at,
                             40 + at, at, 50 + at, 30 + at);
    instances += fmt::format("#{}=PERMIT(#{});#{}=TWINS(#{},#{});", 60 + at, 20 + at, 70 + at,
                             20 + at, 21 + (at % 6));
  }
  Population firm(firm_schema, instances);
  firm.transaction.commit();
  std::set<std::string> rules_seen;
  for (int round = 0; round < 150; ++round) {
    Transaction editing = firm.database.write();
    const MutableModel model = editing.model();
    const std::set<std::string> before = verdict_set(validate(model));
    if (const auto kind = random() % 5; kind < 3) {
      model.at(any(0)).set("age", static_cast<int>(15 + (random() % 10)));
    } else if (const InstanceId member = any(0); kind == 3) {
      model.at(any(10)).set("members", Value::list({model.at(member)}));
    } else {
      model.at(any(20)).set("crew", model.at(10 + member));
    }
    const std::set<std::string> seen = verdict_set(validate_changes(model));
    const std::set<std::string> after = verdict_set(validate(model));
    BOOST_TEST(std::ranges::includes(after, seen));
    for (const std::string& verdict : after) {
      if (!before.contains(verdict)) {
        BOOST_TEST(seen.contains(verdict), verdict << " in round " << round);
        rules_seen.insert(verdict.substr(0, verdict.find('#')));
      }
    }
    if (round % 3 == 0) {
      editing.commit();
    }
  }
  BOOST_TEST(rules_seen.size() == 6U);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
