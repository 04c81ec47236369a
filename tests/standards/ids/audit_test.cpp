#include "tests/standards/ids/snippets.hpp"

namespace expressdb::test {
BOOST_FIXTURE_TEST_SUITE(audit_test, Handover)

std::string audited(Model model, const std::string& file) {
  std::string text;
  for (const Diagnostic& finding : ids::audit(Input::from_text(file, "t.ids"),
                                              [&](const std::string&) { return model.schema(); })) {
    text += to_string(finding) + '\n';
  }
  return text;
}

std::string replaced_in(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

BOOST_AUTO_TEST_CASE(faults_are_named_by_line) {
  const std::string real = "dataType='IFCREAL'";
  const std::vector<std::pair<std::string, std::string>> faults{
      {attribute("Tagg"), "did you mean 'Tag'? [ids-name]"},
      {attribute("HasOpenings"), "derived or inverse"},
      {attribute("OverallWidth", "1,5"), "'1,5' never matches OverallWidth"},
      {attribute("OverallWidth", pattern(".*")), "no pattern or length"},
      {attribute("Name", pattern("^a")), "begins with ^"},
      {attribute("Name", pattern("(a$|b)")), "ends with $"},
      {attribute("Name", pattern("(?!a).*")), "look-ahead"},
      {attribute("Name", pattern("[a")), "not closed"},
      {attribute("Name", "", "cardinality='optional'"), "[ids-agreement]"},
      {attribute("Name", "", "cardinality='Optional'"), "did you mean 'optional'?"},
      {attribute("Name", restricted("string", {{"enumeration", "a"}, {"length", "2"}})),
       "no value is 'a' and 2 characters"},
      {property("A", "B", restricted("double", {{"minInclusive", "2"}, {"maxExclusive", "2"}}),
                real),
       "no value is at least 2 and less than 2"},
      {property("A", "B", restricted("double", {{"minInclusive", "2 m"}}), real),
       "the limit '2 m'"},
      {property("A", "B", "", "dataType='IFCLABLE'"), "did you mean 'IFCLABEL'?"},
      {property("Pset_WallCommon", "B"), "is for IFCWALL, not for IFCDOOR"},
      {entity("IFCWALL"), "never IFCWALL"},
      {entity("IfcDoor"), "write 'IFCDOOR'"},
      {part_of(entity("IFCWALL"), "IFCRELASSIGNSTOGROUP"), "nothing can be part of IFCWALL"},
      {"<attribute><name>Tag</name></attribute>", "put it in a <simpleValue>"},
      {"<atribute/>", "did you mean 'attribute'?"},
      {"<attribute minOccurs='0'/>", "0.9.6 or older"}};
  for (const auto& [requirement, words] : faults) {
    const std::string text = audited(model, ids_file(entity("IFCDOOR"), requirement));
    BOOST_TEST(contains(text, "t.ids:3: error"));
    BOOST_TEST(contains(text, words));
  }
  BOOST_TEST(audited(model, ids_file(entity("IFCDOOR"), attribute("Tag", pattern("[^a$]\\^")))) ==
             "");
}

BOOST_AUTO_TEST_CASE(a_missing_schema_is_said) {
  const auto findings = ids::audit(Input::from_text(ids_file(entity("IFCX"), material())),
                                   [](const std::string&) { return nullptr; });
  BOOST_REQUIRE(findings.size() == 1);
  BOOST_TEST(findings.front().code == "ids-no-schema");
}

BOOST_AUTO_TEST_CASE(a_check_audits_first) {
  const ids::Report unusable = checked(
      model, ids_file(entity("IFCGROUP"), attribute("Name", pattern("(?=a)")), "minOccurs='0'"));
  BOOST_TEST(contains(unusable.specifications.at(0).problem, "look-ahead"));
  const ids::Report foreign =
      checked(model, ids_file(entity("IFCBRIDGE"), material(), "minOccurs='0'"));
  BOOST_TEST(foreign.passed());
  BOOST_TEST(foreign.diagnostics.at(0).code == "ids-name");
  BOOST_TEST(error_of([&] { checked(model, ids_file(entity("IFCDOOR"), "<x/>")); }).code() ==
             "ids-structure");
}

BOOST_AUTO_TEST_CASE(the_last_draft_is_read) {
  const std::string file =
      replaced_in(ids_file(entity("IFCDOOR"), material()), "'IFC4'", "'IFC4X3'");
  BOOST_TEST(contains(audited(model, file), "error: 'IFC4X3' is no ifcVersion"));
  BOOST_TEST(audited(model, replaced_in(file, "<ids ",
                                        "<ids xmlns:i='http://www.w3.org/2001/XMLSchema-instance' "
                                        "i:schemaLocation='a IDS/0.9.7/ids.xsd' ")) ==
             "t.ids:1: note: this is IDS draft 0.9.7, and is read as 1.0 [ids-structure]\n");
}

BOOST_AUTO_TEST_CASE(what_is_written_reads_back) {
  const ids::Requirements original = ids::read(source_path("samples/data/cottage.ids"));
  const std::string text = ids::to_text(original);
  BOOST_TEST(audited(model, text) == "");
  BOOST_TEST(ids::to_json(checked(model, text)) == ids::to_json(ids::check(original, model)));
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace expressdb::test
