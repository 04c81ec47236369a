#include "harness.hpp"

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/core/version.hpp>

namespace release {
BOOST_AUTO_TEST_SUITE(diagnostics_test)

using namespace expressdb;

BOOST_AUTO_TEST_CASE(version_has_three_numbers) {
  HAS_TYPE(version(), std::string_view);
  CHECK(std::ranges::count(version(), '.') >= 2);
  CHECK(version().find_first_of("0123456789") == 0);
}

BOOST_AUTO_TEST_CASE(rendering_has_every_part) {
  HAS_TYPE(to_string(Severity::note), std::string_view);
  CHECK(to_string(Severity::note) == "note");
  CHECK(to_string(Severity::warning) == "warning");
  CHECK(to_string(Severity::error) == "error");

  const Diagnostic diagnostic{Severity::warning,
                              "odd-thing",
                              "the message",
                              {"a.stp", 2, 3},
                              {"the line", 4, 4},
                              {{"the advice", {"b.stp", 5, 6}, {"another line"}}},
                              41};
  HAS_TYPE(to_string(diagnostic), std::string);
  for (const char* part : {"a.stp:2:3", "warning", "[odd-thing]", "the message", "the line", "^~~~",
                           "the advice", "b.stp:5:6", "another line", "41"}) {
    BOOST_CHECK_MESSAGE(contains(to_string(diagnostic), part), part);
  }
  CHECK(!contains(to_string(diagnostic), "\x1b["));
  CHECK(contains(to_string(diagnostic, true), "\x1b["));
}

BOOST_AUTO_TEST_CASE(collecting_and_summing) {
  Diagnostics first;
  HAS_TYPE(first.all(), const std::vector<Diagnostic>&);
  first.add({.severity = Severity::note, .code = "plain"});
  first.add_summed({.severity = Severity::warning, .code = "summed", .message = "kept"});
  first.add_summed({.severity = Severity::warning, .code = "summed", .message = "counted"});
  first.add_summed({.severity = Severity::warning, .code = "summed"}, "topic");
  REQUIRE(first.all().size() == 3);
  CHECK(first.all()[1].message == "kept" && first.all()[1].repeats == 1);
  CHECK(first.has(Severity::warning) && !first.has(Severity::error));

  Diagnostics second = first;
  second.merge(first);
  REQUIRE(second.all().size() == 4);
  CHECK(second.all()[1].repeats == 3 && second.all()[2].repeats == 1);
}

BOOST_AUTO_TEST_CASE(errors_carry_diagnostics) {
  static_assert(std::derived_from<Error, std::runtime_error>);
  static_assert(std::derived_from<InputError, Error> && std::derived_from<UsageError, Error> &&
                std::derived_from<SystemError, Error>);

  const InputError placed("the-code", "the message", {"a.stp", 7});
  HAS_TYPE(placed.code(), const std::string&);
  HAS_TYPE(placed.diagnostics(), const std::vector<Diagnostic>&);
  CHECK(placed.code() == "the-code" && contains(placed.what(), "the message"));
  CHECK(placed.diagnostics().at(0).place.line == 7);
  CHECK(UsageError("unplaced", "text").diagnostics().at(0).place.file.empty());
  CHECK(SystemError(Diagnostic{.code = "one"}).code() == "one");

  const Error several(
      std::vector<Diagnostic>{{Severity::warning, "first"}, {Severity::error, "second"}});
  CHECK(several.code() == "second" && several.diagnostics().size() == 2);
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace release
