#include "tests/rules/population.hpp"

#include <fmt/core.h>

namespace expressdb::test {
namespace {

constexpr const char* stock_schema = R"(
  ENTITY part; id : STRING; name : OPTIONAL STRING; mass : REAL; within : OPTIONAL part;
  DERIVE grams : REAL := mass * 1000;
  INVERSE contents : SET OF part FOR within;
  UNIQUE one_id : id;
  WHERE heavy : mass > 0;
  END_ENTITY;
  ENTITY bolt SUBTYPE OF (part); turns : INTEGER; END_ENTITY;)";

constexpr const char* stock_instances = R"(#1=PART('frame','=1+1',20.,$);
#2=BOLT('m8','say "a, b"',0.5,#1,9);
#3=BOLT('m6',$,-0.5,#1,7);
#4=PART('it''s','b',0.5,#2);)";

struct Stock : Population, Scratch {
  Stock() : Population(stock_schema, stock_instances) {}

  static std::string ids_of(const Query& question) {
    std::string ids;
    for (const Instance instance : question.instances()) {
      ids += std::to_string(instance.id());
    }
    return ids;
  }
  [[nodiscard]] std::string found(const QueryText& text) const {
    return ids_of(query(model, text));
  }

  /// Runs a command on the stock as a file.
  [[nodiscard]] Outcome command(std::vector<std::string> words) const {
    words.insert(words.begin() + 1, write("stock.stp", exchange_file(stock_instances)));
    words.emplace_back("--schema");
    words.push_back(write("s.exp", fmt::format("SCHEMA s; {} END_SCHEMA;", stock_schema)));
    return run_expressdb(words);
  }
};

} // namespace

BOOST_FIXTURE_TEST_SUITE(query_test, Stock)

BOOST_AUTO_TEST_CASE(conditions_follow_any_kind_of_attribute) {
  BOOST_TEST(found({.entity = "PART"}) == "1234");
  BOOST_TEST(found({.entity = "bolt"}) == "23");
  BOOST_TEST(found({.entity = "part", .where = "within.within.id = 'frame'"}) == "4");
  BOOST_TEST(found({.entity = "part", .where = "SIZEOF(contents) > 0"}) == "12");
  BOOST_TEST(found({.entity = "part", .where = "grams = 500"}) == "24");
  BOOST_TEST(found({.entity = "part", .where = "name <> 'b'"}) == "12");
  BOOST_TEST(query(model, {.entity = "part", .where = "mass < 1"}).count() == 3U);
  BOOST_TEST(query(model, {.entity = "part", .limit = 2}).count() == 2U);
}

BOOST_AUTO_TEST_CASE(order_and_limit) {
  BOOST_TEST(found({.entity = "part", .order_by = "name"}) == "1423");
  BOOST_TEST(found({.entity = "part", .order_by = "name desc"}) == "2413");
  BOOST_TEST(found({.entity = "part", .order_by = "mass ASC, within DESC", .limit = 3}) == "342");
  BOOST_TEST(found({.entity = "part", .limit = 0}) == "");
}

BOOST_AUTO_TEST_CASE(parameters_are_values_and_never_text) {
  Query by_id =
      query(model, {.entity = "part", .where = "id = Wanted", .parameters = {{"wanted", "it's"}}});
  BOOST_TEST(ids_of(by_id) == "4");
  BOOST_TEST(ids_of(by_id.bind("wanted", "' OR TRUE OR '")) == "");
  BOOST_TEST(ids_of(by_id.bind("WANTED", {})) == "");
  BOOST_TEST(error_of([&] { by_id.bind("other", 1); }).code() == "unknown-parameter");
  BOOST_TEST(
      found({.entity = "part", .where = "within :=: p", .parameters = {{"p", model.at(1)}}}) ==
      "23");
}

BOOST_AUTO_TEST_CASE(equality_uses_an_index_where_there_is_one) {
  const auto check = [&](const char* entity, const char* where, const char* plan, const char* ids) {
    const Query question = query(model, {.entity = entity, .where = where});
    BOOST_TEST(contains(question.explain(), plan));
    BOOST_TEST(ids_of(question) == ids);
  };
  check("part", "(mass > 0) AND ('m8' = id)", "index of part.id", "2");
  check("bolt", "id IN ['m6', 'frame', 'm6']", "index of part.id", "3");
  check("part", "(id = 'm8') OR (mass > 1)", "scan 4 instances", "12");
  check("part", "within.id = 'm8'", "scan", "4");
  check("part", "mass = 20", "scan", "1");
  model.add_index("part", "mass");
  check("part", "mass = 20", "index of part.mass", "1");
}

