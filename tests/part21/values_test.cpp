#include "tests/part21/reading.hpp"

#include <fmt/core.h>

#include <cmath>
#include <random>

namespace expressdb::test {
namespace {

struct Spelling {
  std::string given;
  std::string meant;
  std::string codes{};
};

} // namespace

BOOST_AUTO_TEST_SUITE(values_test)

BOOST_AUTO_TEST_CASE(strings_are_decoded_and_written_back_as_ascii) {
  const std::vector<Spelling> strings{
      {"it''s", "it's"},
      {R"(a\\X\\41)", R"(a\X\41)"},
      {R"(\S\D\S\'x)", "Ä§x"},
      {R"(\S\''x)", "§x"},
      {R"(\PE\\S\0\PA\\S\0)", "А°"},
      {R"(\X\e9\X\0A)", "é\n"},
      {R"(\X2\03a9D83DDE42\X0\\X2\\X0\)", "Ω🙂"},
      {R"(\X2\D83D\X0\\X2\DE42\X0\)", "🙂"},
      {R"(\X4\0001F642\X0\)", "🙂"},
      {R"(\X2\D83D\X0\)", "\uFFFD", "syntax-escape"},
      {"a;#2=B(/*", "a;#2=B(/*"},
      {"a\r\nb'\n'\\X\n2\\00\r\nE9\\X0\\", "ab'é"},
      {R"(C:\Users\X\file\)", R"(C:\Users\X\file\)", "syntax-backslash"},
      {"Tür", "Tür", "syntax-utf8"},
      {"T\xFCr \x80 \xC3\xA4", "Tür € Ã¤", "syntax-encoding"},
      {std::string("a\tb\0c", 5), std::string("a\tb\0c", 5), "syntax-control"},
      {std::string(70000, 'x'), std::string(70000, 'x')}};
  for (const auto& [given, meant, codes] : strings) {
    const RoundTrip once(part21_file("#1=A('" + given + "');"));
    BOOST_TEST(once.first_value().as_string() == meant);
    BOOST_TEST(once.codes() == codes);
    const RoundTrip twice(once.written);
    BOOST_TEST(twice.first_value().as_string() == meant);
    BOOST_TEST(twice.codes() == "");
  }
}

BOOST_AUTO_TEST_CASE(other_values_keep_their_meaning) {
  const std::vector<Spelling> values{
      {"$,*,#1,(),((1),(2,3)),L(M('x'))", "$,*,#1,(),((1),(2,3)),L(M('x'))"},
      {"+7,-0,007,-9223372036854775808", "7,0,7,-9223372036854775808"},
      {"1.50,100.,-0.,0.000,+2.E+3,1.E-7", "1.5,100.,-0.,0.,2000.,1.E-07"},
      {"0.10000000000000001,4.9406564584124654E-324", "0.1,5.E-324"},
      {"1E5,.5", "100000.,0.5", "syntax-real"},
      {"1.e-013,.t.,label(.Red.)", "1.E-13,.T.,LABEL(.RED.)", "syntax-case"},
      {"-1.#IND,1.#INF00E+000,-nan(ind),NaN,inf,1.E999",
       "-1.#IND,1.#INF00E+000,-nan(ind),NaN,inf,1.E999", "syntax-not-finite"},
      {"99999999999999999999", "99999999999999999999", "huge-integer"},
      {R"("0","17f")", R"("0","17F")"},
      {"@3,#PI,<a.stp#b>,!OWN(1)", "@3,#PI,<a.stp#b>,!OWN(1)"},
      {" /* , */ 1 /**/,/* ' */ T /* */ ( 2 ) ", "1,T(2)"},
      {"1\n2.\r\n5,#\n1,.A\nB.,T\nU(1)", "12.5,#1,.AB.,TU(1)"}};
  for (const auto& [given, meant, codes] : values) {
    const RoundTrip trip(part21_file("#1=A(" + given + ");"));
    BOOST_TEST(trip.written == part21_file("#1=A(" + meant + ");\n"));
    BOOST_TEST(trip.codes() == codes);
  }
}

BOOST_AUTO_TEST_CASE(every_real_reads_exactly_and_is_written_so) {
  std::mt19937_64 random(3);
  std::vector<double> numbers;
  std::string list;
  while (numbers.size() < 30000) {
    const auto any = std::bit_cast<double>(random());
    const double moderate = std::ldexp(static_cast<double>(random() >> 11), -40);
    const double usual = -moderate * std::pow(10.0, static_cast<double>(random() % 70) - 40);
    const std::string text =
        numbers.size() % 3 == 0
            ? fmt::format("{:#.{}f}", moderate, random() % 16)
            : fmt::format("{:#.{}E}", numbers.size() % 3 == 1 ? any : usual, random() % 20);
    if (const double number = std::strtod(text.c_str(), nullptr); std::isfinite(number)) {
      numbers.push_back(number);
      list += (list.empty() ? "" : ",") + text;
    }
  }
  const RoundTrip once(part21_file("#1=A((" + list + "));"));
  const RoundTrip twice(once.written);
  std::vector<double> read;
  for (const ValueView value : twice.first_value().as_list()) {
    read.push_back(value.as_real());
  }
  BOOST_TEST((read == numbers));
  BOOST_TEST((twice.written == once.written));
}

BOOST_AUTO_TEST_CASE(a_syntax_error_names_line_column_and_instance) {
  const std::vector<Spelling> faults{
      {"#7=A(1,?,2);", "in.stp:8:8: error: #7: expected a value, not '?'"},
      {"#7=A(1 2);", "8:8: error: #7: expected ',' or ')', not '2'"},
      {"#7=A(1)\n#8=B();", "9:1: error: #7: expected ';', not '#'"},
      {"#7=A(RED);", "8:6: error: #7: expected a value, not 'RED'"},
      {"#7=A(.RED);", "8:10: error: #7: expected '.'"},
      {"#7=A(T(1,$));", "8:6: error: #7: a type's name takes exactly one value"},
      {"#7=A(1.E);", "8:9: error: #7: expected the digits of an exponent"},
      {"#7=A(\"4F\");", "8:7: error: #7: a binary starts with"},
      {"#7=();", "8:5: error: #7: expected an entity's name"},
      {"#7=A('open);", "8:6: error: #7: the file ends within this string"},
      {"#7=A();/* open", "8:8: error: the file ends within this comment"},
      {"#7=A(#99999999999999999999);", "8:7: error: #7: an instance number cannot exceed"},
      {"#7=A(" + std::string(100000, '('), "cannot be nested more than 200 deep"},
      {"7=A();", "8:1: error: expected an instance or ENDSEC, not '7'"}};
  for (const Spelling& fault : faults) {
    BOOST_TEST(contains(refusal(part21_file(fault.given)), fault.meant));
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
