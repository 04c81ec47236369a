#include "tests/support/support.hpp"

#include <expressdb/expressdb.hpp>

#include <fmt/core.h>

#include <fstream>
#include <sstream>

namespace expressdb::test {
namespace {

constexpr const char* shop_schema = R"(SCHEMA shop;
  ENTITY point; x : REAL; WHERE near : x < 100; END_ENTITY;
  ENTITY edge; ends : LIST OF point; END_ENTITY;
  ENTITY part; code : STRING; name : STRING; mass : REAL; edges : SET OF edge;
  UNIQUE one_code : code; WHERE heavy : mass > 0; END_ENTITY;
  ENTITY remark; name : STRING; about : point; END_ENTITY;
  RULE light FOR (part); WHERE wr1 : SIZEOF(QUERY(p <* part | p.mass > 50)) = 0; END_RULE;
END_SCHEMA;)";

constexpr const char* shop_data = "#1=POINT(101.);\n#2=EDGE((#1));\n#3=PART('a','Axle',-1.,(#2));\n"
                                  "#4=PART('b','Beam',60.,());\n#5=PART('c','Cam',-2.,());\n"
                                  "#6=POINT(102.);\n#7=REMARK('Loose',#6);\n";

struct Shop : Scratch {
  std::string file(const std::string& name, const std::string& data) const {
    return write(name, part21_file(data, "SHOP"));
  }
  Outcome validate(std::vector<std::string> arguments) const {
    arguments.insert(arguments.begin(), {"validate", "--schema", schema});
    return run_expressdb(std::move(arguments));
  }
  std::string read(const std::string& name) const {
    std::ostringstream text;
    text << std::ifstream(path(name)).rdbuf();
    return text.str();
  }
  /// `rule#instance` of what counts, then `option:rule=count` of what does not.
  std::string sifted(const std::string& data, const ReviewOptions& options) const {
    const Document document =
        load(file("data.stp", data), {.schema = express::SchemaLibrary().load(schema)});
    const Review result = review(document.model(), "data.stp", options);
    std::string words;
    for (const Finding& finding : result.report.findings) {
      words += fmt::format("{}#{} ", finding.rule, *finding.instance);
    }
    for (const SetAside& each : result.set_aside) {
      words += fmt::format("{}:{}={} ", each.by, each.rule, each.count);
    }
    return words;
  }

  std::string schema = write("shop.exp", shop_schema);
  std::string faulty = file("faulty.stp", shop_data);
  std::string sound = file("sound.stp", "#1=POINT(1.);\n");
};

} // namespace

BOOST_FIXTURE_TEST_SUITE(review_test, Shop)

BOOST_AUTO_TEST_CASE(what_is_left_out_is_counted) {
  const ValidationOptions one_each{.limit_per_rule = 1};
  BOOST_TEST(sifted(shop_data, {.validation = one_each, .skip = {"PART", "*.near"}}) ==
             "light.wr1#4 skip:point.near=2 skip:part.heavy=2 ");
  BOOST_TEST(sifted(shop_data, {.only = {"part.Heavy"}}) ==
             "part.heavy#3 part.heavy#5 only:point.near=2 only:light.wr1=1 ");
  BOOST_TEST(sifted(shop_data, {.kinds = {FindingKind::global}}) ==
             "light.wr1#4 kind:point.near=2 kind:part.heavy=2 ");
  const Outcome outcome = validate({faulty, "--skip", "point,part", "--kind", "where", "--json"});
  BOOST_TEST(outcome.status == 0);
  BOOST_TEST(contains(outcome.out, R"("set_aside":{"light.wr1":1,"part.heavy":2,"point.near":2})"));
  BOOST_TEST(contains(validate({faulty, "--skip", "*"}).out,
                      "valid: 0 findings in 7 instances of shop; 5 set aside"));
}

BOOST_AUTO_TEST_CASE(a_misspelt_rule_passes_nothing) {
  const Outcome only = validate({faulty, "--only", "part.haevy"});
  BOOST_TEST(only.status == 2);
  BOOST_TEST(contains(only.err, "did you mean 'part.heavy'"));
  const Outcome skip = validate({sound, "--skip", "prat"});
  BOOST_TEST(skip.status == 0);
  BOOST_TEST(contains(skip.err, "[unknown-rule]"));
  BOOST_TEST(validate({sound, "--kind", "were"}).status == 2);
  BOOST_TEST(validate({faulty, "--only", ""}).status == 2);
}

BOOST_AUTO_TEST_CASE(a_finding_says_what_its_instance_is_known_by) {
  const std::string out = validate({faulty}).out;
  BOOST_TEST(contains(out, "line 8: #1 point: is FALSE with x = 101. [in #3 part 'Axle']"));
  BOOST_TEST(contains(out, "line 13: #6 point: is FALSE with x = 102. [in #7 remark 'Loose']"));
  BOOST_TEST(contains(out, "line 11: #4 part: is FALSE with mass = 60. ['Beam']"));
}

