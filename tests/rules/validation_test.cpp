#include "tests/rules/population.hpp"

#include <fmt/core.h>

namespace expressdb::test {
namespace {

constexpr const char* typed_schema = R"(
  TYPE positive = REAL; WHERE above : SELF > 0; END_TYPE;
  TYPE small = positive; WHERE below : SELF < 10; END_TYPE;
  TYPE word = STRING; END_TYPE;
  TYPE colour = ENUMERATION OF (red, f); END_TYPE;
  TYPE choice = SELECT (small, word, tool); END_TYPE;
  TYPE not_word = choice; WHERE no_word : NOT ('S.WORD' IN TYPEOF(SELF)); END_TYPE;
  TYPE wider = SELECT (not_word, stone); END_TYPE;
  ENTITY tool; END_ENTITY;
  ENTITY stone; END_ENTITY;)";

/// The verdicts on `#3=E(value)` for an attribute `a` of the type.
std::string verdicts_on(const std::string& type, const std::string& value) {
  return Population(fmt::format("{} ENTITY e; a : {}; END_ENTITY;", typed_schema, type),
                    fmt::format("#1=TOOL();#2=STONE();#3=E({});", value))
      .verdicts();
}

constexpr const char* club_schema = R"(
  ENTITY person; name : STRING; age : INTEGER;
  INVERSE clubs : SET [0:1] OF club FOR members;
  UNIQUE one_name : name;
  WHERE born : age >= 0;
  END_ENTITY;
  ENTITY club; members : SET OF person;
  WHERE adults : SIZEOF(QUERY(m <* members | m.age < 18)) = 0;
  END_ENTITY;
  RULE few FOR (club); WHERE at_most_two : SIZEOF(club) <= 2; END_RULE;
  RULE some FOR (club); WHERE at_least_one : SIZEOF(club) >= 1; END_RULE;)";

struct Club : Population {
  Club() : Population(club_schema, "#1=PERSON('a',30);#2=PERSON('b',-1);#3=CLUB((#1));") {
    transaction.commit();
  }

  /// The verdicts that refuse a change; empty if it is stored.
  std::string commit(const std::function<void(MutableModel)>& change) const {
    Transaction editing = database.write();
    validate_on_commit(editing);
    change(editing.model());
    try {
      editing.commit();
      return {};
    } catch (const ValidationError& error) {
      return verdicts_of(error.report());
    }
  }
};

} // namespace

BOOST_AUTO_TEST_SUITE(validation_test)

BOOST_AUTO_TEST_CASE(values_must_fit_their_types) {
  for (const auto& [type, good, bad] : std::vector<std::array<const char*, 3>>{
           {"INTEGER", "1", "1."},
           {"REAL", "1", "'1'"},
           {"REAL", "1.", "-1.#IND"},
           {"BOOLEAN", ".T.", ".U."},
           {"STRING", "''", "$"},
           {"OPTIONAL STRING", "$", "*"},
           {"STRING(2)", "'\\X\\FC\\X\\FC'", "'abc'"},
           {"STRING(2) FIXED", "'ab'", "'a'"},
           {"BINARY(3)", "\"15\"", "\"05\""},
           {"colour", ".F.", ".BLUE."},
           {"tool", "#1", "#2"},
           {"tool", "#1", "#9"},
           {"choice", "#1", "#2"},
           {"choice", "WORD('a')", "'a'"},
           {"choice", "SMALL(1.)", "POSITIVE(1.)"},
           {"choice", "SMALL(1.)", "SMALL('1')"},
           {"word", "'a'", "WORD('a')"},
           {"LIST [1:2] OF INTEGER", "(1,1)", "()"},
           {"LIST [1:2] OF INTEGER", "(1)", "(1,2,3)"},
           {"LIST OF INTEGER", "()", "(1,$)"},
           {"LIST OF UNIQUE REAL", "(1.,2.)", "(1.,2.,1)"},
           {"SET OF tool", "(#1)", "(#1,#1)"},
           {"SET OF LIST OF INTEGER", "((1,2),(2,1))", "((1,2),(1,2))"},
           {"ARRAY [0:1] OF OPTIONAL UNIQUE INTEGER", "($,$)", "(1)"},
           {"LIST OF LIST [2:2] OF INTEGER", "((1,2))", "((1,2),(3),(4))"}}) {
    BOOST_TEST_CONTEXT(type << " " << bad) {
      BOOST_TEST(verdicts_on(type, good) == "");
      BOOST_TEST(verdicts_on(type, bad) == "e.a#3");
    }
  }
}

