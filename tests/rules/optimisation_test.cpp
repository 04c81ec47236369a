// No optimisation may change an answer.
#include "runtime/evaluator/conversion.hpp"
#include "tests/rules/population.hpp"

#include <expressdb/express/compile.hpp>

#include <fmt/core.h>

#include <random>

namespace expressdb::test {
namespace {

constexpr const char* drawing_schema = R"(
  CONSTANT fixed_mark : mark := mark(0); rows : LIST OF LIST OF INTEGER := []; END_CONSTANT;
  ENTITY mark; n : INTEGER; END_ENTITY;
  ENTITY item; n : OPTIONAL INTEGER; parts : LIST OF item;
  DERIVE own : mark := mark(n); weight : INTEGER := weight_of(SELF); END_ENTITY;
  ENTITY solid SUBTYPE OF (item); END_ENTITY;
  ENTITY note SUBTYPE OF (item); END_ENTITY;
  ENTITY sheet; shown : SET OF item; room : zone; END_ENTITY;
  ENTITY zone; level : INTEGER; INVERSE sheets : SET OF sheet FOR room; END_ENTITY;
  FUNCTION weight_of (x : item) : INTEGER; RETURN (SIZEOF(USEDIN(x, '')) + 6 DIV x.n); END_FUNCTION;
  FUNCTION marked (x : item; n : INTEGER) : mark;
    IF weight_of(x) > n THEN RETURN (fixed_mark); END_IF; RETURN (mark(n)); END_FUNCTION;
  FUNCTION is_kind (g : GENERIC; name : STRING) : LOGICAL; RETURN (name IN TYPEOF(g)); END_FUNCTION;
  FUNCTION distinct (b : BAG OF GENERIC : t) : SET OF GENERIC : t;
    LOCAL s : SET OF GENERIC : t := []; END_LOCAL;
    IF SIZEOF(b) > 0 THEN REPEAT i := 1 TO HIINDEX(b); s := s + b[i]; END_REPEAT; END_IF;
    RETURN (s);
  END_FUNCTION;
  FUNCTION above (x : item; seen : SET OF item) : SET OF item;
    LOCAL path, found, next : SET OF item; END_LOCAL;
    found := []; path := seen + x;
    next := QUERY(u <* distinct(USEDIN(x, '')) | ('S.ITEM' IN TYPEOF(u)) AND NOT ('S.NOTE' IN TYPEOF(u)));
    IF SIZEOF(next) > 0 THEN REPEAT i := 1 TO HIINDEX(next);
      IF NOT (next[i] IN path) THEN found := found + next[i] + above(next[i], path); END_IF;
    END_REPEAT; END_IF;
    RETURN (found);
  END_FUNCTION;
  FUNCTION sheets_of (x : item) : SET OF sheet;
    LOCAL found : SET OF sheet := []; direct : BAG OF sheet; others : SET OF item; END_LOCAL;
    direct := USEDIN(x, 'S.SHEET.SHOWN');
    IF SIZEOF(direct) > 0 THEN REPEAT i := 1 TO SIZEOF(direct); found := found + direct[i]; END_REPEAT; END_IF;
    others := above(x, []);
    IF SIZEOF(others) > 0 THEN REPEAT i := 1 TO SIZEOF(others);
      direct := USEDIN(others[i], 'S.SHEET.SHOWN');
      IF SIZEOF(direct) > 0 THEN REPEAT j := 1 TO SIZEOF(direct); found := found + direct[j]; END_REPEAT; END_IF;
    END_REPEAT; END_IF;
    RETURN (found);
  END_FUNCTION;
  FUNCTION is_in (x : item; z : zone) : BOOLEAN; LOCAL next : BAG OF item; END_LOCAL;
    IF SIZEOF(USEDIN(x, 'S.SHEET.SHOWN') * z.sheets) > 0 THEN RETURN (TRUE); ELSE
      next := QUERY(u <* USEDIN(x, '') | 'S.SOLID' IN TYPEOF(u));
      IF SIZEOF(next) > 0 THEN REPEAT i := 1 TO SIZEOF(next);
        IF is_in(next[i], z) THEN RETURN (TRUE); END_IF;
      END_REPEAT; END_IF;
    END_IF;
    RETURN (FALSE);
  END_FUNCTION;
  FUNCTION is_near (x : item; z : zone) : BOOLEAN;
    RETURN (is_in(x, z) OR (SIZEOF(QUERY(p <* x.parts | is_in(p, z))) > 0)); END_FUNCTION;)";

constexpr unsigned item_count = 12;

/// Only plain items close cycles, which `is_in` would never leave.
std::string random_drawing(std::mt19937& random) {
  std::string instances;
  for (unsigned id = 1; id <= item_count; ++id) {
    const auto kind = random() % 4;
    const auto part = [&] {
      return 1 + (random() % (kind == 0 && random() % 4 == 0 ? item_count : id - 1));
    };
    const std::string n = random() % 5 == 0 ? "$" : std::to_string(random() % 4);
    const std::string first = id == 1 ? "" : fmt::format("#{},", part());
    instances += fmt::format("#{}={}({},({}));", id,
                             kind == 0   ? "ITEM"
                             : kind == 1 ? "NOTE"
                                         : "SOLID",
                             n, id == 1 ? "" : fmt::format("{}#{}", first, part()));
  }
  for (unsigned at = 1; at <= 9; ++at) {
    const auto shown = 1 + (random() % item_count);
    instances += fmt::format("#{}=ZONE({});#{}=SHEET((#{}),#{});", 100 + at, at % 3, 200 + at,
                             shown, 101 + (random() % 9));
  }
  return instances;
}

/// Writes expressions in which `{x}` stands for one of kind x: an item, a number, a logical, a set
/// of items, a mark, a name, or anything.
class Expressions {
public:
  explicit Expressions(std::mt19937& random) : random_(random) {}

