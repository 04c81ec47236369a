#include "tests/support/support.hpp"
#include "xml/writer.hpp"

using namespace expressdb;
using namespace expressdb::test;

BOOST_FIXTURE_TEST_SUITE(document_test, Scratch)

xml::Node tree_of(const std::string& text, const std::string& encoding = {}) {
  return xml::read_tree(Input::from_text(text, "in.xml"), {encoding});
}

Error refusal_of(const std::string& text) {
  return error_of([&] { static_cast<void>(tree_of(text)); });
}

BOOST_AUTO_TEST_CASE(keeps_names_text_and_lines) {
  const xml::Node root = tree_of("\r\n<?xml version='1.0'?>\r\n<p:a xmlns:p='urn:p' k='1&amp;2'>"
                                 "\r\n<b> x<![CDATA[<&>]]>&#x41;</b></p:a>");
  BOOST_TEST(root.name == "p:a");
  BOOST_TEST(root.local_name() == "a");
  BOOST_TEST(root.namespace_uri == "urn:p");
  BOOST_TEST(*root.attribute("k") == "1&2");
  BOOST_TEST(root.child("b")->text == " x<&>A");
  BOOST_TEST(root.child("b")->line == 4U);
}

BOOST_AUTO_TEST_CASE(reads_the_encodings_that_editors_save) {
  std::string wide = "\xFF\xFE";
  for (const char c : std::string("<?xml version='1.0' encoding='UTF-8'?><a>T\xFCr</a>")) {
    wide += {c, '\0'};
  }
  BOOST_TEST(tree_of(wide).text == "Tür");
  BOOST_TEST(tree_of("\xEF\xBB\xBF<?xml version='1.0' encoding='latin1'?><a>Tür</a>").text ==
             "Tür");
  BOOST_TEST(tree_of("<?xml version='1.0' encoding='utf-16'?><a>Tür</a>").text == "Tür");
  BOOST_TEST(tree_of("<?xml version='1.0' encoding='windows-1252'?><a>\x80</a>").text == "€");
  BOOST_TEST(tree_of("<a>\xE4</a>", "CP1251").text == "д");
  BOOST_TEST(
      contains(refusal_of("<a>\nT\xFCr</a>").what(), "in.xml:2: error: the text is not valid"));
  BOOST_TEST(refusal_of("<?xml version='1.0' encoding='runes'?><a/>").code() == "bad-encoding");
}

BOOST_AUTO_TEST_CASE(shift_jis_keeps_its_backslash_and_tilde) {
  BOOST_TEST(tree_of("<?xml version='1.0' encoding='Shift_JIS'?><a>C:\\d~1\x93\xFA</a>").text ==
             "C:\\d~1日");
  BOOST_TEST(tree_of("<a>\\~\x87\x40</a>", "sjis").text == "\\~①");
}

BOOST_AUTO_TEST_CASE(a_style_sheet_is_no_declaration) {
  BOOST_TEST(tree_of("<?xml-stylesheet href='encoding.xsl' type='text/xsl'?><a>ü</a>").text == "ü");
}

BOOST_AUTO_TEST_CASE(mends_characters_when_asked) {
  std::vector<std::uint64_t> lines;
  const auto mended = [&](const std::string& text) {
    lines.clear();
    const auto note = [&](const Diagnostic& fault) { lines.push_back(fault.place.line); };
    return xml::read_tree(Input::from_text(text), {.recover = note}).text;
  };
  BOOST_TEST(mended("<a>&#x1F;\n\x01\xFF\nR&D &amp;&#65;&#99999999999;<![CDATA[&#1;&]]></a>") ==
             "�\n��\nR&D &A�&#1;&");
  BOOST_TEST((lines == std::vector<std::uint64_t>{1, 2, 2, 3, 3}));
  BOOST_TEST(mended("<?xml version='1.0' encoding='Shift_JIS'?>\n<a>\x93\xFA\x93</a>") == "日�");
  BOOST_TEST((lines == std::vector<std::uint64_t>{2}));
  using namespace std::string_literals;
  BOOST_TEST(mended("<\0a\0>\0\0\xD8x\0<\0/\0a\0>\0"s) == "�x");

  std::string written;
  std::string meant;
  for (int count = 0; count < 50000; ++count) {
    written += "€&lt;&#xE4;";
    meant += "€<ä";
  }
  BOOST_TEST((mended("<a>" + written + "</a>") == meant));
  BOOST_TEST(lines.empty());
}

