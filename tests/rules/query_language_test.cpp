#include "core/text/text.hpp"
#include "tests/rules/population.hpp"

#include <fmt/core.h>

#include <thread>

namespace expressdb::test {
namespace {

constexpr const char* yard_schema = R"(
  TYPE grade = ENUMERATION OF (low, high); END_TYPE;
  ENTITY crate; name : STRING; mass : OPTIONAL NUMBER; quality : grade; sealed : BOOLEAN;
    inside : OPTIONAL crate; tags : LIST OF STRING;
  INVERSE contents : SET OF crate FOR inside;
  END_ENTITY;
  ENTITY tin SUBTYPE OF (crate); END_ENTITY;
  FUNCTION twice(x : NUMBER) : NUMBER; RETURN (2 * x); END_FUNCTION;)";

constexpr const char* yard_instances = R"(#1=CRATE('a',10,.HIGH.,.T.,$,('x','y'));
#2=TIN('b',2.5,.LOW.,.F.,#1,('y'));
#3=TIN('c, d',$,.HIGH.,.T.,#1,());
#4=CRATE('e',4,.LOW.,.F.,#2,('z','y'));)";

/// The rows, with `|` between them.
std::string rows_of(const Query& question) {
  std::vector<std::string> rows;
  question.for_each([&](Instance, std::span<const Value> values) {
    const std::string list = to_string(Value::list(values));
    rows.push_back(list.substr(1, list.size() - 2));
  });
  BOOST_TEST(question.count() == rows.size());
  return join(rows, "|");
}

struct Yard : Population, Scratch {
  Yard() : Population(yard_schema, yard_instances) {}