BOOST_AUTO_TEST_CASE(rules_of_types_hold_wherever_the_type_is) {
  BOOST_TEST(verdicts_on("small", "0.") == "positive.above#3");
  BOOST_TEST(verdicts_on("LIST OF small", "(1.,11.)") == "small.below#3");
  BOOST_TEST(verdicts_on("choice", "SMALL(-1.)") == "positive.above#3");
  BOOST_TEST(verdicts_on("choice", "SMALL(11.)") == "small.below#3");
  BOOST_TEST(verdicts_on("not_word", "WORD('a')") == "not_word.no_word#3");
  BOOST_TEST(verdicts_on("wider", "WORD('a')") == "not_word.no_word#3");
  BOOST_TEST(verdicts_on("wider", "#2") == "");
  BOOST_TEST(verdicts_on("REAL; DERIVE b : small := a * 2", "6.") == "small.below#3");
}

BOOST_AUTO_TEST_CASE(redeclarations_and_computed_bounds) {
  const Population population(
      std::string(typed_schema) + R"(
    ENTITY base; n : INTEGER; cells : ARRAY [1:n] OF INTEGER; pick : OPTIONAL choice; END_ENTITY;
    ENTITY fixed_base SUBTYPE OF (base); DERIVE SELF\base.n : INTEGER := 1; END_ENTITY;
    ENTITY narrow SUBTYPE OF (base); SELF\base.pick : small; END_ENTITY;)",
      "#1=BASE(2,(1,2),$);#2=BASE(3,(1,2),$);#3=FIXED_BASE(*,(1),$);#4=FIXED_BASE(1,(1),$);"
      "#5=NARROW(1,(1),SMALL(1.));#6=NARROW(1,(1),WORD('a'));#7=NARROW(1,(1),$);"
      "#8=NARROW(1,(1),SMALL(11.));#9=TOOL(1);#10=SAW();");
  BOOST_TEST(population.verdicts() == "base.cells#2 fixed_base.n#4 narrow.pick#6 narrow.pick#7 "
                                      "small.below#8 tool#9 SAW#10");
}

BOOST_AUTO_TEST_CASE(a_number_redeclared_as_an_integer_is_written_as_a_real) {
  const Population population(R"(
    ENTITY literal; n : NUMBER; END_ENTITY;
    ENTITY whole SUBTYPE OF (literal); SELF\literal.n : INTEGER; END_ENTITY;)",
                              "#1=WHOLE(3.);#2=WHOLE(3);#3=WHOLE(3.5);");
  BOOST_TEST(population.verdicts() == "whole.n#3");
}

BOOST_AUTO_TEST_CASE(values_of_a_select_differ_by_their_type) {
  const Population population(R"(
    TYPE slant = REAL; END_TYPE; TYPE turn = REAL; END_TYPE;
    TYPE angle = SELECT (slant, turn); END_TYPE;
    ENTITY box; angles : SET OF angle; END_ENTITY;)",
                              "#1=BOX((SLANT(0.),TURN(0.)));");
  BOOST_TEST(population.verdicts() == "");
  BOOST_TEST(population.value("box", "'S.SLANT' IN TYPEOF(NVL(angles - angles[2], ?)[1])") ==
             ".T.");
  BOOST_TEST(
      population.value("box", "[angles[1] = angles[2], angles[1] :=: angles[2], 0 IN angles]") ==
      "(.T.,.F.,.T.)");
}

