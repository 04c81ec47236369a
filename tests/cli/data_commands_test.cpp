#include "tests/support/support.hpp"

namespace expressdb::test {
namespace {

struct Family : Scratch {
  std::string text =
      part21_file("#1=PERSON('Zo\\X2\\00EB\\X0\\',$);\n#2=PERSON('Kid',#1);\n", "KIN");
  std::string file = write("family.stp", text);
  std::string schema = write("kin.exp", "SCHEMA kin; ENTITY Person; name : STRING; parent : "
                                        "OPTIONAL Person; END_ENTITY; END_SCHEMA;");
  std::string database = path("a.xdb");
  Outcome imported = run_expressdb({"import", file, database, "--schema", schema});
};

} // namespace

BOOST_FIXTURE_TEST_SUITE(data_commands_test, Family)

BOOST_AUTO_TEST_CASE(a_database_answers_with_nothing_else_at_hand) {
  BOOST_TEST(imported.out == "Stored 2 instances as model 'family'\n");
  BOOST_TEST(imported.err == "");
  std::filesystem::remove(schema);
  BOOST_TEST(run_expressdb({"export", database, "-"}).out == text);
  BOOST_TEST(run_expressdb({"show", database, "#1"}).out ==
             "#1 Person\n  name    'Zoë'\n  parent  $\nReferred to by\n  #2  Person.parent\n");
  const std::string json = run_expressdb({"info", database, "--json"}).out;
  BOOST_TEST(contains(json, R"("schema":"kin")"));
  BOOST_TEST(contains(json, R"("types":{"Person":2})"));
  BOOST_TEST(run_expressdb({"show", database, "3"}).status == 1);
}

BOOST_AUTO_TEST_CASE(a_file_with_no_schema_at_hand_is_a_source_too) {
  const Outcome shown = run_expressdb({"show", "-", "2"}, text);
  BOOST_TEST(shown.out == "#2 PERSON\n  1  'Kid'\n  2  #1 PERSON\n");
  BOOST_TEST(contains(shown.err, "schema KIN is not at hand"));
}

BOOST_AUTO_TEST_CASE(an_instance_may_be_named_by_a_unique_key) {
  const std::string keyed =
      write("keyed.exp", "SCHEMA any; ENTITY part; code, label : STRING; END_ENTITY; ENTITY bolt "
                         "SUBTYPE OF (part); UNIQUE code; END_ENTITY; END_SCHEMA;");
  const std::string parts =
      part21_file("#1=PART('M6','');\n#2=BOLT('M6','M8');\n#3=BOLT('0002','');\n"
                  "#4=BOLT('77','');\n#5=BOLT('twin','');\n#6=BOLT('twin','');\n");
  const auto show = [&](const char* name) {
    const Outcome outcome = run_expressdb({"show", "-", name, "--schema", keyed}, parts);
    return outcome.status == 0 ? outcome.out.substr(0, 2) : outcome.err;
  };
  BOOST_TEST(show("M6") == "#2");
  BOOST_TEST(show("0002") == "#3");
  BOOST_TEST(show("2") == "#2");
  BOOST_TEST(show("77") == "#4");
  BOOST_TEST(contains(show("M8"), "[no-such-instance]"));
  BOOST_TEST(contains(show("twin"), "2 instances, first #5 and #6"));
  BOOST_TEST(run_expressdb({"extract", "-", "M6", "-o", "-", "--schema", keyed}, parts).out ==
             part21_file("#2=BOLT('M6','M8');\n"));
}

BOOST_AUTO_TEST_CASE(info_wraps_a_long_header) {
  std::string word;
  for (int count = 0; count < 90; ++count) {
    word += "ü";
  }
  const std::string words = std::string(70, 'a') + " " + word;
  const std::string indent(18, ' ');
  BOOST_TEST(contains(run_expressdb({"info", "-"}, text.insert(text.find("'),'2;1'"), words)).out,
                      "FILE_DESCRIPTION  (('" + words.substr(0, 70) + "\n" + indent +
                          word.substr(0, 2 * 82) + "\n" + indent + word.substr(2 * 82) +
                          "'),'2;1')\n"));
}

BOOST_AUTO_TEST_CASE(packed_files_are_written_by_extension_and_read_by_content) {
  for (const char* name : {"a.ifczip", "a.stpz", "a.stp.gz"}) {
    BOOST_TEST(run_expressdb({"convert", file, path(name)}).status == 0);
    BOOST_TEST(!read_file(path(name)).starts_with("ISO"));
    BOOST_TEST(run_expressdb({"convert", "-", "-"}, read_file(path(name))).out == text);
  }
}

BOOST_AUTO_TEST_CASE(a_failed_import_leaves_things_as_they_were) {
  const std::string broken = write("broken.stp", text.substr(0, text.size() - 40));
  const std::string before = read_file(database);
  BOOST_TEST(run_expressdb({"import", broken, database, "--model", "family", "--replace"}).status ==
             1);
  BOOST_TEST(contains(run_expressdb({"import", file, database}).err, "--replace"));
  BOOST_TEST(run_expressdb({"export", file, database}).status == 2);
  BOOST_TEST((read_file(database) == before));
  BOOST_TEST(run_expressdb({"import", broken, path("new.xdb")}).status == 1);
  BOOST_TEST(!std::filesystem::exists(path("new.xdb")));
  BOOST_TEST(run_expressdb({"import", path("missing.stp"), database}).status == 2);
}

BOOST_AUTO_TEST_CASE(several_models_need_a_name_and_are_looked_after) {
  BOOST_TEST(run_expressdb({"import", file, database, "--model", "copy"}).status == 0);
  BOOST_TEST(contains(run_expressdb({"show", database, "1"}).err, "copy, family"));
  BOOST_TEST(contains(run_expressdb({"info", database}).out, "family: kin, 2 instances"));
  BOOST_TEST(run_expressdb({"db", "drop", database, "copy"}).status == 0);
  BOOST_TEST(run_expressdb({"db", "index", database, "person.NAME"}).out == "Person.name\n");
  BOOST_TEST(run_expressdb({"db", "backup", database, path("b.xdb")}).status == 0);
  BOOST_TEST(run_expressdb({"db", "verify", path("b.xdb")}).out == "The database is sound\n");
  BOOST_TEST(run_expressdb({"export", path("b.xdb"), "-"}).out == text);
}

BOOST_AUTO_TEST_CASE(a_misspelt_command_gets_a_suggestion) {
  const Outcome outcome = run_expressdb({"db", "verfy", database});
  BOOST_TEST(outcome.status == 2);
  BOOST_TEST(contains(outcome.err, "did you mean 'verify'?"));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