  std::string make(char kind, unsigned depth, const std::string& subject) {
    const Forms& forms = forms_.at(kind);
    const std::vector<std::string>& choices =
        depth == 0 || random_() % 8 == 0 ? forms.leaves : forms.branches;
    const std::string& form = choices[random_() % choices.size()];
    const std::string variable = "v" + std::to_string(depth);
    std::string text;
    for (std::size_t at = 0; at < form.size(); ++at) {
      if (form[at] == '{') {
        // A capital is within the QUERY of the form.
        const char wanted = form[at + 1];
        const bool is_within = wanted < 'a';
        text += make(is_within ? static_cast<char>(wanted + 32) : wanted,
                     depth == 0 ? 0 : depth - 1, is_within ? variable : subject);
        at += 2;
      } else {
        text += form[at] == '@' ? subject : form[at] == '$' ? variable : std::string(1, form[at]);
      }
    }
    return text;
  }

private:
  struct Forms {
    std::vector<std::string> leaves;
    std::vector<std::string> branches;
  };

  std::mt19937& random_;
  std::map<char, Forms> forms_{
      {'i', {{"@"}, {"@", "{i}.parts[1]", "{i}.parts[2]", "NVL({s}[1], @)", "{i}\\solid"}}},
      {'n',
       {{"0", "1", "2", "@.n"},
        {"({n} + {n})", "({n} DIV {n})", "SIZEOF({s})", "{i}.weight", "{m}.n",
         "SIZEOF(sheets_of({i}))", "SIZEOF(rows + [{n}, 1])", "SIZEOF(distinct([{m}, {m}]))",
         "SIZEOF([{t}, {t}] * TYPEOF({i}))"}}},
      {'l',
       {{"TRUE", "FALSE", "('S.SOLID' IN TYPEOF(@))", "(SIZEOF(USEDIN(@, 'S.SHEET.SHOWN')) = 0)"},
        {"({l} AND {l})", "({l} AND {l})", "({l} OR {l})", "(NOT {l})", "({n} < {n})",
         "({i} IN {s})", "({m} :=: {m})", "({m} = {m})", "is_kind({i}, {t})",
         "({t} IN TYPEOF({i}))", "EXISTS({i})", "(SIZEOF(QUERY($ <* {s} | {L})) > 1)",
         "(SIZEOF({s}) <= 2)", "(SIZEOF(QUERY($ <* USEDIN(@, 'S.ITEM.PARTS') | {L})) = 0)",
         "(SIZEOF(QUERY(z$ <* zone | is_near(@, z$) AND (z$.level <> 1))) > 0)"}}},
      {'s',
       {{"@.parts", "above(@, [])"},
        {"QUERY($ <* {s} | {L})", "QUERY($ <* item | @ IN $.parts)", "({s} + {s})", "({s} - {i})",
         "({s} * {s})", "above({i}, [{i}])", "above({i}, [])", "distinct({s})",
         "USEDIN({i}, 'S.ITEM.PARTS')"}}},
      {'m',
       {{"mark(0)", "fixed_mark", "@.own"},
        {"mark({n})", "marked({i}, {n})", "{i}.own", "marked(@, 1)"}}},
      {'t', {{"'S.NOTE'", "'s.solid'"}, {"'S.' + 'ITEM'", "'s.Note'", "'S.SOLID'"}}},
      {'a',
       {{"{l}"},
        {"{l}", "{l}", "{n}", "{s}", "sheets_of({i})", "QUERY(z <* zone | is_in(@, z))"}}}};
};

std::string answers_of(evaluator::Evaluator& evaluator, const CompiledExpression& expression) {
  static const std::vector<QueryFunction> no_functions;
  evaluator.begin();
  evaluator::Term& term = evaluator.preparer().expression(expression, {}, no_functions);
  std::string answers;
  for (InstanceId id = 1; id <= item_count; ++id) {
    evaluator.begin();
    const evaluator::Datum answer = evaluator.evaluate(term, evaluator::Datum::of_instance(id));
    answers +=
        to_string(to_value(answer, no_id, evaluator)) + (evaluator.error_count() != 0 ? "! " : " ");
  }
  return answers;
}

} // namespace