BOOST_AUTO_TEST_CASE(supertype_constraints) {
  const auto verdicts = [](const std::string& instance) {
    return Population(R"(
      ENTITY top ABSTRACT SUPERTYPE OF (ONEOF (a, a AND b, c) ANDOR (d AND e)); END_ENTITY;
      ENTITY a SUBTYPE OF (top); END_ENTITY; ENTITY b SUBTYPE OF (top); END_ENTITY;
      ENTITY c SUBTYPE OF (top); END_ENTITY; ENTITY d SUBTYPE OF (top); END_ENTITY;
      ENTITY e SUBTYPE OF (top); END_ENTITY; ENTITY free SUBTYPE OF (top); END_ENTITY;
      ENTITY apart; END_ENTITY;
      SUBTYPE_CONSTRAINT covered FOR top; TOTAL_OVER (a, b, c, d); END_SUBTYPE_CONSTRAINT;)",
                      "#1=" + instance + ";")
        .verdicts();
  };
  BOOST_TEST(verdicts("A()") == "");
  BOOST_TEST(verdicts("(A()B()FREE()TOP())") == "");
  BOOST_TEST(verdicts("(C()D()E()TOP())") == "");
  BOOST_TEST(verdicts("B()") == "top.SUPERTYPE#1");
  BOOST_TEST(verdicts("(A()C()TOP())") == "top.SUPERTYPE#1");
  BOOST_TEST(verdicts("(A()D()TOP())") == "top.SUPERTYPE#1");
  BOOST_TEST(verdicts("FREE()") == "covered#1");
  BOOST_TEST(verdicts("TOP()") == "top.ABSTRACT#1 covered#1");
  BOOST_TEST(verdicts("(A()B())") == "top#1");
  BOOST_TEST(verdicts("(A()APART()TOP())") == "a+apart+top#1");
}

BOOST_AUTO_TEST_CASE(inverse_and_unique) {
  const Population population(
      R"(
    ENTITY door; code : OPTIONAL STRING; floor : INTEGER;
    DERIVE twice : INTEGER := 2 * floor;
    INVERSE frame : wall FOR doors; hinges : BAG [0:2] OF wall FOR doors;
    UNIQUE code, twice; END_ENTITY;
    ENTITY gate SUBTYPE OF (door); END_ENTITY;
    ENTITY wall; doors : LIST OF door; END_ENTITY;)",
      "#1=DOOR('a',1);#2=GATE('a',1);#3=DOOR('a',2);#4=DOOR($,1);#5=DOOR($,1);"
      "#6=WALL((#1,#2,#3,#3,#3,#4));#7=WALL((#4));");
  BOOST_TEST(population.verdicts() == "door.hinges#3 door.frame#4 door.frame#5 door.1#2");
  BOOST_TEST(population.verdicts({.kinds = {FindingKind::unique}}) == "door.1#2");
}

BOOST_AUTO_TEST_CASE(a_finding_has_place_rule_and_values) {
  const Population club(club_schema, "#1=PERSON('a',3);\n#2=CLUB((#1));#3=CLUB(());#4=CLUB(());\n"
                                     "#5=PERSON('a',-4);");
  const std::vector<Finding> findings = validate(club.model).findings;
  BOOST_REQUIRE(findings.size() == 6U);
  BOOST_TEST(to_string(findings[0]) == "#2 club: club.adults: is FALSE with QUERY(members) = [#1]");
  BOOST_TEST(findings[0].line == 9U);
  BOOST_TEST(findings[1].message == "is FALSE with age = -4");
  BOOST_TEST(findings[1].rule_text == "age >= 0");
  BOOST_TEST(to_string(findings[2]) == "#5 person: person.one_name: #1 also has name = 'a'");
  BOOST_TEST(to_string(findings[3]) == "#2 club: few.at_most_two: is FALSE for this as one of 3");
}

