#include "tests/rules/population.hpp"

namespace expressdb::test {
namespace {

constexpr const char* shared_declarations = R"(
  TYPE numbers = LIST OF INTEGER; END_TYPE;
  TYPE word = STRING; END_TYPE;
  TYPE either = SELECT (numbers, word); END_TYPE;
  ENTITY pt; x : INTEGER; DERIVE twin : pt := pt(x); END_ENTITY;
  ENTITY p2 SUBTYPE OF (pt); y : INTEGER; END_ENTITY;
  ENTITY e; a, none : LIST OF INTEGER; s : SET OF INTEGER; picks : LIST OF either; p, q : p2;
  END_ENTITY;
  FUNCTION same (g : GENERIC : t) : GENERIC : t; RETURN (g); END_FUNCTION;)";

Population with(const std::string& declarations) {
  return {"CONSTANT origin : pt := pt(0); END_CONSTANT;" + (shared_declarations + declarations),
          "#1=E((1,2),(),(1,2),(NUMBERS((7,8))),#2,#3);#2=P2(1,2);#3=P2(1,3);"};
}

/// The result of `FUNCTION f (v : e) : ...`.
std::string given_by(const std::string& rest_of_function, const std::string& others = {}) {
  return with(others + "FUNCTION f (v : e) : " + rest_of_function + " END_FUNCTION;")
      .value("e", "f(SELF)");
}

std::string rows_after(const std::string& statements) {
  return given_by("LIST OF LIST OF INTEGER; LOCAL r : LIST OF LIST OF INTEGER := []; END_LOCAL;" +
                  statements + "RETURN (r);");
}

} // namespace

BOOST_AUTO_TEST_SUITE(declared_types_test)

