#include "tests/standards/iso29481_2/workshop.hpp"

#include <algorithm>

namespace expressdb::test {
namespace {

std::string office_file(const std::string& name) {
  return source_path("samples/design_office/" + name).string();
}

/// The output of a command that must succeed with nothing to report.
std::string quietly(const std::vector<std::string>& arguments) {
  const Outcome outcome = run_expressdb(arguments);
  BOOST_TEST(outcome.err == "");
  BOOST_TEST(outcome.status == 0);
  return outcome.out;
}

} // namespace

struct DesignOffice : Scratch {
  DesignOffice() {
    for (const auto& entry : std::filesystem::directory_iterator(office_file("conversation"))) {
      conversation.push_back(entry.path().string());
    }
    std::ranges::sort(conversation);
  }

  std::string framework = office_file("framework.xml");
  std::string database = path("office.xdb");
  std::vector<std::string> conversation;
};

BOOST_FIXTURE_TEST_SUITE(design_office_test, DesignOffice)

BOOST_AUTO_TEST_CASE(the_framework_is_sound_and_its_schema_takes_the_messages) {
  BOOST_TEST(quietly({"interaction", "check", framework}) == "0 errors, 0 warnings\n");
  quietly({"interaction", "promote", framework, "-o", path("office.xsd")});
  std::vector<std::string> xmllint{"xmllint", "--noout", "--schema", path("office.xsd")};
  xmllint.insert(xmllint.end(), conversation.begin(), conversation.end());
  BOOST_TEST(run(xmllint).status == 0);

  quietly({"interaction", "promote", framework, "-o", path("office.exp")});
  quietly({"compile", path("office.exp"), "-o", path("classes"), "--namespace", "office"});
  BOOST_TEST(contains(read_file(path("classes/office.hpp")), "Adjustments"));
  quietly({"interaction", "map", framework, "-o", path("map.html")});
  BOOST_TEST(contains(read_file(path("map.html")), "T3 Deliver the 3D model"));
}

BOOST_AUTO_TEST_CASE(a_finding_has_its_line) {
  const std::string text = replaced(read_file(framework), ">DATE<", ">DAY<");
  const Outcome outcome = run_expressdb({"interaction", "check", write("bad.xml", text)});
  const std::string_view before(text.data(), text.find("<UserDefinedType id=\"Day\""));
  BOOST_TEST(outcome.status == 1);
  BOOST_TEST(
      contains(outcome.err, "bad.xml:" + std::to_string(std::ranges::count(before, '\n') + 1)));
  BOOST_TEST(run_expressdb({"interaction", "init", database, path("bad.xml")}).status == 1);
  BOOST_TEST(!std::filesystem::exists(database));
}

BOOST_AUTO_TEST_CASE(what_the_xsd_of_frameworks_forbids_is_an_error) {
  for (const auto& [part, replacement] :
       Values{{"2035-01-01T00:00:00Z", "1 January"}, {"<description>", "<colour/><description>"}}) {
    const std::string text = replaced(read_file(framework), part, replacement);
    const Outcome outcome = run_expressdb({"interaction", "check", write("bad.xml", text)});
    BOOST_TEST(outcome.out == "1 error, 0 warnings\n");
  }
}

BOOST_AUTO_TEST_CASE(from_request_through_rework_to_approval) {
  quietly({"interaction", "init", database, framework, office_file("project.xml")});
  const Outcome early = run_expressdb(
      {"interaction", "accept", database, conversation[0], conversation[2], conversation[1]});
  BOOST_TEST(early.status == 1);
  BOOST_TEST(contains(early.err, "transaction 'model' has not begun"));
  BOOST_TEST(contains(quietly({"interaction", "status", database, "--json"}), "\"modeller\""));
  BOOST_TEST(contains(quietly({"interaction", "next", database, "model"}), "T3_Delivery"));

  const std::string drafted =
      quietly({"interaction", "draft", database, "model", "--set", "Revision=1", "--attach",
               "Report=costs.pdf", "--unchecked"});
  BOOST_TEST(contains(drafted, "<workCode>WP-014</workCode>"));
  BOOST_TEST(contains(run_expressdb({"interaction", "accept", database, "-"}, drafted).err,
                      "takes no appendix of type 'Report'"));

  std::vector<std::string> accept{"interaction", "accept", database};
  accept.insert(accept.end(), conversation.begin(), conversation.end());
  for (const char* file : {"ground-floor-1.ifc", "ground-floor-2.ifc", "design-report.pdf"}) {
    write(file, file);
  }
  accept.insert(accept.end(), {"--files", path("")});
  BOOST_TEST(contains(quietly(accept), "already stored"));
  BOOST_TEST(quietly({"interaction", "status", database, "--open"}) == "no open transactions\n");
  BOOST_TEST(std::ranges::count(quietly({"interaction", "history", database, "model"}), '\n') == 6);
  BOOST_TEST(quietly({"query", database, "MessageTemplate", "--count"}) == "8\n");
  BOOST_TEST(quietly({"query", database, "Delivery", "--where", "outcome[1].revision = 2",
                      "--count"}) == "1\n");
  BOOST_TEST(run_expressdb({"validate", database}).status == 0);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
