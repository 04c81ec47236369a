#include "tests/standards/iso29481_2/permits.hpp"

#include "standards/iso29481_2/framework/visi16.hpp"

#include <fmt/core.h>

namespace expressdb::test {

Permits::Permits() {
  const express::SchemaLibrary bundled({.added = {}});
  const SchemaPtr framework =
      interaction::visi16_framework_schema(*bundled.load("ISO_29481_Part_2A"));
  const SchemaPtr templates = interaction::visi16_templates(*bundled.load("ISO_29481_Part_2B"));
  schemas = {"--schema", write("_2.exp", framework->sources.at(0).text), "--templates",
             write("_5.exp", templates->sources.at(0).text)};
}

std::string Permits::input(const std::string& name) {
  return source_path("tests/standards/iso29481_2/permits/" + name).string();
}

Outcome Permits::interaction(Words arguments, int status) {
  arguments.insert(arguments.begin(), "interaction");
  Outcome outcome = run_expressdb(arguments);
  BOOST_TEST(outcome.status == status, arguments.at(1) << ": " << outcome.err);
  return outcome;
}

Outcome Permits::with_schemas(Words arguments, int status) const {
  arguments.insert(arguments.end(), schemas.begin(), schemas.end());
  return interaction(arguments, status);
}

void Permits::begin(const std::string& framework, const std::string& project) {
  database = path(fmt::format("project{}.xdb", ++begun_));
  with_schemas({"init", database, framework, project});
}

std::string Permits::draft(const std::string& id, Words arguments) const {
  arguments.insert(arguments.begin(), {"draft", database, "--id", id, "-o", path(id + ".xml")});
  interaction(arguments);
  return path(id + ".xml");
}

Outcome Permits::send(const std::string& id, const Words& arguments) const {
  return interaction({"accept", database, draft(id, arguments)});
}

std::string Permits::rows(Words arguments, const std::string& other) const {
  arguments.insert(arguments.begin() + 1, other.empty() ? database : other);
  arguments.insert(arguments.end(), {"--format", "csv"});
  std::string text = interaction(arguments).out;
  std::erase(text, '\r');
  return text.substr(text.find('\n') + 1);
}

std::string Permits::people_with_deputy(const std::string& target_namespace, bool succeeds) const {
  const std::string owner = R"(<PersonInRole id="owner">)";
  std::string text = read_file(input("visi-project.xml"));
  const std::size_t start = text.find(owner);
  const std::string deputy = replaced(text.substr(start, text.rfind("</") - start), owner,
                                      R"(<PersonInRole id="deputy">)");
  text =
      replaced(text, owner,
               deputy + owner +
                   (succeeds ? R"(<successor><PersonInRoleRef idref="deputy"/></successor>)" : ""));
  return write("people.xml", replaced(text, "urn:example:permit:1", target_namespace));
}

void Permits::try_framework_faults() const {
  const Outcome renamed =
      run_expressdb({"diff", input("visi-fw.xml"), input("visi-fw-field-renamed.xml"), "--schema",
                     schemas.at(1)});
  BOOST_TEST(renamed.status == 1);
  BOOST_TEST(contains(renamed.out, "id: 'Price' -> 'Cost'\n0 removed, 0 added, 1 changed"));

  const Outcome real = with_schemas({"check", input("visi-fw-real.xml")});
  BOOST_TEST(real.out == "0 errors, 1 warning\n");
  BOOST_TEST(contains(real.err, "'REAL', which is read as DECIMAL"));

  const std::string empty = input("visi-fw-empty-boolean.xml");
  BOOST_TEST(with_schemas({"check", empty}).out == "0 errors, 1 warning\n");
  BOOST_TEST(run_expressdb({"query", empty, "MessageType", "--where", "appendixMandatory = FALSE",
                            "--count", "--schema", schemas.at(1)})
                 .out == "1\n");
}

void Permits::try_known_faults() {
  try_framework_faults();

  begin(input("visi-fw-promise.xml"));
  interaction({"accept", database, input("visi-message.xml")});
  send("promised", {"t1"});
  BOOST_TEST(rows({"next", "t1"}) == "S3,Deliver,owner,builder,Permit,t1,promised\n");
  BOOST_TEST(rows({"status"}) == "t1,Permit,open,,owner,builder,owner,,1\n");
  send("delivered", {"t1"});
  BOOST_TEST(contains(rows({"status"}), "closed"));

  begin(input("visi-fw-appendix-fields.xml"));
  BOOST_TEST(
      contains(read_file(draft("sheet", {"Permit", "--attach", "Drawing=" + input("plan.txt"),
                                         "--set", "SheetNo=4"})),
               "<sheetNo>4</sheetNo>"));

  begin(input("visi-fw.xml"));
  BOOST_TEST(contains(interaction({"draft", database, "Permit", "--set", "Price=12,50"}, 1).err,
                      "Price cannot be '12,50': it is no decimal"));
  interaction({"accept", database, input("visi-message.xml")});
  const std::string extracted =
      run_expressdb({"extract", database, "m1", "--model", "messages", "-o", "-"}).out;
  BOOST_TEST(contains(extracted, "plan.pdf"));
  BOOST_TEST(contains(extracted, "nofile.pdf"));

  with_schemas({"init", database, input("visi-fw-v2.xml")});
  BOOST_TEST(contains(rows({"frameworks"}), "1,urn:example:permit:1,1,1,messages,"));
  BOOST_TEST(contains(rows({"frameworks"}), "2,urn:example:permit:2,0,0,messages-2,"));

  database = path("plain.xdb");
  interaction({"init", database, input("visi-fw.xml"), input("visi-project.xml")});
  BOOST_TEST(
      contains(interaction({"accept", database, input("visi-message.xml")}).out, "accepted m1"));
}

} // namespace expressdb::test
