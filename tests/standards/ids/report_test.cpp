#include "core/zip/zip_reader.hpp"
#include "tests/standards/ids/snippets.hpp"

namespace expressdb::test {
BOOST_AUTO_TEST_SUITE(report_test)

std::size_t occurrences(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (std::size_t at = 0; (at = text.find(part, at)) != std::string::npos; ++at) {
    ++count;
  }
  return count;
}

/// With texts that are markup, and that XML cannot carry.
ids::Report many_failures(std::size_t count) {
  ids::Report result{.title = "<b>T</b>"};
  ids::RequirementResult requirement{"<script>R</script>"};
  for (std::size_t at = 0; at < count; ++at) {
    result.elements.push_back({at + 1, "IfcWall",
                               std::to_string(100'000'000'000 + at) + "aaaaaaaaaa",
                               "<img src=x>\x01\xEF\xBF\xBF", at % 2 == 0 ? "Even" : "Odd"});
    requirement.failures.push_back({at, "<i>" + std::to_string(at % 20)});
  }
  result.specifications.push_back(
      {.name = "A & B", .applicable = count, .failed = count, .requirements = {requirement}});
  return result;
}

BOOST_FIXTURE_TEST_CASE(a_file_and_a_database_give_one_report, Handover) {
  const std::string requirements = source_path("samples/data/cottage.ids");
  const Outcome of_file =
      run_expressdb({"ids", "check", requirements, file, "--schema", schema, "--json"});
  BOOST_TEST(of_file.status == 1);
  BOOST_TEST(run({"jq", "-c",
                  ".valid, (.specifications[] | [.passed, .applicable, .failed]), "
                  ".specifications[1].requirements[0].failures"},
                 of_file.out)
                 .out == "false\n[true,4,0]\n[false,2,1]\n"
                         R"j([{"id":33,"type":"IfcDoor","GlobalId":"152dxNR31WFGS4vt5WkToq",)j"
                         R"j("name":"Kitchen door","storey":"Ground floor",)j"
                         R"j("found":"0.75 m (750 mm)"}])j"
                         "\n");
  BOOST_REQUIRE(run_expressdb({"import", file, path("c.xdb"), "--schema", schema}).status == 0);
  BOOST_TEST(run_expressdb({"ids", "check", requirements, path("c.xdb"), "--json"}).out ==
             of_file.out);
  BOOST_TEST(
      run_expressdb({"ids", "check", requirements, path("c.xdb"), "-o", path("r.xlsx")}).status ==
      1);
  const ZipReader book(path("r.xlsx"));
  BOOST_TEST(contains(book.read(*book.find("xl/worksheets/sheet1.xml")), "0.75 m (750 mm)"));
  const std::string met = write("met.ids", ids_file(entity("IFCDOOR"), material("Oak")));
  BOOST_TEST(run_expressdb({"ids", "check", met, path("c.xdb")}).status == 0);
}

BOOST_FIXTURE_TEST_CASE(bcf_selects_every_failure_in_one_topic, Scratch) {
  ids::write_bcf(many_failures(50'000), path("r.bcf"));
  const ZipReader zip(path("r.bcf"));
  std::size_t topics = 0;
  std::size_t selected = 0;
  for (const ZipMember& member : zip.members()) {
    const std::string text = zip.read(member);
    BOOST_TEST(occurrences(text, "<Component ") <= 1000U);
    selected += occurrences(text, "<Component ");
    if (member.name.ends_with("/markup.bcf")) {
      ++topics;
      BOOST_TEST(run({"xmllint", "--xpath", "string(//Title)", "-"}, text).out ==
                 "A & B: <script>R</script>\n");
    }
  }
  BOOST_TEST(topics == 1U);
  BOOST_TEST(selected == 50'000U);
}

BOOST_AUTO_TEST_CASE(the_page_keeps_text_as_text_and_counts_what_it_leaves_out) {
  const std::string page = ids::to_html(many_failures(100));
  for (const std::string markup : {"<script", "<img", "<b>", "<i>", "<link", "http"}) {
    BOOST_TEST(occurrences(page, markup) == 0U);
  }
  BOOST_TEST(occurrences(page, " IfcWall</td>") == 100U);
  BOOST_TEST(contains(page, "5 elements: found &lt;i&gt;0"));
  BOOST_TEST(contains(page, "65 elements: found other values"));
  const std::string long_page = ids::to_html(many_failures(70'000));
  BOOST_TEST(occurrences(long_page, " IfcWall</td>") < 61'000U);
  BOOST_TEST(contains(long_page, "more are in the xlsx and JSON reports"));
  BOOST_TEST(contains(ids::to_text(many_failures(100), 3), "(97 failures not shown)"));
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace expressdb::test
