#include "tests/standards/iso29481_3/fixture.hpp"

#include <algorithm>

namespace expressdb::test {
BOOST_FIXTURE_TEST_SUITE(second_edition_test, Specifications)

/// With a sub-actor, commentary on the rule, and a second rule in the constraint.
std::string second_edition() {
  std::string text = read_file(source_path("tests/standards/iso29481_3/second_edition.xml"));
  text.insert(text.find("</businessRule>"), "<description title='Fire exits too.'/>");
  text.insert(text.find("</uc>"),
              "<businessRule id='r2' name='Marking'><statement>Mark it.</statement></businessRule>"
              "<actor id='o' name='Operator'><subActor id='c' name='Care &amp; repair'/></actor>");
  return text.insert(text.find("<associatedInformationUnit"), "<associatedBusinessRule ref='r2'/>");
}

BOOST_AUTO_TEST_CASE(it_is_valid_and_comes_back) {
  const auto findings = idm::check(Input::from_text(second_edition()));
  BOOST_TEST(std::ranges::count(findings, Severity::error, &Diagnostic::severity) == 0,
             all_text(findings));
  BOOST_TEST(!contains(all_text(findings), "idm-unknown"));
  BOOST_TEST(canonical(round_trip(second_edition())) == canonical(second_edition()));
}

BOOST_AUTO_TEST_CASE(a_further_unit_must_exist) {
  std::string text = second_edition();
  text.replace(text.find("ref=\"mark\""), 10, "ref='none'");
  BOOST_TEST(contains(all_text(idm::check(Input::from_text(text))), "[idm-reference]"));
}

BOOST_AUTO_TEST_CASE(the_report_shows_what_it_adds) {
  const std::string page = idm::report(read(second_edition()));
  for (const std::string part :
       {"An exit door is 900 mm wide or more.", "Fire exits too.", "<td>width, mark</td>",
        "<td>Width, Marking</td>", "width &gt;= 900", "Breite (de)", "Care &amp; repair"}) {
    BOOST_TEST(contains(page, part));
  }
}

BOOST_AUTO_TEST_CASE(an_edit_that_a_statement_cannot_hold_is_written) {
  const MutableModel model = read(second_edition());
  const Instance statement = model.all("BusinessRule").front().follow_all("proposition").front();
  model.at(statement.id()).set("title", "Escape");
  const std::string page = idm::report(read(idm::to_text(model)));
  BOOST_TEST(contains(page, "<strong>Escape</strong>\nAn exit door"));
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace expressdb::test