BOOST_AUTO_TEST_CASE(declarations_tell_an_element_from_an_aggregate_of_elements) {
  BOOST_TEST(rows_after("r := r + v.a; r := r + v.a;") == "((1,2),(1,2))");
  BOOST_TEST(rows_after("r := v.a + r;") == "((1,2))");
  BOOST_TEST(rows_after("r := r + v.none + [3] + [[4], [5]] + [];") == "((),(3),(4),(5))");
  BOOST_TEST(rows_after("r := r + same(v.none) + QUERY(n <* v.a | n > 5);") == "((),())");
  BOOST_TEST(rows_after("r := [v.none, v.a]; r := r - v.none;") == "((1,2))");
  BOOST_TEST(rows_after("r := r + (v.none + v.none); r := r + r;") == "((),())");
  BOOST_TEST(given_by("INTEGER; LOCAL l : LIST OF either := []; END_LOCAL;"
                      "l := l + v.picks[1]; l := l + v.picks; RETURN (SIZEOF(l));") == "2");
  BOOST_TEST(
      given_by("INTEGER; LOCAL l : LIST OF either := []; n : numbers := [1, 2, 3]; END_LOCAL;"
               "RETURN (SIZEOF(l + n));") == "1");
  BOOST_TEST(given_by("LIST OF LIST OF INTEGER; RETURN (reversed([v.a, v.none, [3]]));", R"(
    FUNCTION reversed (l : LIST OF GENERIC : t) : LIST OF GENERIC : t;
      LOCAL r : LIST OF GENERIC : t := []; END_LOCAL;
      REPEAT i := SIZEOF(l) TO 1 BY -1; r := r + l[i]; END_REPEAT; RETURN (r);
    END_FUNCTION;)") == "((3),(),(1,2))");
}

BOOST_AUTO_TEST_CASE(a_set_becomes_the_bag_that_it_is_declared_to_be) {
  const Population bags = with(R"(
    FUNCTION twice (g : BAG OF INTEGER) : INTEGER; RETURN (SIZEOF(g + g)); END_FUNCTION;
    FUNCTION as_bag (g : SET OF INTEGER) : BAG OF INTEGER; RETURN (g); END_FUNCTION;
    FUNCTION inner (g : LIST OF BAG OF INTEGER) : INTEGER; RETURN (SIZEOF(g[1] + 1)); END_FUNCTION;
    FUNCTION listed (g : SET OF INTEGER) : LIST OF SET OF INTEGER; RETURN ([g]); END_FUNCTION;)");
  BOOST_TEST(
      bags.value("e", "[twice(s), SIZEOF(as_bag(s) + 1), inner(listed(s)), SIZEOF(s + 1)]") ==
      "(4,3,3,2)");
}

BOOST_AUTO_TEST_CASE(an_added_element_takes_the_type_of_the_elements) {
  for (const char* addition :
       {"INSERT(l, [5, 6], 0);", "l := l + [5, 6];", "l := [5, 6] + l;", "l[1] := [5, 6];"}) {
    BOOST_TEST(
        given_by(
            std::string(
                "INTEGER; LOCAL n : INTEGER := 0; l : LIST OF ARRAY [n:n + 1] OF INTEGER := [];"
                "END_LOCAL;") +
            addition + "RETURN (l[1][1]);") == "6",
        addition);
  }
  BOOST_TEST(
      given_by("INTEGER; LOCAL l : LIST OF SET OF INTEGER := []; END_LOCAL;"
               "INSERT(l, [1, 1], 0); l := l + [2, 2]; RETURN (SIZEOF(l[1]) + SIZEOF(l[2]));") ==
      "2");
  BOOST_TEST(given_by("INTEGER; LOCAL l : LIST OF LIST OF INTEGER := []; END_LOCAL;"
                      "REPEAT i := 1 TO 100000; l := l + v.a; END_REPEAT; RETURN (SIZEOF(l));") ==
             "100000");
}

BOOST_AUTO_TEST_CASE(an_attribute_comes_from_the_entity_that_the_select_admits) {
  const Population population(R"(
    ENTITY a; x : INTEGER; END_ENTITY; ENTITY b; x : INTEGER; END_ENTITY;
    ENTITY z; x : INTEGER; END_ENTITY; ENTITY c SUBTYPE OF (a, b); END_ENTITY;
    TYPE s = SELECT (b, z); WHERE second : SELF.x = 2; END_TYPE;
    TYPE outer = SELECT (s); END_TYPE; TYPE holder = SELECT (u); END_TYPE;
    ENTITY u; r : s; all : LIST OF outer; me : holder; END_ENTITY;
    FUNCTION x_of (v : s) : INTEGER; RETURN (v.x); END_FUNCTION;)",
                              "#1=C(1,2);#2=U(#1,(#1),#2);");
  BOOST_TEST(population.value(
                 "u", "[r.x, all[1].x, x_of(r), me.r.x, SIZEOF(QUERY(v <* all | v.x = 2))]") ==
             "(2,2,2,2,1)");
  BOOST_TEST(population.verdicts() == "");
}

BOOST_AUTO_TEST_CASE(every_construction_makes_a_new_instance) {
  for (const char* made :
       {"pt(0)", "pt(0) || p2(1)", "[pt(0)]", "fresh(v.p)", "fresh_pair(v.p)[1]", "v.p.twin"}) {
    BOOST_TEST(
        given_by(
            std::string(
                "INTEGER; LOCAL r : SET OF pt := []; END_LOCAL; REPEAT i := 1 TO 3; r := r + (") +
                made + "); END_REPEAT; RETURN (SIZEOF(r));",
            "FUNCTION fresh (p : pt) : pt; RETURN (pt(same(p.x))); END_FUNCTION;"
            "FUNCTION fresh_pair (p : pt) : LIST OF pt; RETURN ([fresh(p), p]); END_FUNCTION;") ==
            "3",
        made);
  }
  const Population population = with(R"(
    FUNCTION fixed_one (p : pt) : pt; RETURN (same(origin)); END_FUNCTION;
    FUNCTION doubled (p : pt) : LIST OF pt; LOCAL n : pt := pt(same(1)); END_LOCAL; RETURN ([n, n]); END_FUNCTION;
    FUNCTION is_double (l : LIST OF pt) : LOGICAL; RETURN (l[1] :=: l[2]); END_FUNCTION;)");
  BOOST_TEST(
      population.value(
          "e", "[fixed_one(p) :=: fixed_one(p), is_double(doubled(p)), is_double(doubled(p))]") ==
      "(.T.,.T.,.T.)");
}