BOOST_AUTO_TEST_CASE(header_entities) {
  const Population club(club_schema, "#1=CLUB(());");
  FileHeader header = club.model.header();
  header.entries[0].values = {Value::list({}), 2};
  header.entries[2].values = {Value::list({"S", "S"}), "extra"};
  header.entries.erase(header.entries.begin() + 1);
  club.model.set_header(header);
  BOOST_TEST(club.verdicts() == "FILE_NAME FILE_DESCRIPTION.description "
                                "FILE_DESCRIPTION.implementation_level FILE_SCHEMA "
                                "FILE_SCHEMA.schema_identifiers");
  club.model.set_header(FileHeader::for_schema("s"));
  BOOST_TEST(club.verdicts() == "");
}

BOOST_AUTO_TEST_CASE(what_is_not_evaluated_does_not_pass) {
  const Population population(R"(
    ENTITY e; next : e; n : INTEGER;
    WHERE cyclic : last(SELF) :<>: SELF; endless : spin(n); quotient : 1 / n > 0;
      guarded : (n = 0) OR (1 / n > 0); unknown_passes : ? > 0;
    END_ENTITY;
    FUNCTION last (x : e) : e; RETURN (last(x.next)); END_FUNCTION;
    FUNCTION spin (n : INTEGER) : BOOLEAN; REPEAT WHILE n = 0; ; END_REPEAT; RETURN (TRUE);
    END_FUNCTION;
    RULE stuck FOR (e); LOCAL b : BOOLEAN := spin(0); END_LOCAL; WHERE one : b; two : TRUE; END_RULE;
    RULE defective FOR (e); WHERE wr : SIZEOF(QUERY(x <* e | x.next.nowhere = missing)) = 0;
    END_RULE;)",
                              "#1=E(#1,0);");
  const ValidationReport report = validate(population.model, {.step_budget = 100'000});
  BOOST_TEST(verdicts_of(report) ==
             "?e.cyclic#1 ?e.endless#1 ?e.quotient#1 ?stuck.one ?stuck.two ?defective.wr");
  BOOST_TEST(!report.valid());
  BOOST_TEST(contains(report.not_evaluated.at(2).message, "division by zero"));
  BOOST_TEST(contains(report.not_evaluated.at(5).message, "defective"));
}

BOOST_AUTO_TEST_CASE(a_large_model_is_reported_in_order_up_to_the_limit) {
  std::string instances;
  for (int id = 1; id <= 30'000; ++id) {
    instances += fmt::format("#{0}=PERSON('{0}',{1});", id, id % 1000 == 0 ? -1 : 1);
  }
  const Population club(club_schema, instances);
  const ValidationReport report = validate(club.model, {.limit_per_rule = 3, .profile = true});
  BOOST_TEST(verdicts_of(report) ==
             "person.born#1000 person.born#2000 person.born#3000 some.at_least_one");
  BOOST_TEST(report.omitted_findings.at("person.born") == 27U);
  BOOST_TEST(std::ranges::find(report.profile, "person.born", &RuleTime::rule)->evaluations ==
             30'000U);
}

BOOST_FIXTURE_TEST_CASE(a_commit_is_checked_where_it_changes_things, Club) {
  const auto new_club = [](MutableModel edited, const Value& members) {
    edited.create("club").set("members", members);
  };
  BOOST_TEST(commit([](MutableModel edited) { edited.at(1).set("age", 40); }) == "");
  BOOST_TEST(commit([](MutableModel edited) { edited.at(1).set("age", 4); }) == "club.adults#3");
  BOOST_TEST(commit([](MutableModel edited) { edited.at(1).set("name", "b"); }) ==
             "person.one_name#2");
  BOOST_TEST(commit([&](MutableModel edited) { new_club(edited, Value::list({edited.at(1)})); }) ==
             "person.clubs#1");
  BOOST_TEST(commit([&](MutableModel edited) {
               new_club(edited, Value::list({}));
               new_club(edited, Value::list({}));
             }) == "few.at_most_two#3 few.at_most_two#4 few.at_most_two#5");
  BOOST_TEST(commit([](MutableModel edited) { edited.at(3).erase(); }) == "some.at_least_one");
  const Snapshot snapshot = database.read();
  BOOST_TEST(snapshot.model().size() == 3U);
  BOOST_TEST(to_string(snapshot.model().at(1).record()) == "#1=PERSON('a',40);");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
