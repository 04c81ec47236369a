#include "harness.hpp"

#include <expressdb/core/input.hpp>
#include <expressdb/core/schema_resolver.hpp>

namespace release {
BOOST_FIXTURE_TEST_SUITE(input_test, Scratch)

using namespace expressdb;

BOOST_AUTO_TEST_CASE(text_is_read_once) {
  Input first = Input::from_text("abcdef", "letters");
  HAS_TYPE(first.name(), const std::string&);
  HAS_TYPE(first.peek(1), std::string_view);
  HAS_TYPE(first.fraction_read(), std::optional<double>);
  CHECK(first.name() == "letters" && first.peek(2) == "ab" && first.peek(99) == "abcdef");

  Input input = std::move(first);
  std::string buffer(4, ' ');
  CHECK(input.read(buffer.data(), 4) == 4 && buffer == "abcd");
  CHECK(input.read(buffer.data(), 4) == 2 && buffer.starts_with("ef"));
  CHECK(input.fraction_read() == 1.0);

  input = Input::from_text("T\xFCr");
  input.transcode_from("ISO-8859-1");
  CHECK(input.name() == "<text>" && input.peek(9) == "Tür");
}

BOOST_AUTO_TEST_CASE(any_path_converts) {
  const auto start_of = [](Input input) { return std::string(input.peek(13)); };
  CHECK(start_of("books.stp") == "ISO-10303-21;");
  CHECK(start_of(std::string("books.stp")) == "ISO-10303-21;");
  CHECK(start_of(std::filesystem::path("books.stp")) == "ISO-10303-21;");
  CHECK(Input("books.stp").name() == "books.stp");
  CHECK_THROWS(SystemError, "system", Input("absent.stp"));
}

BOOST_AUTO_TEST_CASE(header_names_become_plain) {
  CHECK(plain_schema_name(" automotive_design { 1 0 10303 214 }") == "AUTOMOTIVE_DESIGN");
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace release
