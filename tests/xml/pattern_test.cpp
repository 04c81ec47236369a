#include "tests/support/support.hpp"
#include "xml/pattern/pattern.hpp"

#include <random>
#include <regex>

namespace expressdb::test {
BOOST_AUTO_TEST_SUITE(pattern_test)

BOOST_AUTO_TEST_CASE(the_dialect_is_that_of_xml_schema) {
  struct Case {
    std::string pattern;
    std::string matching;
    std::string other;
  };
  for (const Case& each : std::vector<Case>{{"b", "b", "abc"},
                                            {"^a$", "^a$", "a"},
                                            {"[a-z-[aeiou]]+", "xyz", "xaz"},
                                            {"[^a-c-[x]]", "d", "x"},
                                            {"[+-]?[-a]", "--", "+b"},
                                            {"..", "üß", "ü\n"},
                                            {R"(\d{2,3}\.\S)", "123.x", "1234.x"},
                                            {R"(\w+)", "Tür1", "a_b"},
                                            {R"(\p{Lu}\P{Lu})", "Üü", "üÜ"},
                                            {R"(\p{L}+)", "壁벽", "壁1"},
                                            {R"(\p{IsBasicLatin}*)", "", "ü"},
                                            {R"(\i\c*)", "a-1", "1a"}}) {
    xml::Pattern pattern(each.pattern);
    BOOST_TEST(pattern.matches(each.matching), each.pattern);
    BOOST_TEST(!pattern.matches(each.other), each.pattern);
  }
}

BOOST_AUTO_TEST_CASE(what_is_no_pattern_is_refused) {
  for (const std::string& text : std::vector<std::string>{
           "(a", "a)", "[]", "[b-a]", "*a", "a**", "a{2,1}", "a{x}", "\\", "\\b", "\\1", "\\p{Xx}",
           "\\p{IsNone}", "\\p", "(?i)a", "(?<=a)b", "((a{999}){999}){999}", "(){99999999999}",
           std::string(5000, '(')}) {
    BOOST_TEST(error_of([&] { const xml::Pattern pattern(text); }).code() == "xsd-pattern", text);
  }
}

BOOST_AUTO_TEST_CASE(awkward_patterns_end) {
  const std::string many(100'000, 'a');
  BOOST_TEST(!xml::Pattern("(a*)*b").matches(many));
  BOOST_TEST(xml::Pattern("(a|aa)+").matches(many));
  BOOST_TEST(xml::Pattern(".{1,100000}").matches(many));
  BOOST_TEST(error_of([&] { (void)xml::Pattern("((a?){300}){300}").matches(many); }).code() ==
             "xsd-pattern");
}

BOOST_AUTO_TEST_CASE(it_agrees_with_the_standard_library) {
  std::mt19937 random(19);
  const auto pick = [&](const std::vector<std::string>& texts) {
    return texts[random() % texts.size()];
  };
  const auto piece = [&](const std::string& atom) {
    return atom + pick({"", "", "?", "*", "+", "{2}", "{0,2}", "{2,}"});
  };
  const auto simple = [&] { return piece(pick({"a", "b", ".", "[ab]", "[^a]"})); };
  for (int round = 0; round < 300; ++round) {
    const std::string text =
        simple() + piece('(' + pick({"a", "b", "c"}) + simple() + '|' + pick({"c", "ab"}) + ')');
    xml::Pattern ours(text);
    const std::regex theirs(text);
    for (std::string value; value.size() < 8; value += pick({"a", "b", "c"})) {
      BOOST_TEST(ours.matches(value) == std::regex_match(value, theirs), text << " on " << value);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace expressdb::test
