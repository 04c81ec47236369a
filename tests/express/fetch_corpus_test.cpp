#include "tests/support/support.hpp"

#include <expressdb/express/library.hpp>

namespace expressdb::test {
namespace {

struct MirroredScratch : Scratch {
  [[nodiscard]] Outcome with_mirror(std::vector<std::string> command,
                                    std::string_view input = {}) const {
    command.insert(command.begin(),
                   {"env", "SHELL=/bin/sh", "XDG_DATA_HOME=" + path("data"),
                    "EXPRESSDB_SCHEMA_MIRROR=" + corpus_path("corpus/schemas").string()});
    return run(command, input);
  }

  std::string program = build_path("expressdb");
  std::string house = corpus_path("corpus/part21/ifc/web-ifc/AC20-FZK-Haus.ifc");
};

} // namespace

BOOST_FIXTURE_TEST_SUITE(fetch_corpus_test, MirroredScratch)

BOOST_AUTO_TEST_CASE(the_catalogue_is_that_of_the_corpus) {
  auto rows = read_manifest(corpus_path("corpus/PUBLISHED.tsv"));
  BOOST_TEST(express::published_schemas().size() == rows.size());
  for (auto& row : rows) {
    const express::PublishedSchema schema = express::published_schemas(row["name"]).at(0);
    std::string path = row["path_in_repo"];
    if (const std::size_t space = path.find(' '); space != std::string::npos) {
      path.replace(space, 1, "%20");
    }
    BOOST_TEST(schema.url.ends_with(".com/" + row["repo"] + "/" + row["commit"] + "/" + path));
    BOOST_TEST(std::to_string(schema.size) == row["bytes"]);
    BOOST_TEST(schema.sha256 == row["sha256"]);
  }
}

BOOST_AUTO_TEST_CASE(two_commands_lead_from_a_file_to_an_answer) {
  for (const auto& [file, entity, count] :
       {std::tuple(house, "IfcWall", "13\n"),
        std::tuple(corpus_path("corpus/part21/step/caxif/as1-oc-214.stp").string(), "product",
                   "9\n")}) {
    BOOST_TEST(contains(with_mirror({program, "schema", "fetch", "--for", file}).out, "licence"));
    const Outcome outcome = with_mirror({program, "query", file, entity, "--count"});
    BOOST_TEST(outcome.out == count);
    BOOST_TEST(outcome.err == "");
  }
}

BOOST_AUTO_TEST_CASE(on_a_terminal_one_command_and_a_yes_do) {
  const Outcome outcome = with_mirror({"program=" + program, "file=" + house, "script", "-qec",
                                       R"("$program" query "$file" IfcWall --count)", "/dev/null"},
                                      "y\n");
  BOOST_TEST(outcome.out.ends_with("13\r\n"));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