BOOST_AUTO_TEST_SUITE(optimisation_test)

BOOST_AUTO_TEST_CASE(random_expressions_give_the_same_values) {
  std::mt19937 random(17);
  Expressions expressions(random);
  for (int round = 0; round < 15; ++round) {
    const Population drawing(drawing_schema, random_drawing(random));
    const Schema& schema = *drawing.model.schema();
    std::deque<CompiledExpression> compiled;
    evaluator::Evaluator quick(drawing.model);
    evaluator::Evaluator plain(drawing.model, nullptr, false);
    for (int turn = 0; turn < 80; ++turn) {
      const std::string text = expressions.make('a', 4, "SELF");
      BOOST_TEST_INFO_SCOPE(text);
      compiled.push_back(express::compile_expression(schema, schema.find_entity("item"), text));
      BOOST_TEST(answers_of(quick, compiled.back()) == answers_of(plain, compiled.back()));
    }
  }
}

BOOST_AUTO_TEST_CASE(random_global_rules_give_the_same_findings) {
  std::mt19937 random(23);
  Expressions expressions(random);
  std::size_t found = 0;
  for (int round = 0; round < 10; ++round) {
    std::string rule = "RULE r FOR (item); WHERE ";
    for (int clause = 0; clause < 40; ++clause) {
      rule += fmt::format("SIZEOF(QUERY(x <* item | {})) = 0;",
                          expressions.make('l', 1 + (clause % 3), "x"));
    }
    const Population drawing(drawing_schema + rule + "END_RULE;", random_drawing(random));
    const ValidationReport report = validate(drawing.model);
    BOOST_TEST(verdicts_of(report) == drawing.verdicts({.optimise = false}));
    found += report.findings.size();
  }
  BOOST_TEST(found > 1000U);
}

BOOST_AUTO_TEST_CASE(walks_over_all_users_take_steps_for_each_instance_not_each_path) {
  constexpr unsigned height = 150;
  std::string ladder = fmt::format("#1=SOLID(1,());#500=ZONE(0);#501=SHEET((#{}),#500);", height);
  for (unsigned id = 2; id <= height; ++id) {
    ladder += fmt::format("#{}=SOLID(1,(#{},#{}));", id, id - 1, std::max(id - 2, 1U));
  }
  const Population drawing(drawing_schema + std::string(R"(RULE r FOR (solid, zone);
    WHERE SIZEOF(QUERY(x <* solid | (SIZEOF(sheets_of(x)) = 0) OR NOT is_in(x, zone[1]))) = 0; END_RULE;)"),
                           ladder);
  BOOST_TEST(drawing.verdicts({.step_budget = 3000}) == "");
  BOOST_TEST(drawing.verdicts({.step_budget = 3000, .optimise = false}) == "?r.1");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
