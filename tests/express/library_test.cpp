#include "tests/support/support.hpp"

#include <expressdb/express/library.hpp>

using namespace expressdb;

namespace {

struct LibraryFixture : test::Scratch {
  LibraryFixture() {
    make_folder(path("path"));
    make_folder(path("work"));
  }

  std::string write_schema(const std::string& file, const std::string& name,
                           const std::string& body) const {
    return write(file, "SCHEMA " + name + ";\n" + body + "\nEND_SCHEMA;\n");
  }
  /// The file of the chosen schema, then what was said.
  [[nodiscard]] std::string resolved(const std::string& name,
                                     std::vector<EntityUse> uses = {}) const {
    Diagnostics said;
    const SchemaPtr schema = library.resolver()({{name}, [&] { return uses; }}, said);
    std::string result = schema ? schema->sources.front().name : "none";
    for (const Diagnostic& each : said.all()) {
      result += " " + each.code;
    }
    return result;
  }

  express::SchemaLibrary library{{path("added"), {path("path")}, path("cache")}};
};

} // namespace

BOOST_FIXTURE_TEST_SUITE(library_test, LibraryFixture)

BOOST_AUTO_TEST_CASE(bundled_schemas_are_known_by_name_and_alias) {
  BOOST_TEST(library.load("iec82045")->name == "document_management_schema");
  BOOST_TEST(library.load("iso_29481_part_2a")->entities.size() == 14U);
  BOOST_TEST(!library.check({"idm", "iec82045", "iso29481_2a", "iso29481_2b"}, true).has_errors());
  BOOST_TEST(
      test::contains(test::error_of([&] { static_cast<void>(library.load("iec8204")); }).what(),
                     "did you mean 'iec82045'?"));
}

BOOST_AUTO_TEST_CASE(interfaced_schemas_are_found_beside_the_file_and_on_the_path) {
  write_schema("path/far.exp", "far", "ENTITY a; END_ENTITY;");
  write_schema("work/near.EXP", "near", "USE FROM far; ENTITY b; END_ENTITY;");
  const std::string top = write_schema("work/top.exp", "top", "USE FROM near;");
  BOOST_TEST(library.load(top)->entities.size() == 2U);
  BOOST_TEST(library.load(path("work"))->name == "top");
  BOOST_TEST(library.check({top}).schemas.size() == 1U);

  write_schema("path/far.exp", "far", "ENTITY a; END_ENTITY; ENTITY c; END_ENTITY;");
  BOOST_TEST(library.load(top)->entities.size() == 3U);
}

BOOST_AUTO_TEST_CASE(the_cache_keeps_warnings_and_may_be_damaged_or_missing) {
  const std::string file =
      write_schema("work/s.exp", "s", "ENTITY e; a : REAL; a : REAL; END_ENTITY;");
  const auto outcome = [&](const express::SchemaLibrary& used) {
    Diagnostics warnings;
    const SchemaPtr schema = used.load(file, &warnings);
    return serialize(*schema) + to_string(warnings.all().at(0));
  };
  const std::string first = outcome(library);
  const std::filesystem::path entry = *std::filesystem::directory_iterator(path("cache"));
  const auto long_ago = std::filesystem::last_write_time(entry) - std::chrono::hours(1);
  std::filesystem::last_write_time(entry, long_ago);
  BOOST_TEST(outcome(library) == first);
  BOOST_TEST((std::filesystem::last_write_time(entry) == long_ago));

  std::string bytes = read_file(entry);
  bytes[bytes.size() / 2] ^= 1;
  for (const std::string& damaged : {bytes, std::string("x")}) {
    write_file(entry, damaged);
    BOOST_TEST(outcome(library) == first);
  }
  BOOST_TEST(outcome(express::SchemaLibrary({.cache = file + "/no-folder"})) == first);
}

BOOST_AUTO_TEST_CASE(the_edition_that_fits_the_data_is_chosen) {
  write_schema("path/old.exp", "IFC9", "ENTITY wall; a : REAL; END_ENTITY;");
  write_schema("path/new.exp", "IFC9",
               "ENTITY wall; a, b : REAL; END_ENTITY; ENTITY door; END_ENTITY;");
  write_schema("path/later.exp", "IFC9_ADD1", "ENTITY wall; END_ENTITY; ENTITY ramp; END_ENTITY;");
  write_schema("path/only.exp", "only", "");
  write_schema("path/flawed.exp", "flawed", "ENTITY e; a : gone; END_ENTITY;");
  BOOST_TEST(resolved("ifc9", {{"WALL", 1}}) == "old.exp schema-chosen");
  BOOST_TEST(resolved("IFC9 { 1 0 }", {{"WALL"}}) == "new.exp schema-chosen");
  BOOST_TEST(resolved("IFC9", {{"RAMP", 0}}) == "later.exp schema-chosen");
  BOOST_TEST(resolved("IFC9_FINAL", {{"DOOR", 0}}) == "new.exp schema-chosen");
  BOOST_TEST(resolved("IFC9_FINAL", {{"ROOF", 0}}) == "none");
  BOOST_TEST(resolved("IFC9X1") == "none");
  BOOST_TEST(resolved("ONLY") == "only.exp");
  BOOST_TEST(resolved("flawed") == "none schema-unusable");
}