BOOST_AUTO_TEST_CASE(a_baseline_leaves_what_is_new) {
  ReviewOptions options{.validation = {.limit_per_rule = 1}};
  options.baseline.emplace(Input::from_text(validate({faulty, "--json"}).out));
  const std::string all_known = "baseline:point.near=2 baseline:part.heavy=2 baseline:light.wr1=1 ";
  BOOST_TEST(sifted(shop_data, options) == all_known);
  // Renumbered, and with a part that is changed but no better.
  BOOST_TEST(sifted("#1=POINT(102.);#2=REMARK('Loose',#1);#3=PART('c','Cam',-9.,());#4=POINT(101.);"
                    "#5=EDGE((#4));#6=PART('a','Axle',-1.,(#5));#7=PART('b','Beam',60.,());",
                    options) == all_known);
  // The same numbers, but the faults have moved to other parts.
  BOOST_TEST(
      sifted("#1=POINT(101.);#2=EDGE((#1));#3=PART('d','Axle',-1.,(#2));#4=PART('a','Beam',1.,());",
             options) == "point.near#1 part.heavy#3 ");
  // One point is edited where it stands, and a second has the fault of the first.
  BOOST_TEST(sifted("#1=POINT(105.);#8=POINT(106.);#2=EDGE((#1,#8));#3=PART('a','Axle',1.,(#2));",
                    options) == "point.near#8 baseline:point.near=1 ");
  options.baseline.emplace(
      Input::from_text(R"({"findings":[{"rule":"part.heavy","instance":5,"type":"part"}]})"));
  options.only = {"part"};
  BOOST_TEST(contains(sifted(shop_data, options),
                      "part.heavy#3 only:point.near=2 only:light.wr1=1 baseline:part.heavy=1"));
}

BOOST_AUTO_TEST_CASE(what_is_no_whole_report_is_no_baseline) {
  const std::string whole = validate({faulty, "--json"}).out;
  for (const auto& [text, reason] : std::vector<std::pair<std::string, std::string>>{
           {"", "empty"},
           {whole.substr(0, 200), "cut short"},
           {validate({faulty}).out, "not JSON"},
           {"[1]", "no list of findings"},
           {R"({"findings":[3]})", "names no rule"},
           {validate({faulty, "--json", "--limit", "1"}).out, "without --limit"}}) {
    const Outcome outcome = validate({faulty, "--baseline", write("baseline.json", text)});
    BOOST_TEST(outcome.status == 1);
    BOOST_TEST(contains(outcome.err, reason));
  }
  std::string wide = "\xFF\xFE";
  for (const char c : whole) {
    wide += {c, '\0'};
  }
  BOOST_TEST(validate({faulty, "--baseline", write("baseline.json", wide)}).status == 0);
}

BOOST_AUTO_TEST_CASE(many_files_get_one_report_and_the_worst_status) {
  const std::string broken = write("broken.stp", "ISO-10303-21; HEADER; FILE_NAME(= =");
  const Outcome outcome = validate({broken, sound, faulty});
  BOOST_TEST(outcome.status == 1);
  BOOST_TEST(contains(outcome.out, "unreadable"));
  BOOST_TEST(outcome.out.ends_with("1 of 3 files valid\n"));
  BOOST_TEST(validate({path("absent.stp"), sound}).status == 2);
  const std::string baseline = write("baseline.json", validate({sound, faulty, "--json"}).out);
  BOOST_TEST(validate({faulty, sound, "--baseline", baseline}).status == 0);
  BOOST_TEST(validate({faulty, file("sound.stp", shop_data), "--baseline", baseline}).status == 1);
}

BOOST_AUTO_TEST_CASE(pages_and_junit_keep_the_users_text_as_text) {
  const std::string hostile = file(
      "a<b>.stp", "#1=PART('x','</td><script>\\X\\01\\X2\\FFFF\\X0\\&',-1.,());#2=POINT(200.);");
  BOOST_TEST(validate({hostile, sound, "--skip", "point", "--html", path("out.html"), "--junit",
                       path("out.xml")})
                 .status == 1);
  const std::string page = read("out.html");
  BOOST_TEST(contains(page, "&lt;/td&gt;&lt;script&gt;"));
  BOOST_TEST(contains(page, "<pre>mass &gt; 0</pre>"));
  BOOST_TEST(page.find("<script") == page.rfind("<script"));
  BOOST_TEST(!contains(page, "a<b>"));
  BOOST_TEST(!contains(page, "src="));
  const std::string junit = read("out.xml");
  BOOST_TEST(contains(junit, R"(tests="3" failures="1" errors="0")"));
  BOOST_TEST(contains(junit, "<skipped"));
  BOOST_TEST(validate({sound, "--html", sound}).status == 2);
  BOOST_TEST(validate({sound}).status == 0);
}

BOOST_AUTO_TEST_CASE(check_warns_of_strings_that_name_nothing) {
  const Outcome outcome = run_expressdb({"check", write("names.exp", R"(SCHEMA s;
    CONSTANT prefix : STRING := 'S.'; END_CONSTANT;
    FUNCTION has (g : GENERIC; names : SET OF STRING) : LOGICAL; RETURN (names <= TYPEOF(g)); END_FUNCTION;
    ENTITY door; frame : door; name : STRING; WHERE
      good : ('s.' + 'Door' IN TYPEOF(frame)) AND ('STRING' IN TYPEOF(name)) AND ('S.' + name IN TYPEOF(SELF))
        AND (SIZEOF(USEDIN(SELF, 'S.DOOR.FRAME') + USEDIN(SELF, '')) > 0) AND (name = 'a.b');
      bad : (prefix + 'DOR' IN TYPEOF(frame)) AND (SIZEOF(['DOOR', 'T.DOOR'] * TYPEOF(SELF)) = 1)
        AND has(SELF, ['S.GATE']) AND (SIZEOF(USEDIN(SELF, 'S.DOOR.FRAM')) = 0);
    END_ENTITY; END_SCHEMA;)")});
  BOOST_TEST(outcome.status == 0);
  std::size_t warnings = 0;
  std::istringstream lines(outcome.err);
  for (std::string line; std::getline(lines, line);) {
    warnings += line.ends_with("[unknown-type-name]") ? 1 : 0;
  }
  BOOST_TEST(warnings == 5U);
  BOOST_TEST(contains(outcome.err, "no entity or type 'DOR'; did you mean 'door'?"));
  BOOST_TEST(contains(outcome.err, "no attribute 'FRAM'"));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