  [[nodiscard]] std::string rows(QueryText text) const {
    text.entity = "crate";
    return rows_of(query(model, text));
  }
  [[nodiscard]] std::string names_where(const std::string& condition) const {
    return rows({.where = condition, .select = "name[1]"});
  }
  [[nodiscard]] Error refusal(const QueryText& text) const {
    return error_of([&] { static_cast<void>(rows(text)); });
  }
};

/// Crates and tins in turn, more than one thread or one reading of the index takes.
std::string many_crates(int count) {
  std::string text;
  for (int id = 1; id <= count; ++id) {
    text += fmt::format("#{}={}('n{}',{},.LOW.,.T.,$,());\n", id, id % 3 == 0 ? "TIN" : "CRATE",
                        id % 7, id);
  }
  return text;
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(query_language_test, Yard)

BOOST_AUTO_TEST_CASE(conditions_are_read_as_people_type_them) {
  BOOST_TEST(names_where("mass > 3 AND name <> 'a'") == "'e'");
  BOOST_TEST(names_where("name == \"c, d\" OR mass != 10 and quality = low AND mass < 3") ==
             "'b'|'c'");
  BOOST_TEST(names_where("EXISTS(inside) AND NOT mass = 4") == "'b'");
  BOOST_TEST(names_where("name NOT IN ['a', 'b'] AND name NOT LIKE 'c*'") == "'e'");
  BOOST_TEST(names_where("SIZEOF(QUERY(t <* tags | t = 'x' OR t = 'z')) = 1 AND {1 < mass < 5}") ==
             "'e'");
  BOOST_TEST(names_where("inside :=: #1") == "'b'|'c'");
  BOOST_TEST(refusal({.where = "inside = #9"}).code() == "no-such-instance");
  BOOST_TEST(contains(refusal({.where = "mass = 1 AND nmae = 'a'"}).what(), "did you mean 'name'"));
}

BOOST_AUTO_TEST_CASE(what_is_express_keeps_its_meaning) {
  BOOST_TEST(names_where("name = \"00000061\"") == "'a'");
  Diagnostics warnings;
  BOOST_TEST(rows({.where = "sealed = FALSE AND EXISTS(inside)",
                   .select = "name",
                   .diagnostics = &warnings}) == "'b'|'e'");
  BOOST_TEST(names_where("sealed = TRUE AND EXISTS(inside)") == "'c'");
  BOOST_TEST(names_where("sealed = FALSE OR EXISTS(inside)") == "'c'");
  BOOST_TEST(warnings.all().at(0).code == "precedence");
}

BOOST_AUTO_TEST_CASE(names_of_types_and_roles_are_resolved_or_reported) {
  for (const char* test : {"is_a('Tin')", "is_a(tin)", "is_a(SELF, 'TIN')", "'tin' IN TYPEOF(SELF)",
                           "'OTHER.TIN' IN TYPEOF(SELF)", "SIZEOF(TYPEOF(SELF) * ['tin']) = 1"}) {
    BOOST_TEST(names_where(test) == "'b'|'c'");
  }
  BOOST_TEST(names_where("'INTEGER' IN TYPEOF(mass)") == "'a'|'e'");
  BOOST_TEST(names_where("SIZEOF(USEDIN(SELF, 'tin.inside')) > 0") == "'a'");
  BOOST_TEST(names_where("'crate.inside' IN ROLESOF(SELF)") == "'a'|'b'");
  BOOST_TEST(contains(refusal({.where = "is_a('crates')"}).what(), "did you mean 'crate'"));
  const char* misspelt = "SIZEOF(USEDIN(SELF, 'S.CRATE.INSID')) > 0";
  Diagnostics warnings;
  BOOST_TEST(rows({.where = misspelt, .diagnostics = &warnings}) == "");
  BOOST_TEST(warnings.all().at(0).code == "unknown-type-name");
  BOOST_TEST(contains(warnings.all().at(0).message, "did you mean 'inside'"));
}

BOOST_AUTO_TEST_CASE(paths_and_rows_go_through_aggregates) {
  BOOST_TEST(rows({.select = "contents.tags, contents.contents.name, contents\\tin.mass",
                   .limit = 2}) == "('y'),('e'),(2.5)|('z','y'),(),()");
  BOOST_TEST(contains(refusal({.select = "contents.nmae"}).what(), "did you mean 'name'"));
  BOOST_TEST(rows({.where = "t <> 'x'", .select = "name, t", .each = "t IN tags"}) ==
             "'a','y'|'b','y'|'e','z'|'e','y'");
  BOOST_TEST(rows({.select = "c.name, t", .each = "c IN contents, t IN c.tags"}) ==
             "'b','y'|'e','z'|'e','y'");
  BOOST_TEST(rows({.select = "t", .order_by = "t DESC", .distinct = true, .each = "t IN tags"}) ==
             "'z'|'y'|'x'");
}

BOOST_AUTO_TEST_CASE(groups_are_summed_up) {
  BOOST_TEST(
      rows({.select = "COUNT(*), count(mass), SUM(mass), MIN(name), MAX(quality), AVG(mass)"}) ==
      "4,3,16.5,'a',.HIGH.,5.5");
  BOOST_TEST(rows({.where = "mass > 99", .select = "COUNT(*), SUM(mass)"}) == "0,$");
  BOOST_TEST(rows({.select = "type, MAX(id)", .group_by = "type"}) == "'crate',4|'tin',3");
  BOOST_TEST(names_where("type = 'crate' AND inside.type = 'tin'") == "'e'");
  BOOST_TEST(rows({.group_by = "inside.name"}) == "'a',2|'b',1|$,1");
  BOOST_TEST(rows({.select = "inside.name, SUM(contents.mass)", .group_by = "inside"}) ==
             "'a',4|'b',$|$,2.5");
  BOOST_TEST(rows({.select = "t AS tag, SUM(mass) / COUNT(*) AS \"mean mass\"",
                   .order_by = "\"mean mass\" DESC",
                   .limit = 2,
                   .group_by = "tag",
                   .each = "t IN tags"}) == "'x',10.|'y',5.5");
  BOOST_TEST(refusal({.select = "name, COUNT(*)", .group_by = "quality"}).code() == "not-grouped");
  BOOST_TEST(refusal({.where = "COUNT(*) > 1"}).code() == "misplaced-summary");
  BOOST_TEST(refusal({.select = "SUM(name)"}).code() == "not-a-number");
  const Query named = query(model, {.entity = "crate", .group_by = "sealed AS shut"});
  BOOST_TEST(join(row_columns(named), " ") == "shut COUNT(*)");
}

BOOST_AUTO_TEST_CASE(functions_come_from_a_file_or_the_program) {
  const std::string body =
      "FUNCTION load(c : crate) : NUMBER;\n RETURN (twice(NVL(c.mass, tare)));\n"
      "END_FUNCTION;\nCONSTANT tare : INTEGER := 1; END_CONSTANT;\n";
  for (const std::string& text : {body, "SCHEMA mine; USE FROM s;\n" + body + "END_SCHEMA;"}) {
    BOOST_TEST(rows({.select = "load(SELF)", .function_file = write("f.exp", text)}) ==
               "20|5.|2|8");
  }
  const std::string faulty = write("g.exp", "FUNCTION f : REAL;\n RETURN (absent); END_FUNCTION;");
  BOOST_TEST(contains(refusal({.function_file = faulty}).what(), "g.exp:2:10: error"));

  const auto label = [](Instance self, std::span<const Value> arguments) {
    return Value(arguments[0].as_string() + self.get("name").as_string());
  };
  const auto outer = [](Instance self, std::span<const Value>) { return self.get("inside"); };
  BOOST_TEST(rows({.where = "label('a long prefix of ') LIKE '* b'",
                   .select = "outer.name, contents.outer.name, label(outer, '-'), name, twice(1)",
                   .functions = {{"label", {"prefix"}, label},
                                 {"outer", {}, outer},
                                 {"name", {}, outer},
                                 {"twice", {"x"}, label}}}) == "'a',('b'),'-a','b',2");
}

BOOST_AUTO_TEST_CASE(a_long_scan_keeps_its_order_its_thread_and_its_totals) {
  const Population large(yard_schema, many_crates(30000));
  InstanceId last = 0;
  query(large.model, {.entity = "crate", .where = "mass MOD 5 = 0"})
      .for_each([&, caller = std::this_thread::get_id()](Instance crate, std::span<const Value>) {
        BOOST_REQUIRE(crate.id() == (last += 5) && std::this_thread::get_id() == caller);
      });
  BOOST_TEST(last == 30000U);
  const auto answer = [&](QueryText text) {
    text.entity = "crate";
    return rows_of(query(large.model, text));
  };
  BOOST_TEST(answer({.select = "COUNT(*), SUM(mass), MAX(mass)", .group_by = "is_a(tin)"}) ==
             "20000,300000000,29999|10000,150015000,30000");
  BOOST_TEST(answer({.select = "mass", .order_by = "name DESC", .limit = 3}) == "6|13|20");
  // A fault beyond the limit is never met.
  const char* fails_late = "NVL(([TRUE : 9000])[mass], 'no condition')";
  BOOST_TEST(query(large.model, {.entity = "tin", .where = fails_late, .limit = 3000}).count() ==
             3000U);
  BOOST_TEST(error_of([&] { answer({.where = fails_late}); }).code() == "not-a-condition");
}

BOOST_AUTO_TEST_CASE(a_long_extent_holds_what_there_was_when_it_was_made) {
  Population large(yard_schema, many_crates(9000));
  const auto before_change = large.model.all("crate");
  BOOST_TEST(before_change.front().id() == 1U);
  large.model.at(8000).erase();
  large.model.create("tin");
  const auto before_end = large.model.all();
  BOOST_TEST(before_end.begin()[4999].id() == 5000U);
  large.transaction.commit();
  BOOST_TEST(before_change.size() == 9000U);
  for (InstanceId id = 1; id <= 9000; ++id) {
    BOOST_REQUIRE(before_change[id - 1].id() == id);
    BOOST_REQUIRE(before_end.ids()[id - 1] == (id < 8000 ? id : id + 1));
  }
}

BOOST_AUTO_TEST_CASE(the_command_joins_sources_and_takes_parameters) {
  const std::string schema = write("s.exp", fmt::format("SCHEMA s; {} END_SCHEMA;", yard_schema));
  for (const std::string name : {"one", "two"}) {
    write(name + ".stp", exchange_file(name == "one" ? yard_instances : many_crates(5)));
    run_expressdb({"import", path(name + ".stp"), path("a.xdb"), "--schema", schema});
  }
  BOOST_TEST(
      run_expressdb({"query", path("a.xdb"), "crate", "--all-models", "--select", "mass", "--where",
                     "mass < most AND name <> other", "--param", "most=10", "--param", "other=n4",
                     "--order-by", "mass DESC", "--limit", "3", "--format", "csv"})
          .out == "source,id,type,mass\ntwo,5,crate,5\none,4,crate,4\ntwo,3,tin,3\n");
  BOOST_TEST(run_expressdb({"query", path("one.stp"), path("two.stp"), "tin", "--schema", schema,
                            "--select", "COUNT(*) AS n", "--format", "csv"})
                 .out == fmt::format("source,n\n{},2\n{},1\n", path("one.stp"), path("two.stp")));
  for (const auto& [setting, value] : {std::pair("a=007", "'007'"),
                                       {"a='7'", "'7'"},
                                       {"a=-1.5", "-1.5"},
                                       {"a=true", ".T."},
                                       {"a=#3", "#3"},
                                       {"a=inf", "'inf'"},
                                       {"a=", "''"}}) {
    BOOST_TEST(to_string(parse_parameter(setting).second) == value);
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
