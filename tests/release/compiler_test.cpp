#include "harness.hpp"

#include <expressdb/compiler/cpp.hpp>
#include <expressdb/compiler/pictures.hpp>
#include <expressdb/express/compile.hpp>

namespace release {
BOOST_FIXTURE_TEST_SUITE(compiler_test, Scratch)

using namespace expressdb;

BOOST_AUTO_TEST_CASE(classes_are_written) {
  const SchemaPtr schema = express::compile_file("books.exp");
  CHECK(compiler::generate_cpp(*schema).stem == "books");
  const compiler::CppFiles files = compiler::generate_cpp(*schema, "acme::stock");
  CHECK(files.stem == "acme_stock" && contains(files.header, "namespace acme::stock"));
  compiler::write_cpp(files, "new/folder");
  CHECK(text_of("new/folder/acme_stock.hpp") == files.header);
  CHECK(text_of("new/folder/acme_stock.cpp") == files.source &&
        contains(files.source, "acme::stock"));
  CHECK_THROWS(UsageError, "bad-namespace", compiler::generate_cpp(*schema, "class"));
}

BOOST_AUTO_TEST_CASE(diagrams_are_drawn) {
  const SchemaPtr schema = express::compile_file("depot.exp");
  const std::string whole = compiler::draw_diagram(*schema);
  CHECK(contains(whole, "<svg") && contains(whole, "sample") && contains(whole, "motor"));
  const std::string close = compiler::draw_diagram(*schema, {.entities = {"cover"}});
  CHECK(contains(close, "crate") && !contains(close, "motor_crate"));
  CHECK(contains(compiler::draw_diagram(*schema, {.entities = {"cover"}, .depth = 2}),
                 "motor_crate"));
  CHECK_THROWS(UsageError, "unknown-entity",
               compiler::draw_diagram(*schema, {.entities = {"absent"}}));
}

BOOST_AUTO_TEST_CASE(reference_is_written) {
  const SchemaPtr schema = express::compile_file("books.exp");
  compiler::write_reference(*schema, "first");
  CHECK(contains(text_of("first/index.html"), "entity-book.html"));
  Diagnostics warnings;
  compiler::write_reference(*schema, "second", &warnings);
  CHECK(contains(text_of("second/entity-book.html"), "pages") && warnings.all().empty());
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace release
