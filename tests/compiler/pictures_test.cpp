#include "report/graph.hpp"
#include "tests/support/support.hpp"

#include <expressdb/compiler/pictures.hpp>
#include <expressdb/express/compile.hpp>

#include <fmt/core.h>

namespace expressdb::test {
namespace {

struct Pictures : Scratch {
  std::string file = source_path("tests/compiler/workshop.exp");
  SchemaPtr schema = express::compile_file(file);

  [[nodiscard]] Outcome without_graphviz(const std::string& command,
                                         const std::string& output) const {
    return run({"env", "PATH=" + path("empty"), build_path("expressdb"), command, file, "-o",
                path(output)});
  }
};

bool shows(const std::string& svg, const std::string& text) {
  return svg.find(">" + text + "</text>") != std::string::npos;
}

BOOST_FIXTURE_TEST_SUITE(pictures_test, Pictures)

BOOST_AUTO_TEST_CASE(a_whole_schema_has_the_marks_of_express_g) {
  BOOST_TEST(run_expressdb({"diagram", file, "-o", path("all.svg")}).status == 0);
  BOOST_TEST(run({"xmllint", "--noout", "--nonet", path("all.svg")}).status == 0);
  const std::string svg = read_file(path("all.svg"));
  for (const char* text : {"*(ABS) item", "*name", "1", "(DER) area", "(RT) (DER) height",
                           "(INV) used_in S[0:?]", "grid L[0:?] L[0:?]", "A[1:3]", "BINARY"}) {
    BOOST_TEST(shows(svg, text), text);
  }
  BOOST_TEST(contains(svg, "stroke-dasharray"));
}

BOOST_AUTO_TEST_CASE(depth_counts_steps_from_the_entities) {
  const auto around_drill = [&](std::size_t depth) {
    return compiler::draw_diagram(*schema, {.entities = {"DRILL"}, .depth = depth});
  };
  BOOST_CHECK(shows(around_drill(0), "drill") && !shows(around_drill(0), "tool"));
  BOOST_CHECK(shows(around_drill(1), "powered") && !shows(around_drill(1), "watts"));
  BOOST_CHECK(shows(around_drill(2), "watts") && !shows(around_drill(2), "*board"));
  BOOST_CHECK(shows(around_drill(SIZE_MAX), "*board"));
}

BOOST_AUTO_TEST_CASE(wrong_requests_say_what_to_do) {
  const Outcome misspelt =
      run_expressdb({"diagram", file, "--entity", "dril", "-o", path("x.svg")});
  BOOST_TEST(misspelt.status == 2);
  BOOST_TEST(contains(misspelt.err, "did you mean 'drill'"));
  BOOST_TEST(contains(run_expressdb({"diagram", file, "-o", path("x.png")}).err, "is SVG"));
  BOOST_TEST(contains(run_expressdb({"diagram", file, "--depth", "2", "-o", "-"}).err, "--entity"));

  std::string large = "SCHEMA large;";
  for (int number = 0; number < 1100; ++number) {
    large += fmt::format("ENTITY e{}; a : REAL; END_ENTITY;", number);
  }
  schema = express::compile_text(large + "END_SCHEMA;");
  BOOST_TEST(contains(error_of([&] { (void)compiler::draw_diagram(*schema); }).what(), "--entity"));
}

BOOST_AUTO_TEST_CASE(without_graphviz_there_are_pages_but_no_diagrams) {
  const Outcome diagram = without_graphviz("diagram", "x.svg");
  BOOST_TEST(diagram.status == 2);
  BOOST_TEST(contains(diagram.err, "install the package graphviz"));
  BOOST_TEST(!std::filesystem::exists(path("x.svg")));
  const Outcome doc = without_graphviz("doc", "site");
  BOOST_TEST(doc.status == 0);
  BOOST_TEST(contains(doc.err, "no diagrams"));
  BOOST_TEST(contains(read_file(path("site/entity-drill.html")), "watts"));
}

BOOST_AUTO_TEST_CASE(a_label_stays_text) {
  const std::string label = report::dot_string("<b>\"a\" \\N &lt;\nend\\");
  const std::string svg = report::render_svg("digraph { n [label=" + label + "] }");
  BOOST_TEST(shows(svg, "&lt;b&gt;&quot;a&quot; \\N &amp;lt;"), svg);
  BOOST_TEST(shows(svg, "end\\"));
  BOOST_TEST(error_of([] { (void)report::render_svg("digraph {"); }).code() == "graphviz-failed");
}

BOOST_AUTO_TEST_CASE(an_entity_page_has_all_that_applies_to_the_entity) {
  compiler::write_reference(*schema, path(""));
  const std::string square = read_file(path("entity-square_board.html"));
  for (const char* part :
       {"<td>1</td><td><b>name</b>", "<td>3</td><td><b>width</b>", "*</abbr></td><td><b>height</b>",
        "What the owner calls it.", "<b>made_by</b>", "UNIQUE name", "<svg ",
        R"(<a href="function-fits.html">fits</a>(height, width))",
        R"(<b><a href="entity-board.html">board</a></b>)"}) {
    BOOST_TEST(contains(square, part));
  }
  const std::string tool = read_file(path("entity-tool.html"));
  BOOST_TEST(contains(tool, R"(<li><a href="entity-drill.html">drill</a></li>)"));
  BOOST_TEST(contains(tool, R"(<a href="entity-job.html">job</a><wbr>.tools)"));
  BOOST_TEST(contains(read_file(path("function-fits.html")), "RETURN (inner &lt;= outer);"));
  BOOST_TEST(contains(read_file(path("search.js")),
                      R"(["board.width","attribute","entity-board.html#width"])"));
}

BOOST_AUTO_TEST_CASE(links_lead_to_pages_and_remarks_stay_text) {
  compiler::write_reference(*express::compile_file(source_path("tests/compiler/clashes.exp")),
                            path(""));
  std::size_t links = 0;
  for (const auto& entry : std::filesystem::directory_iterator(path(""))) {
    const std::string page = read_file(entry.path());
    BOOST_TEST(page.find("<script>") == std::string::npos);
    for (std::size_t at = page.find("href=\""); at != std::string::npos;
         at = page.find("href=\"", at), ++links) {
      at += 6;
      const std::string target = page.substr(at, page.find_first_of("\"#", at) - at);
      BOOST_TEST(std::filesystem::exists(path(target)), target);
    }
  }
  BOOST_TEST(links > 50U);
  BOOST_TEST(contains(read_file(path("entity-handle.html")), "&lt;script&gt;alert("));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace
} // namespace expressdb::test