BOOST_AUTO_TEST_CASE(a_whole_tree_is_written_as_it_was_read) {
  const std::string text = R"(<?xml version="1.0" encoding="UTF-8"?>
<?style sheet?>
<p:a xmlns:p="urn:p" xmlns:q="urn:p" q:k="1">
  <!-- why -->
  <q:b>one <i><b>two</b></i><!--c--><i/> three</q:b>
  <c> </c>
</p:a>
<!--end-->
)";
  const xml::Node document = xml::read_tree(Input::from_text(text), {}, xml::Keep::everything);
  BOOST_TEST(xml::Writer().tree(document).finish() == text);
}

BOOST_AUTO_TEST_CASE(expands_only_its_own_entities) {
  const xml::Node root = tree_of("<!DOCTYPE a [<!ENTITY e 'x<b/>'><!ENTITY f 'y'>]>"
                                 "<a k='&f;'>&e;&e;&f;</a>");
  BOOST_TEST(root.text == "xxy");
  BOOST_TEST(root.children.size() == 2U);
  BOOST_TEST(*root.attribute("k") == "y");

  const std::string outside = write("outside.txt", "outside");
  const std::string dtd = write("outside.dtd", "<!ENTITY e 'outside'>");
  BOOST_TEST(refusal_of("<!DOCTYPE a [<!ENTITY e SYSTEM '" + outside + "'>]><a>&e;</a>").code() ==
             "xml-entity");
  BOOST_TEST(refusal_of("<!DOCTYPE a SYSTEM '" + dtd + "'><a>&e;</a>").code() == "xml-entity");
  BOOST_TEST(refusal_of("<!DOCTYPE a [<!ENTITY % p SYSTEM '" + dtd + "'>%p;]><a>&e;</a>")
                 .code()
                 .starts_with("xml-"));
  BOOST_TEST(tree_of("<!DOCTYPE a SYSTEM 'missing.dtd'><a>x</a>").text == "x");
}

BOOST_AUTO_TEST_CASE(bounds_expansion_and_nesting) {
  std::string entities = "<!DOCTYPE a [<!ENTITY e0 '" + std::string(4000, 'x') + "'>";
  for (int level = 1; level < 30; ++level) {
    const std::string below = "&e" + std::to_string(level - 1) + ";";
    entities += "<!ENTITY e" + std::to_string(level) + " '" + below + below + "'>";
  }
  BOOST_TEST(refusal_of(entities + "]><a>&e29;</a>").code() == "xml-limit");
  BOOST_TEST(refusal_of(entities + "]><a k='&e29;'/>").code() == "xml-limit");
  BOOST_TEST(refusal_of("<!DOCTYPE a [<!ENTITY e '&e;'>]><a>&e;</a>").code().starts_with("xml-"));
  std::string deep;
  for (int level = 0; level < 5000; ++level) {
    deep += "<a>";
  }
  BOOST_TEST(refusal_of(deep).code() == "xml-limit");
}

BOOST_AUTO_TEST_CASE(names_the_line_of_broken_markup) {
  BOOST_TEST(contains(refusal_of("<a>\n<b>\n</a>").what(), "in.xml:3: error: not well-formed"));
  BOOST_TEST(refusal_of("<a><b>").code() == "xml-syntax");
  BOOST_TEST(refusal_of("").code() == "xml-syntax");
}

BOOST_AUTO_TEST_CASE(written_text_stays_text) {
  const std::string text = " <a>&amp; \"'\t\r\n]]> \uFEFF";
  xml::Writer out;
  const xml::Node root = tree_of(out.open("a", {{"k", text}}).element("b", text).finish());
  BOOST_TEST(*root.attribute("k") == text);
  BOOST_TEST(root.child("b")->text == text);
  BOOST_TEST(error_of([] { xml::Writer().element("a", "\x01"); }).code() == "xml-character");
}

BOOST_AUTO_TEST_SUITE_END()