BOOST_AUTO_TEST_CASE(names_of_types_ignore_letter_case_in_every_form) {
  const Population population = with(R"(
    FUNCTION has (g : GENERIC; n : STRING) : LOGICAL; LOCAL t : SET OF STRING := TYPEOF(g); END_LOCAL;
      RETURN (n IN t); END_FUNCTION;
    FUNCTION among_many (g : GENERIC) : INTEGER; LOCAL t : SET OF STRING := TYPEOF(g); END_LOCAL;
      REPEAT i := 1 TO 50; t := t + FORMAT(i, '2I') + 's.e'; END_REPEAT; RETURN (SIZEOF(t)); END_FUNCTION;)");
  for (const char* condition :
       {"has(SELF, 's.e')", "['s.e'] <= TYPEOF(SELF)", "TYPEOF(SELF) = ['s.E']",
        "SIZEOF(TYPEOF(p) - 's.pt') = 1", "same(['s.e']) * TYPEOF(SELF) = ['S.E']",
        "VALUE_IN(TYPEOF(1), 'integer')", "same('s.e.p') IN ROLESOF(p)",
        "SIZEOF(QUERY(t <* TYPEOF(p) | t LIKE '*.p2')) = 1", "among_many(SELF) = 51",
        "NOT ('a' IN ['A'])"}) {
    BOOST_TEST(population.value("e", condition) == ".T.", condition);
  }
}

BOOST_AUTO_TEST_CASE(a_reference_keeps_the_index_that_it_was_made_with) {
  const std::string bump =
      "PROCEDURE bump (VAR i : INTEGER; VAR n : INTEGER); i := i + 1; n := 0; END_PROCEDURE;";
  const std::string locals =
      "LIST OF LIST OF INTEGER; LOCAL l : LIST OF LIST OF INTEGER := [[1, 2], [3, 4]];"
      "i : INTEGER := 1; END_LOCAL;";
  BOOST_TEST(given_by(locals + "bump(i, l[i][i + 1]); RETURN (l + [i]);", bump) ==
             "((1,0),(3,4),(2))");
  BOOST_TEST(given_by(locals +
                      "ALIAS row FOR l[i]; ALIAS cell FOR row[i]; i := 2; cell := 0; END_ALIAS;"
                      "END_ALIAS; RETURN (l);") == "((0,2),(3,4))");
}

BOOST_AUTO_TEST_CASE(a_group_compares_as_its_partial_value) {
  BOOST_TEST(
      with("").value(
          "e", R"([p\pt = q\pt, p\pt <> q\pt, p\p2 = q\p2, p\pt = pt(1), p = q, p\pt :=: q\pt])") ==
      "(.T.,.F.,.F.,.T.,.F.,.F.)");
}

BOOST_AUTO_TEST_CASE(a_dollar_matches_a_word_with_its_space) {
  BOOST_TEST(with("").value(
                 "e", "['The quick red fox' LIKE '$$$$', 'The quick red fox' LIKE '$$$', "
                      "'Page 407' LIKE '$###', 'Page 407' LIKE '$ ###', 'Page407' LIKE '$###']") ==
             "(.T.,.F.,.T.,.T.,.F.)");
}

BOOST_AUTO_TEST_CASE(usedin_lists_a_user_once_and_an_inverse_bag_each_use) {
  const Population population(
      "ENTITY n; INVERSE b : BAG OF e FOR l; END_ENTITY; ENTITY e; l : LIST OF n; END_ENTITY;",
      "#1=N();#2=E((#1,#1));");
  BOOST_TEST(population.value("n", "[b, USEDIN(SELF, 'S.E.L')]") == "((#2,#2),(#2))");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
