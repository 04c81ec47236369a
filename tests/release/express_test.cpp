#include "harness.hpp"

#include <expressdb/express/compile.hpp>
#include <expressdb/express/library.hpp>

#include <cstdlib>

namespace release {
BOOST_FIXTURE_TEST_SUITE(express_test, Scratch)

using namespace expressdb;

const char* const with_warning = "SCHEMA s; ENTITY e; number : INTEGER; END_ENTITY; END_SCHEMA;";

BOOST_AUTO_TEST_CASE(text_and_files_compile) {
  CHECK(express::compile_text(with_warning)->name == "s");
  Diagnostics warnings;
  CHECK(express::compile_text(with_warning, "s.exp", &warnings)->entities.size() == 1);
  CHECK(warnings.all().at(0).code == "reserved-word" && warnings.all().at(0).place.file == "s.exp");

  save("s.exp", with_warning);
  CHECK(express::compile_file("s.exp", &warnings)->name == "s" && warnings.all().size() == 2);
  CHECK_THROWS(InputError, "unknown-type",
               express::compile_text(replaced(with_warning, "INTEGER", "absent")));
}

BOOST_AUTO_TEST_CASE(expressions_compile) {
  const SchemaPtr schema = express::compile_file("books.exp");
  const CompiledExpression thick = express::compile_expression(*schema, schema->find_entity("book"),
                                                               "pages  > least", {"least"});
  CHECK(thick.parameters == Texts{"least"} && thick.expression.text == "pages > least");
  CHECK(thick.code.nodes.at(thick.expression.root).op == Op::greater &&
        thick.expression.frame_size >= 1);
  CHECK(express::compile_expression(*schema, no_id, "'Tür'").code.texts == Texts{"Tür"});
  CHECK_THROWS(InputError, "undefined-name", express::compile_expression(*schema, no_id, "pages"));
  CHECK(express::split_expressions("a, f(b, c) ,'d,e'") == Texts{"a", "f(b, c)", "'d,e'"});
}

BOOST_AUTO_TEST_CASE(folders_follow_the_environment) {
  setenv("EXPRESSDB_SCHEMA_PATH", "modules:other", 1);
  const auto folders = express::LibraryFolders::from_environment();
  CHECK(folders.added == std::filesystem::current_path() / "home/expressdb/schemas");
  CHECK(folders.cache.string().starts_with(
      (std::filesystem::current_path() / "cache/expressdb").string()));
  CHECK(folders.search_path == std::vector<std::filesystem::path>{"modules", "other"});
  CHECK(express::SchemaLibrary().load("top")->name == "top");
}

BOOST_AUTO_TEST_CASE(library_loads_and_checks) {
  const express::SchemaLibrary library({.added = "added", .search_path = {}, .cache = "kept"});
  CHECK(library.load("iec82045")->name == "document_management_schema");
  CHECK(library.load(Texts{"modules/base.exp", "modules/top.exp"})->name == "top");
  CHECK(!std::filesystem::is_empty("kept"));
  CHECK_THROWS(UsageError, "unknown-schema", library.load("absent"));

  save("s.exp", with_warning);
  Diagnostics of_one;
  Diagnostics of_several;
  CHECK(library.load("s.exp", &of_one)->name == "s" && has_code(of_one.all(), "reserved-word"));
  CHECK(library.load(Texts{"s.exp"}, &of_several)->name == "s" &&
        has_code(of_several.all(), "reserved-word"));

  const express::CheckReport report = library.check({"depot.exp"});
  CHECK(!report.has_errors() && report.diagnostics.empty());
  const express::SchemaSummary& summary = report.schemas.at(0);
  CHECK(summary.name == "depot" && summary.entities == 10 && summary.types == 7 &&
        summary.functions == 1 && summary.rules == 1);
  CHECK(!library.check({"s.exp"}).has_errors() && library.check({"s.exp"}, true).has_errors());
}

BOOST_AUTO_TEST_CASE(library_keeps_and_resolves) {
  SchemaResolver resolver;
  {
    const express::SchemaLibrary library({.added = "added"});
    const std::vector<express::LibraryEntry> added = library.add({"books.exp"});
    REQUIRE(added.size() == 1);
    CHECK(added[0].name == "books" && text_of(added[0].file) == text_of("books.exp"));
    save("s.exp", with_warning);
    Diagnostics warnings;
    CHECK(library.add({"s.exp"}, &warnings).size() == 1 &&
          has_code(warnings.all(), "reserved-word"));

    const std::vector<express::LibraryEntry> all = library.list();
    CHECK(std::ranges::count(all, "books", &express::LibraryEntry::name) == 1);
    const auto bundled = std::ranges::find(all, "idm", &express::LibraryEntry::alias);
    CHECK(bundled != all.end() && bundled->name == "ISO_29481_Part_3" && bundled->file.empty());
    resolver = library.resolver();
  }
  Diagnostics notes;
  const SchemaRequest request{.names = {"BOOKS { 1 0 }"},
                              .sample = [] { return std::vector<EntityUse>{{"BOOK", 3, {}}}; },
                              .place = {"a.stp"}};
  CHECK(resolver(request, notes)->name == "books");
  CHECK(resolver({.names = {"ELSEWHERE"}}, notes) == nullptr);
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace release
