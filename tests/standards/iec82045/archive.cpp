#include "tests/standards/iec82045/archive.hpp"

#include "core/text/text.hpp"

#include <expressdb/part21/part21.hpp>
#include <expressdb/runtime/validation.hpp>

namespace expressdb::test {

documents::ImportSummary Archive::import(const std::string& xml) {
  return documents::import_xml(model, Input::from_text(xml, "in.xml"), {.diagnostics = &warnings});
}

void Archive::load_part21(const std::string& text) {
  model = part21::read(transaction, "archive", Input::from_text(text),
                       {.schema = iec82045::schema(), .replace = true, .strict = true});
}

std::string Archive::metadata(const std::string& document, const std::string& identifier,
                              const std::string& version) const {
  const auto found = documents::find_version(documents::find_document(model, document), version);
  return join(documents::Metadata(found)[identifier], "|");
}

std::string Archive::in_effect(const std::string& document, const std::string& date) const {
  const auto version = documents::version_in_effect(documents::find_document(model, document),
                                                    documents::parse_date(date).value());
  return version ? documents::name_of(*version) : "none";
}

std::string Archive::findings() const {
  std::string lines;
  for (const auto& finding : validate(model).findings) {
    lines += finding.message + '\n';
  }
  return lines;
}

std::string sample_text(const std::string& name) {
  return read_file(source_path("samples/data/" + name));
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  BOOST_TEST_REQUIRE(contains(text, from));
  return text.replace(text.find(from), from.size(), to);
}

std::string document_xml(const std::string& id, const std::string& content) {
  return R"(<Document DTDVersion="IEC82045Ver.4.0" xmlns:xlink="http://www.w3c.org/1999/xlink">)"
         R"(<DocumentId DomainId="X" IdType="Primary">)" +
         id + "</DocumentId>" + content + "</Document>";
}

std::string version_xml(const std::string& id, const std::string& content) {
  return "<DocumentVersion><DocumentVersionId>" + id + "</DocumentVersionId><Description><Title>T" +
         id + "</Title><Summary/><KeyWords/></Description>" + content + "</DocumentVersion>";
}

std::string status_xml(const std::string& value, const std::string& date,
                       const std::string& content) {
  return "<LifeCycleStatus StatusValue='" + value + "' SetDate='" + date + "'>" + content +
         "<Party Role='PerformedBy'><Person PersonName='Clerk'/></Party></LifeCycleStatus>";
}

std::string canonical(const std::string& xml) {
  const Outcome outcome = run({"xmllint", "--nonet", "--noblanks", "--exc-c14n", "-"}, xml);
  BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
  return outcome.out;
}

std::string dtd_errors(const std::string& xml) {
  const std::string dtd = source_path("standards/iec82045/iec82045.dtd");
  const Outcome outcome = run({"xmllint", "--nonet", "--noout", "--dtdvalid", dtd, "-"}, xml);
  return outcome.status == 0 ? outcome.err : "refused: " + outcome.err;
}

std::string through_part21(const std::vector<std::string>& xml_files) {
  const Scratch scratch;
  const auto step = [](const std::vector<std::string>& arguments, std::string_view input = {}) {
    const Outcome outcome = run_expressdb(arguments, input);
    BOOST_TEST_REQUIRE(outcome.status == 0, outcome.out << outcome.err);
    return outcome.out;
  };
  for (const std::string& xml : xml_files) {
    step({"documents", "import", "--strict", "-", scratch.path("first.xdb")}, xml);
  }
  step({"export", scratch.path("first.xdb"), scratch.path("between.stp")});
  step({"import", "--strict", scratch.path("between.stp"), scratch.path("second.xdb")});
  step({"validate", scratch.path("second.xdb")});
  return step({"documents", "export", scratch.path("second.xdb"), "-o", "-"});
}

} // namespace expressdb::test