BOOST_AUTO_TEST_CASE(a_final_edition_wins_under_any_spelling_of_its_release) {
  write_schema("path/four.exp", "IFC4", "ENTITY wall; END_ENTITY;");
  write_schema("path/final.exp", "IFC4X3_ADD2", "ENTITY wall; END_ENTITY;");
  write_schema("path/rc.exp", "IFC4X3_RC2", "ENTITY wall; END_ENTITY; ENTITY gone; END_ENTITY;");
  for (const char* name : {"IFC4X3", "IFC4X3RC1", "Ifc4x3_RC4", "IFC4.3"}) {
    BOOST_TEST(resolved(name, {{"WALL", 0}}) == "final.exp schema-chosen");
  }
  BOOST_TEST(resolved("IFC4X3", {{"GONE", 0}}) == "rc.exp schema-chosen");
  BOOST_TEST(resolved("IFC4X3RC2", {{"WALL", 0}}) == "rc.exp schema-chosen");
  for (const char* name : {"IFC4RC4", "IFC2X4_RC4"}) {
    BOOST_TEST(resolved(name, {{"WALL", 0}}) == "four.exp schema-chosen");
  }
}

BOOST_AUTO_TEST_CASE(an_interface_to_a_schema_that_is_declared_twice_names_both_files) {
  const std::string top = write_schema("work/top.exp", "top", "USE FROM base;");
  const std::string first = write_schema("work/base_a.exp", "base", "");
  BOOST_TEST(library.load(top)->name == "top");
  const std::string second = write_schema("work/base_b.exp", "BASE", "");
  for (const std::string& source : {top, path("work")}) {
    Diagnostics warnings;
    static_cast<void>(library.load(source, &warnings));
    BOOST_TEST(warnings.all().at(0).message == "schema 'base' is declared both in " + first +
                                                   " and in " + second + "; the one in " + first +
                                                   " is taken");
  }
}

BOOST_AUTO_TEST_CASE(a_damaged_schema_file_is_read_or_its_cause_is_named) {
  const auto said = [&](const std::string& text) {
    return to_string(library.check({write("work/s.exp", text)}).diagnostics.at(0));
  };
  const std::string sound = "SCHEMA s;\nEND_SCHEMA;\n";
  BOOST_TEST(test::contains(said(sound + std::string("\t\0\0\n", 4)),
                            "3:2: warning: the file ends in NUL"));
  BOOST_TEST(test::contains(said(sound + '\0' + sound), "error: this is a binary file"));
  BOOST_TEST(test::contains(said("version https://git-lfs.github.com/spec/v1\n"), "Git LFS"));
  BOOST_TEST(
      test::contains(said("SCHEMA s;\n<<<<<<< HEAD\n"), "2:1: error: this is a merge conflict"));
}

BOOST_AUTO_TEST_CASE(an_added_schema_outlives_its_files) {
  write_schema("work/part.exp", "part", "ENTITY a; END_ENTITY;");
  BOOST_TEST(library.add({write_schema("work/top.exp", "top", "USE FROM part;")}).size() == 2U);
  library.add({write_schema("work/top.exp", "top", "USE FROM part; ENTITY b; END_ENTITY;")});
  const std::string flawed = write_schema("work/top.exp", "top", "ENTITY");
  BOOST_CHECK_THROW(library.add({flawed}), InputError);
  std::filesystem::remove_all(path("work"));
  BOOST_TEST(library.load("top")->entities.size() == 2U);
  BOOST_TEST(resolved("top") == "top.exp");
}

BOOST_AUTO_TEST_CASE(check_reports_counts_and_sets_the_exit_status) {
  const std::string file = write_schema("work/s.exp", "s", "ENTITY e; at : DATETIME; END_ENTITY;");
  const test::Outcome lenient = test::run_expressdb({"check", file});
  BOOST_TEST(lenient.status == 0);
  BOOST_TEST(lenient.out == "s: 1 entity, 0 types, 0 functions, 0 rules\n");
  BOOST_TEST(test::contains(lenient.err, "s.exp:2:16: warning: 'DATETIME'"));

  const test::Outcome strict =
      test::run_expressdb({"check", "--strict", "--json", "-"}, read_file(file));
  BOOST_TEST(strict.status == 1);
  BOOST_TEST(test::contains(strict.out, R"({"schemas":[{"name":"s","entities":1,"types":0,)"));
  BOOST_TEST(test::contains(strict.out, R"("severity":"error","code":"assumed-type")"));
  BOOST_TEST(test::run_expressdb({"check", path("missing.exp")}).status == 2);
}

BOOST_AUTO_TEST_CASE(schema_add_makes_a_name_known_to_the_commands) {
  BOOST_TEST(test::run_expressdb({"check", "shop"}).status == 2);
  BOOST_TEST(
      test::run_expressdb({"schema", "add", write_schema("work/s.exp", "shop", "")}).status == 0);
  BOOST_TEST(test::contains(test::run_expressdb({"schema", "list"}).out, "shop "));
  BOOST_TEST(test::run_expressdb({"check", "shop"}).status == 0);
}

BOOST_AUTO_TEST_SUITE_END()