BOOST_AUTO_TEST_CASE(mistakes_are_explained) {
  const auto message_of = [&](const QueryText& text) {
    return std::string(error_of([&] { static_cast<void>(found(text)); }).what());
  };
  BOOST_TEST(contains(message_of({.entity = "prat", .where = "mass > 0"}), "did you mean 'part'"));
  BOOST_TEST(contains(message_of({.entity = "part", .where = "1 < nmae"}), "did you mean 'name'"));
  BOOST_TEST(contains(message_of({.entity = "part", .where = "1 < nmae"}), "\n      ^~~~"));
  BOOST_TEST(contains(message_of({.entity = "part", .where = "mass"}), "no condition"));
  BOOST_TEST(
      error_of([&] {
        query(model, {.entity = "part"}).for_each([&](Instance part, std::span<const Value>) {
          model.at(part.id()).set("name", "new");
        });
      }).code() == "changed-during-query");
}

BOOST_AUTO_TEST_CASE(the_command_prints_each_format) {
  const auto printed = [&](const char* format) {
    return command({"query", "part", "--select", "id, name", "--select", "-mass, contents",
                    "--limit", "2", "--format", format})
        .out;
  };
  BOOST_TEST(printed("table") == "id  type  SELF.id  name        -mass  contents\n"
                                 "#1  part  frame    =1+1        -20.0  (#2,#3)\n"
                                 "#2  bolt  m8       say \"a, b\"  -0.5   (#4)\n");
  BOOST_TEST(printed("csv") == "id,type,SELF.id,name,'-mass,contents\n"
                               "1,part,frame,'=1+1,-20.0,\"(#2,#3)\"\n"
                               "2,bolt,m8,\"say \"\"a, b\"\"\",-0.5,(#4)\n");
  const std::string first =
      R"({"id":1,"type":"part","SELF.id":"frame","name":"=1+1","-mass":-20.0,)"
      R"("contents":[{"ref":2},{"ref":3}]})";
  const std::string second = R"({"id":2,"type":"bolt","SELF.id":"m8","name":"say \"a, b\"",)"
                             R"("-mass":-0.5,"contents":[{"ref":4}]})";
  BOOST_TEST(printed("jsonl") == first + "\n" + second + "\n");
  BOOST_TEST(printed("json") == "[\n" + first + ",\n" + second + "\n]\n");
  BOOST_TEST(command({"query", "bolt", "--where", "FALSE", "--format", "json"}).out == "[]\n");
  BOOST_TEST(command({"query", "bolt", "--count"}).out == "2\n");
}

BOOST_AUTO_TEST_CASE(with_no_schema_the_command_goes_by_exact_type) {
  const std::string file = write("stock.stp", exchange_file(stock_instances));
  BOOST_TEST(run_expressdb({"query", file, "part", "--count"}).out == "2\n");
  BOOST_TEST(run_expressdb({"query", file, "part", "--limit", "1", "--format", "jsonl"}).out ==
             R"({"id":1,"type":"PART","1":"frame","2":"=1+1","3":20.0,"4":null})"
             "\n");
  BOOST_TEST(
      contains(run_expressdb({"query", file, "part", "--where", "TRUE"}).err, "needs a schema"));
  BOOST_TEST(contains(run_expressdb({"validate", file}).err, "has no schema"));
}

BOOST_AUTO_TEST_CASE(the_validate_command_prints_text_and_json) {
  const Outcome text = command({"validate"});
  BOOST_TEST(text.status == 1);
  BOOST_TEST(text.out == "part.heavy (where): 1 finding\n  rule: mass > 0\n"
                         "  line 10: #3 bolt: is FALSE with mass = -0.5 ['m6']\n\n"
                         "invalid: 1 finding in 4 instances of s\n");
  const std::string json = command({"validate", "--json", "--profile"}).out;
  BOOST_TEST(contains(
      json, R"({"valid":false,"findings":[)"
            "\n"
            R"({"kind":"where","rule":"part.heavy","instance":3,"type":"bolt","line":10,)"));
  BOOST_TEST(contains(json, R"({"rule":"part.heavy","evaluations":4,)"));
}

BOOST_AUTO_TEST_CASE(what_the_reader_finds_is_a_syntax_finding) {
  const std::string schema =
      write("s.exp", "SCHEMA s; ENTITY e; r : REAL; END_ENTITY; END_SCHEMA;");
  const auto validated = [&](const char* instances) {
    return run_expressdb({"validate", "-", "--json", "--schema", schema}, exchange_file(instances));
  };
  BOOST_TEST(validated("#1=E(1.);").status == 0);
  for (const char* instances : {"#1=e(1.);", "#1=E(1.,,);"}) {
    const Outcome outcome = validated(instances);
    BOOST_TEST(outcome.status == 1);
    BOOST_TEST(contains(outcome.out, R"({"kind":"syntax","rule":"syntax-)"));
    BOOST_TEST(contains(outcome.out, R"("line":8,)"));
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
