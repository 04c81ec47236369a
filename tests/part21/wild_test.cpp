#include "tests/part21/reading.hpp"

#include <expressdb/express/compile.hpp>

#include <zip.h>

namespace expressdb::test {
namespace {

/// What a file has, what that is read as, and the codes of the warnings.
struct Slip {
  std::string given;
  std::string meant;
  std::string codes{};
};

std::string replaced(std::string text, const std::string& part, const std::string& by) {
  return text.replace(text.find(part), part.size(), by);
}

SchemaPtr shapes_schema() {
  return express::compile_text(
      "SCHEMA any; TYPE length = REAL; END_TYPE; TYPE count = INTEGER; END_TYPE;"
      "TYPE amount = SELECT (length, count); END_TYPE;"
      "ENTITY point; at : LIST [1:3] OF length; END_ENTITY;"
      "ENTITY mesh; at : LIST OF ARRAY [0:1] OF REAL; END_ENTITY;"
      "ENTITY disc; radius : length; size : OPTIONAL amount; END_ENTITY; END_SCHEMA;");
}

/// Each is refused under `strict`, and written back with nothing left to warn of.
void check_slips(const std::vector<Slip>& slips, ReadOptions options,
                 const std::function<std::string(const std::string&)>& file_of) {
  for (const auto& [given, meant, codes] : slips) {
    BOOST_TEST_INFO_SCOPE(given);
    options.strict = false;
    const RoundTrip trip(file_of(given), options);
    BOOST_TEST(trip.codes() == codes);
    BOOST_TEST(trip.written == RoundTrip(file_of(meant)).written);
    BOOST_TEST(RoundTrip(trip.written).codes() == "");
    options.strict = true;
    if (!codes.empty()) {
      BOOST_TEST(contains(refusal(file_of(given), options), codes.substr(0, codes.find(' '))));
    }
  }
}

std::string with_data(const std::string& data) {
  return part21_file(data + "\n");
}
std::string with_values(const std::string& values) {
  return with_data("#1=A(" + values + ");\n#2=A('next');");
}
std::string with_text(const std::string& text) {
  return with_values("'" + text + "',$");
}
std::string as_it_is(const std::string& file) {
  return file;
}

std::string first_text(const std::string& file) {
  return std::string(RoundTrip(file).first_value().as_string());
}

struct ZipScratch : Scratch {
  [[nodiscard]] std::string zip(const std::map<std::string, std::string>& members) const {
    zip_t* const archive = zip_open(path("a.zip").c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr);
    for (const auto& [name, bytes] : members) {
      zip_file_add(archive, name.c_str(), zip_source_buffer(archive, bytes.data(), bytes.size(), 0),
                   0);
    }
    BOOST_REQUIRE(zip_close(archive) == 0);
    return read_file(path("a.zip"));
  }
};

} // namespace

BOOST_AUTO_TEST_SUITE(wild_test)

BOOST_AUTO_TEST_CASE(values_with_one_meaning_are_read_with_a_warning) {
  check_slips({{",1,,/**/,'a'", "$,1,$,$,'a'", "syntax-omitted"},
               {"1,T(),", "1,$,$", "syntax-omitted"},
               {"'a',$$,$ $$", "'a',$,$,$,$,$", "syntax-comma"},
               {"$#1,*$(1)$.T.", "$,#1,*,$,(1),$,.T.", "syntax-comma"},
               {"(#1,#2,),((1.,) , ),T(1,)", "(#1,#2),((1.)),T(1)", "syntax-comma"},
               {"#-1,(#1,#-2147483648)", "$,(#1,$)", "syntax-dangling-reference"},
               {"2.5E+12.,1.5.,-1.E-3.", "2.5E12,1.5,-0.001", "syntax-real"},
               {"1E-05.,1E+20.0", "1.E-5,1.E20", "syntax-real syntax-real"},
               {"T(0,75),T(-12,5.),T(1,5E-3),T(0,125),T(1250,125)",
                "T(0.75),T(-12.5),T(0.0015),T(0.125),T(1250.125)", "syntax-decimal-comma"}},
              {}, with_values);
  const std::string not_finite = with_values("-nan(ind).,nan(snan),NAN(0x8000).0");
  BOOST_TEST(RoundTrip(not_finite).written == not_finite);
  BOOST_TEST(RoundTrip(not_finite).codes() == "syntax-not-finite");
}

BOOST_AUTO_TEST_CASE(the_schema_tells_what_a_comma_means) {
  const ReadOptions options{.schema = shapes_schema()};
  check_slips({{"#1=DISC(1.,);", "#1=DISC(1.,$);", "syntax-omitted"},
               {"#1=DISC(1.,$,);", "#1=DISC(1.,$);", "syntax-comma"},
               {"#1=DISC(1.,LENGTH(2,5));", "#1=DISC(1.,LENGTH(2.5));", "syntax-decimal-comma"},
               {"#1=POINT((1,5,2));", "#1=POINT((1,5,2));"},
               {"#1=POINT((1.,5.,2.,4.));", "#1=POINT((1.,5.,2.,4.));"}},
              options, with_data);
  for (const auto& [data, said] : {std::pair("#1=POINT((1,5,2,25,0,75));", "6 items in LIST [1:3]"),
                                   std::pair("#1=MESH(((0.,0.),(1,5.,2.)));", "3 items in ARRAY"),
                                   std::pair("#1=DISC(2,5,$);", "3 values for disc")}) {
    const RoundTrip trip(with_data(data), options);
    BOOST_TEST(trip.written == with_data(data));
    BOOST_TEST(contains(to_string(trip.warnings.all().at(0)), said));
    BOOST_TEST(trip.warnings.all().at(0).code == "syntax-decimal-comma");
  }
  BOOST_TEST(contains(refusal(with_data("#1=DISC(1.,COUNT(2,5));"), options), "exactly one value"));
}

BOOST_AUTO_TEST_CASE(an_apostrophe_that_is_not_doubled_is_part_of_the_text) {
  check_slips({{"Builder's sand", "Builder''s sand", "syntax-apostrophe"},
               {"the 'old' mill's", "the ''old'' mill''s", "syntax-apostrophe"},
               {"it''s 6' wide", "it''s 6'' wide", "syntax-apostrophe"},
               {"door 3'", "door 3''", "syntax-apostrophe"},
               {"workers', 2nd floor", "workers'', 2nd floor", "syntax-apostrophe"}},
              {}, with_text);
}

BOOST_AUTO_TEST_CASE(damaged_escapes_give_their_whole_characters) {
  check_slips(
      {{R"(\X2\00C4\X\09\X0\40)", R"(\X\C4\X\0940)", "syntax-escape"},
       {R"(\X2\00C4\X\0D\X\0A00D6\X0\!)", R"(\X\C4\X\0D\X\0A\X\D6!)", "syntax-escape"},
       {R"(\X2\00C4 00D6\X0\)", R"(\X\C4 \X\D6)", "syntax-escape"},
       {R"(\X2\00C400D6)", R"(\X\C4\X\D6)", "syntax-escape"},
       {R"(\X2\00C4\X0 x)", R"(\X\C4 x)", "syntax-escape"},
       {R"(\X2\00C4\X2\00D6\X0\)", R"(\X\C4\X\D6)", "syntax-escape"},
       {R"(\X2\FEFF677E00\X0\ 40)", R"(\X2\677E\X0\ 40)", "syntax-escape"},
       {R"(\X2\E4\X0\\X4\1F642\X0\)", R"(\X\E4\X4\0001F642\X0\)", "syntax-escape"},
       {R"(\X2\00C400D\X0\)", R"(\X2\00C4FFFD\X0\)", "syntax-escape syntax-escape"},
       {R"(lists\\X2\00DC\X0\b\\X\E4\\S\d)", R"(lists\\\X\DCb\\\X\E4\\\X\E4)", "syntax-backslash"},
       {R"(C:\X2\file)", R"(C:\\X2\\file)", "syntax-backslash"},
       {R"(a\\X2\\00DC\\X0\\)", R"(a\X\5CX2\X\5C00DC\X\5CX0\X\5C)"}},
      {}, with_text);
}

BOOST_AUTO_TEST_CASE(a_named_single_byte_encoding_governs_escapes_with_no_page) {
  check_slips({{R"(\S\a\X\E5)", R"(\X2\04310435\X0\)", "syntax-code-page"},
               {R"(\PA\\S\a\X\E5)", R"(\X\E1\X\E5)"},
               {R"(\X\B0\X2\00E1\X0\)", R"(\X\B0\X\E1)"},
               {"\x98", R"(\X2\FFFD\X0\)", "syntax-encoding"}},
              {.recover = true, .encoding = "CP1251"}, with_text);
  check_slips({{R"(\S\a)", R"(\X2\05D1\X0\)", "syntax-code-page"}}, {.encoding = "CP1255"},
              with_text);
  check_slips({{R"(\S\a)", R"(\X\E1)"}}, {.encoding = "GBK"}, with_text);
}

BOOST_AUTO_TEST_CASE(a_character_cut_short_is_replaced_but_a_wrong_encoding_is_refused) {
  check_slips({{"\xB5\xE6\xC6", R"(\X2\57ABFFFD\X0\)", "syntax-encoding"}}, {.encoding = "GBK"},
              with_text);
  check_slips({{"a\x93", R"(a\X2\FFFD\X0\)", "syntax-encoding"}}, {.encoding = "SJIS"}, with_text);
  check_slips({{"垫\xE7\x89", R"(\X2\57ABFFFD\X0\)", "syntax-utf8 syntax-encoding"}}, {},
              with_text);
  BOOST_TEST(contains(refusal(with_text("T\xFCr"), {.encoding = "UTF-8"}),
                      "8:8: error: the text is not valid UTF-8"));
}

BOOST_AUTO_TEST_CASE(the_encoding_is_guessed_once_for_a_file) {
  const std::string far(1 << 20, ' ');
  BOOST_TEST(first_text(with_data("#1=A('\xC4\xA3');" + far + "#2=A('\xB5\xE6\xC6\xAC');")) ==
             "Ä£");
  BOOST_TEST(first_text(with_data("/* \xA9 */#1=A('Tür');")) == "Tür");
  BOOST_TEST(first_text(with_data("#1=A('caf\xE9');")) == "café");
  BOOST_TEST(first_text(with_data("#1=A('перекрытие 5\xB0');")) == "перекрытие 5°");

  const auto warning = [](const std::string& text) {
    return RoundTrip(with_text(text)).warnings.all().at(0).message;
  };
  BOOST_TEST(
      contains(warning("\xCD\xE0\xF0\xF3\xE6\xED\xE0\xFF \xF1\xF2\xE5\xED\xE0 \xE8\xE7 "
                       "\xEC\xEE\xED\xEE\xEB\xE8\xF2\xED\xEE\xE3\xEE \xE1\xE5\xF2\xEE\xED\xE0"),
               "--encoding WINDOWS-1251"));
  BOOST_TEST(!contains(warning("Au\xDF"
                               "enwand mit T\xFCr und W\xE4rmed\xE4mmung"),
                       "try"));
}

BOOST_AUTO_TEST_CASE(words_of_the_structure_may_be_missing_or_surplus) {
  const std::string file = with_data("#1=A();\n#2=A();");
  std::vector<Slip> slips;
  for (const auto& [part, by, codes] :
       std::vector<Slip>{{"HEADER;\n", "", "syntax-structure"},
                         {"ISO-10303-21;\nHEADER;\n", "", "syntax-structure syntax-structure"},
                         {"ENDSEC;\nDATA", "DATA", "syntax-structure"},
                         {"DATA;\n", "", "syntax-structure"},
                         {"ENDSEC;\nEND-", "END-", "syntax-structure"},
                         {"ENDSEC;\nEND-", "ENDSEC;\nENDSEC;\nEND-", "syntax-structure"},
                         {"DATA;", "DATA", "syntax-semicolon"},
                         {"#1=A();", "#1=A();; ;", "syntax-semicolon"},
                         {"'ANY'));", "'ANY'));;", "syntax-semicolon"}}) {
    slips.push_back({replaced(file, part, by), file, codes});
  }
  check_slips(slips, {}, as_it_is);
  check_slips(slips, {.recover = true}, as_it_is);
}

BOOST_AUTO_TEST_CASE(recovery_keeps_a_record_that_lacks_only_its_semicolon) {
  const std::string file = with_data("#1=A();\n#2=A();");
  check_slips({{replaced(file, "#1=A();", "#1=A()"), file, "syntax-semicolon"},
               {replaced(file, "#2=A();", "#2=A()"), file, "syntax-semicolon"},
               {replaced(file, "'2;1');", "'2;1')"), file, "syntax-semicolon"}},
              {.recover = true}, as_it_is);
}

BOOST_AUTO_TEST_CASE(recovery_never_loses_a_file_for_its_header) {
  const std::string file = with_data("#1=A('x');\n#2=A();");
  const std::size_t data = file.find("\n#1");
  const auto check = [](const std::string& damaged) {
    BOOST_TEST_INFO_SCOPE(damaged);
    BOOST_TEST(RoundTrip(damaged, {.recover = true}).model->size() == 2U);
  };
  for (std::size_t at = 0; at < data; ++at) {
    check(std::string(file).erase(at, 1));
    for (const char* stray : {"'", "(", "?"}) {
      check(std::string(file).insert(at, stray));
    }
  }
  check("Subject: the model\n\n" + file);
  check(file.substr(data));
  BOOST_TEST(
      RoundTrip(replaced(file, "('ANY'))", "(ANY)"), {.recover = true}).model->schema_name() ==
      "ANY");
  BOOST_TEST(contains(refusal("no model;\nat all", {.recover = true}), "1:1: error: expected ISO"));
}

BOOST_AUTO_TEST_CASE(an_error_names_its_cause_where_that_began) {
  const std::string file = with_data("#1=A('text',1.5);");
  const std::string zeros(600, '\0');
  for (const Slip& slip : std::vector<Slip>{
           {with_values("'open,$"), "8:6: error: #1: this string runs on into the next statement"},
           {with_values("'open,'shut'"), "8:12: error: #1: the string ends here"},
           {with_values("T(1,500)"), "8:9: error: #1: this may be a decimal comma"},
           {with_values("1,E-05"), "8:7: error: #1: this looks like a decimal comma"},
           {with_data("<<<<<<< HEAD\n#1=A();"), "8:1: error: this is a merge conflict marker"},
           {with_values("1,\n<<<<<<< HEAD\n2"), "9:1: error: #1: this is a merge conflict marker"},
           {with_data("#1=A();" + zeros + "5);"), "8:8: error: NUL bytes stand in place of"},
           {file.substr(0, file.find("xt'")) + zeros, "8:9: error: #1: the file is cut short here"},
           {file.substr(0, file.rfind("SEC")) + zeros, "9:4: error: the file is cut short here"}}) {
    BOOST_TEST(contains(refusal(slip.given), slip.meant));
  }
}

BOOST_AUTO_TEST_CASE(what_stands_in_place_of_a_file_is_named) {
  for (const Slip& slip : std::vector<Slip>{
           {"version https://git-lfs.github.com/spec/v1\noid sha256:00\n", "Git LFS pointer"},
           {"\xEF\xBB\xBF\n\n<!DOCTYPE html>\n<html lang=en>", "saved web page"},
           {"<!-- saved from url -->\n<HTML><body>", "saved web page"},
           {"<<<<<<< ours\n" + with_data(""), "merge conflict marker"},
           {std::string(5000, '\0'), "NUL bytes"}}) {
    const Outcome outcome = run_expressdb({"info", "-"}, slip.given);
    BOOST_TEST(outcome.status == 1);
    BOOST_TEST(contains(outcome.err, slip.meant));
    BOOST_TEST(contains(outcome.err, "[not-data]"));
  }
}

BOOST_AUTO_TEST_CASE(it_is_named_within_xml_too) {
  const std::string start = "<ISO_29481_Part_2A>\n";
  BOOST_TEST(contains(run_expressdb({"info", "-"}, start + "<<<<<<< HEAD\n<a/>").err,
                      ":2: error: this is a merge conflict marker"));
  BOOST_TEST(contains(run_expressdb({"info", "-"}, start + std::string(600, '\0')).err,
                      ":2: error: the file is cut short here and padded with NUL"));
}

BOOST_FIXTURE_TEST_CASE(a_zip_file_may_hold_other_files_beside_its_one_model, ZipScratch) {
  const std::string file = with_data("#1=A();");
  check_slips({{zip({{"a/info.xml", "<info/>"}, {"m.IFC", file}, {"._m.IFC", "x"}}), file,
                "archive-extras"},
               {zip({{"m.stp", file}, {"view.png", "x"}}), file}},
              {}, as_it_is);
  BOOST_TEST(contains(refusal(zip({{"m.ifc", file}, {"n.xml", "<ifc:ifcXML/>"}})),
                      "several data files (m.ifc, n.xml)"));
}

BOOST_FIXTURE_TEST_CASE(validate_reports_a_slip_that_reading_has_mended, Scratch) {
  const std::string schema =
      write("s.exp", "SCHEMA any; ENTITY a; b, c : OPTIONAL a; END_ENTITY; END_SCHEMA;");
  for (const char* values : {"$$", ",$", "#-1,$"}) {
    const Outcome outcome = run_expressdb({"validate", "-", "--schema", schema},
                                          with_data(std::string("#1=A(") + values + ");"));
    BOOST_TEST(outcome.status == 1);
    BOOST_TEST(contains(outcome.out, "(syntax): 1 finding"));
  }
}

BOOST_AUTO_TEST_CASE(with_no_schema_a_query_says_that_subtypes_are_not_counted) {
  const Outcome outcome = run_expressdb({"query", "-", "B", "--count"}, with_data("#1=A();"));
  BOOST_TEST(outcome.out == "0\n");
  BOOST_TEST(contains(outcome.err, "subtypes of B are not counted"));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
