#include "tests/part28/fixture.hpp"

using namespace expressdb;
using namespace expressdb::test;

BOOST_FIXTURE_TEST_SUITE(command_test, Scratch)

std::string output_of(std::vector<std::string> arguments, std::string_view input = {}) {
  const Outcome outcome = run_expressdb(std::move(arguments), input);
  BOOST_TEST(outcome.status == 0, outcome.err);
  return outcome.out;
}

std::string instances_in(const std::string& file, std::string_view input = {}) {
  const std::string text = output_of({"export", file, "-", "--format", "part21"}, input);
  return text.substr(text.find("DATA;"));
}

BOOST_AUTO_TEST_CASE(the_samples_convert_and_match_their_xml_schemas) {
  for (const auto& [sample, schema] :
       {std::pair{"archive", "iec82045"}, {"framework", "ISO_29481_Part_2A"}}) {
    const std::string original = source_path("samples/data/" + std::string(sample) + ".stp");
    output_of({"export", original, path("a.xml")});
    output_of({"xsd", schema, "-o", path("a schema.xsd")});
    BOOST_TEST(objections(path("a schema.xsd"), path("a.xml")) == "");
    BOOST_TEST(instances_in(path("a.xml")) == instances_in(original));
  }
}

BOOST_AUTO_TEST_CASE(xml_passes_through_pipes_and_archives) {
  const std::string original = source_path("samples/data/framework.stp");
  const std::string text = output_of({"export", original, "-", "--format", "part28"});
  BOOST_TEST(contains(text, "<ex:iso_10303_28 "));
  BOOST_TEST(instances_in("-", text) == instances_in(original));
  output_of({"export", original, path("a.xml.zip")});
  BOOST_TEST(read_file(path("a.xml.zip")).starts_with("PK"));
  BOOST_TEST(instances_in(path("a.xml.zip")) == instances_in(original));
}

BOOST_AUTO_TEST_CASE(wrong_usage_writes_nothing) {
  const std::string original = source_path("samples/data/archive.stp");
  BOOST_TEST(run_expressdb({"export", original, path("a.stp"), "--namespace", "urn:a"}).status ==
             2);
  BOOST_TEST(run_expressdb({"export", original, path("a.xml"), "--config", path("none")}).status ==
             2);
  BOOST_TEST(std::filesystem::is_empty(path("")));
  const Outcome outcome = run_expressdb({"info", write("page.xml", "<catalog/>")});
  BOOST_TEST(outcome.status == 1);
  BOOST_TEST(contains(outcome.err, "<catalog> starts no document"));
}

BOOST_AUTO_TEST_SUITE_END()
