#include "tests/standards/iso29481_2/permits.hpp"
#include "xml/tree.hpp"

#include <expressdb/express/compile.hpp>
#include <expressdb/iso29481_2/archive.hpp>
#include <expressdb/part28/part28.hpp>

#include <algorithm>
#include <set>

namespace expressdb::test {
namespace {

namespace fs = std::filesystem;

fs::path visi_path(const std::string& relative) {
  return corpus_path("idm-corpus/" + relative);
}

/// A project of the corpus, whose folder's name ends in its version.
struct VisiProject {
  explicit VisiProject(const std::string& name)
      : folder(visi_path("visi/projects/" + name)),
        schemas(visi_path("visi/schemas/" + (name.ends_with("iso-dis")
                                                 ? "iso-dis"
                                                 : name.substr(name.rfind("-1.") + 1)))),
        templates(express::compile_file(schemas / "_5.exp")),
        framework(part28::read(transaction, "source", folder / "_7.xml",
                               express::compile_file(schemas / "_2.exp"))) {}

  /// The files whose names start so, sorted.
  [[nodiscard]] std::vector<std::string> files(std::string_view start) const {
    std::vector<std::string> found;
    for (const auto& entry : fs::directory_iterator(folder)) {
      const std::string name = entry.path().filename().string();
      if (name.starts_with(start) && name.ends_with(".xml") && name != "_7.xml") {
        found.push_back(entry.path().string());
      }
    }
    std::ranges::sort(found);
    return found;
  }

  fs::path folder;
  fs::path schemas;
  Transaction transaction = Database::temporary().write();
  SchemaPtr templates;
  Model framework;
};

/// The content model of each global element, with named types and groups written out.
class ContentModels {
public:
  explicit ContentModels(const fs::path& xsd) : root_(xml::read_tree(xsd)) {}

  [[nodiscard]] std::string target_namespace() const { return *root_.attribute("targetNamespace"); }

  [[nodiscard]] std::map<std::string, std::string> by_element() const {
    std::map<std::string, std::string> models;
    for (const xml::Node* element : root_.children_named("element")) {
      models[*element->attribute("name")] = expand(*element);
    }
    return models;
  }

private:
  [[nodiscard]] std::string expand(const xml::Node& node) const {
    std::set<std::string> attributes;
    for (const xml::Node& attribute : node.attributes) {
      const std::string& name = attribute.name;
      const std::string& value = attribute.text;
      const bool refers = name == "type" || name == "base" || name == "ref";
      const std::string local = refers ? value.substr(value.find(':') + 1) : value;
      const auto named = std::ranges::find_if(root_.children, [&](const xml::Node& global) {
        return refers && (name != "ref" || node.local_name() == "group") &&
               global.local_name() != "element" && global.attribute("name") == local;
      });
      if (named != root_.children.end()) {
        attributes.insert(name + "=" + expand(*named));
      } else if (!(name.ends_with("Occurs") && value == "1")) {
        attributes.insert(name + "=" + local);
      }
    }
    std::vector<std::string> children;
    for (const xml::Node& child : node.children) {
      if (child.local_name() != "annotation" &&
          (child.local_name() != "sequence" || !child.children.empty())) {
        children.push_back(expand(child));
      }
    }
    if (node.local_name() == "choice") {
      std::ranges::sort(children);
    }
    children.insert(children.begin(), attributes.begin(), attributes.end());
    std::string text = std::string(node.local_name()) + "(";
    for (const std::string& part : children) {
      text += part + " ";
    }
    return text + ")";
  }

  xml::Node root_;
};

std::string xmllint_verdicts(const fs::path& xsd, const std::vector<std::string>& messages) {
  std::vector<std::string> command{"xmllint", "--noout", "--schema", xsd.string()};
  command.insert(command.end(), messages.begin(), messages.end());
  const std::string report = run(command).err;
  std::string verdicts;
  for (const std::string& message : messages) {
    verdicts += contains(report, message + " validates")           ? "+"
                : contains(report, message + " fails to validate") ? "-"
                                                                   : "?";
  }
  return verdicts;
}

/// What becomes of each numbered message: `ok`, or the code of its refusal.
std::string outcomes(const std::string& name, bool with_project_message) {
  VisiProject project(name);
  auto conversations = interaction::MutableConversations::init(
      project.transaction, project.framework, project.templates);
  if (with_project_message) {
    for (const std::string& people : project.files("project_")) {
      conversations.accept(people);
    }
  }
  std::string text;
  for (const std::string& file : project.files("")) {
    try {
      text += fs::path(file).filename().string().starts_with("project_")
                  ? ""
                  : (conversations.accept(file), "ok ");
    } catch (const InputError& refusal) {
      text += refusal.code() + " ";
    }
  }
  return text;
}

std::string repeated_word(const std::string& word, int times) {
  return times == 0 ? "" : word + " " + repeated_word(word, times - 1);
}

} // namespace

BOOST_AUTO_TEST_SUITE(visi_corpus_test)

BOOST_AUTO_TEST_CASE(promotion_gives_the_published_schemas) {
  const Scratch scratch;
  int pairs = 0;
  for (const auto& row : read_manifest(visi_path("MANIFEST.tsv"))) {
    const bool same_namespace = row.at("kind") == "promoted-xsd";
    if (!same_namespace && row.at("kind") != "promoted-xsd-other-namespace") {
      continue;
    }
    BOOST_TEST_CONTEXT(row.at("path")) {
      ++pairs;
      const fs::path published_file = visi_path(row.at("path"));
      const ContentModels published(published_file);
      const VisiProject project(published_file.parent_path().filename().string());
      interaction::write_schema(
          *interaction::promote(project.framework, *project.templates,
                                same_namespace ? "" : published.target_namespace()),
          scratch.path("ours.xsd"));
      const ContentModels ours(scratch.path("ours.xsd"));
      BOOST_TEST(ours.target_namespace() == published.target_namespace());
      std::map<std::string, std::string> models = ours.by_element();
      BOOST_TEST(models.size() == published.by_element().size());
      for (const auto& [name, model] : published.by_element()) {
        BOOST_TEST_REQUIRE(models[name] == model);
      }
      if (const std::vector<std::string> messages = project.files(""); !messages.empty()) {
        const std::string verdicts = xmllint_verdicts(scratch.path("ours.xsd"), messages);
        BOOST_TEST(verdicts == xmllint_verdicts(published_file, messages));
        BOOST_TEST(!contains(verdicts, "?"));
      }
    }
  }
  BOOST_TEST(pairs >= 6);
}

BOOST_AUTO_TEST_CASE(the_published_conversations_get_their_verdicts) {
  const std::string expected = repeated_word("ok", 4) + repeated_word("wrong-step", 4) +
                               "wrong-direction wrong-step wrong-step wrong-direction " +
                               repeated_word("wrong-step", 4);
  BOOST_TEST(outcomes("topkoks-1.3", true) == expected);
  BOOST_TEST(outcomes("topkoks-1.3", false) == expected);
  BOOST_TEST(outcomes("topkoks-iso-dis", false) == expected);
  BOOST_TEST(outcomes("topkoks-1.2", true).starts_with("ok wrong-step out-of-order "));
}

BOOST_AUTO_TEST_CASE(the_early_conversation_is_read_without_its_steps) {
  VisiProject project("topkoks-1.2");
  auto conversations = interaction::MutableConversations::init(
      project.transaction, project.framework, project.templates);
  std::string outcome;
  for (const std::string& file : project.files("")) {
    std::string text = read_file(file);
    if (contains(file, "/02_")) {
      for (const std::string name : {"messageInTransaction", "BerichtInTransactie2"}) {
        const std::size_t start = text.find("<" + name);
        text.erase(start, text.find('>', text.find("</" + name)) + 1 - start);
      }
    }
    try {
      outcome += conversations.accept(Input::from_text(text)).message.step + " ";
    } catch (const InputError& refusal) {
      outcome += refusal.code() + " ";
    }
  }
  // The seventh is a msgAntwoord, which the framework does not have in that transaction.
  BOOST_TEST(outcome.starts_with("BerichtInTransactie1 BerichtInTransactie3 BerichtInTransactie4 "
                                 "BerichtInTransactie5 BerichtInTransactie11 BerichtInTransactie11 "
                                 "wrong-step "),
             outcome);
}

BOOST_FIXTURE_TEST_CASE(the_known_faults_are_mended_with_the_published_schemas, Permits) {
  const auto published = [](const std::string& version) {
    return Words{"--schema", visi_path("visi/schemas/" + version + "/_2.exp"), "--templates",
                 visi_path("visi/schemas/" + version + "/_5.exp")};
  };
  schemas = published("1.6");
  try_known_faults();

  begin(input("visi-fw.xml"));
  send("m1", {"Permit", "--transaction-id", "old", "--set", "Price=1"});
  schemas = published("1.7");
  with_schemas({"init", database, input("visi-fw-17.xml"), "--namespace", "urn:example:permit:2"});
  send("m2", {"Permit", "--transaction-id", "new"});
  send("m3", {"old"});
  interaction({"export", database, path("mixed.zip")});
  interaction({"import", path("mixed.zip"), path("mixed.xdb")});
  BOOST_TEST(rows({"status"}, path("mixed.xdb")) == rows({"status"}));

  begin(input("visi-fw-17.xml"), input("visi-project-17.xml"));
  send("m", {"Permit", "--attach", "Drawing=" + input("plan.txt")});
  const std::string sum = run({"sha256sum", input("plan.txt")}).out.substr(0, 64);
  BOOST_TEST(contains(read_file(path("m.xml")), "<checksum>" + sum + "</checksum>"));
  BOOST_TEST(contains(rows({"appendices"}), sum));
}

BOOST_AUTO_TEST_CASE(the_built_in_schemas_serve_as_the_published_ones_of_1_6) {
  const express::SchemaLibrary empty({.added = {}});
  for (const char* name : {"demo-2-1.6", "revoke-v1-1.6", "testscenarios-1.6"}) {
    VisiProject project(name);
    const SchemaPtr schema = interaction::load_framework_schema(project.folder / "_7.xml", empty);
    BOOST_TEST(describe_difference(*schema, *project.framework.schema()) == "");
    const Model framework =
        part28::read(project.transaction, "ours", project.folder / "_7.xml", schema);
    const auto xsd = [](Model model, const SchemaPtr& templates) {
      return part28::xml_schema(*interaction::promote(model, *templates)).text;
    };
    BOOST_TEST((xsd(framework, interaction::require_templates(framework, empty)) ==
                xsd(project.framework, project.templates)));
  }
}

BOOST_AUTO_TEST_CASE(published_projects_pass_through_an_archive_unchanged) {
  for (const char* name :
       {"topkoks-1.2", "topkoks-1.3", "topkoks-iso-dis", "testscenarios-1.6", "testproject-1.8"}) {
    VisiProject project(name);
    const Scratch scratch;
    const interaction::ArchiveSummary first =
        interaction::import_archive(project.transaction, project.folder,
                                    {.framework_schema = project.framework.schema(),
                                     .templates = project.templates,
                                     .recover = true});
    interaction::export_archive(project.transaction, scratch.path("all.zip"));
    Transaction elsewhere = Database::temporary().write();
    BOOST_TEST(describe(interaction::import_archive(elsewhere, scratch.path("all.zip"))) ==
               describe(first));
    BOOST_TEST(
        interaction::compare(project.framework, elsewhere.model("messages/framework")).empty());
    BOOST_TEST(elsewhere.model().size() == project.transaction.model("messages").size());
  }
}

BOOST_AUTO_TEST_CASE(every_framework_is_checked) {
  const std::map<std::string, std::string> errors{
      {"demo-10-1.6", "1 previous-role"},
      {"demo-2-1.6", "1 previous-role"},
      {"demo-9-1.6", "1 previous-role"},
      {"example-1.1", ""},
      {"meta-1.5-dev", ""},
      {"revoke-v1-1.6", "1 no-end, 2 no-first-message, 3 previous-role, 4 previous-transaction"},
      {"testproject-1.8", ""},
      {"testscenarios-1.2", "2 invalid-framework"},
      {"testscenarios-1.6", ""},
      {"topkoks-1.2", "1 invalid-framework"},
      {"topkoks-1.3", ""},
      {"topkoks-1.4", ""},
      {"topkoks-iso-dis", ""}};
  for (const auto& [name, expected] : errors) {
    const VisiProject project(name);
    std::map<std::string, int> counts;
    for (const Diagnostic& finding : interaction::check(project.framework, *project.templates)) {
      BOOST_TEST(finding.place.line != 0U);
      if (finding.severity == Severity::error) {
        ++counts[finding.code];
      }
    }
    std::string found;
    for (const auto& [code, count] : counts) {
      found += (found.empty() ? "" : ", ") + std::to_string(count) + " " + code;
    }
    BOOST_TEST(found == expected, name << ": " << found);
  }
}

BOOST_AUTO_TEST_CASE(each_version_finds_its_own_schemas_in_the_library) {
  const Scratch scratch;
  const express::SchemaLibrary library({.added = scratch.path("library")});
  for (const std::string version : {"1.2", "1.3", "1.5-dev", "1.6"}) {
    library.add({visi_path("visi/schemas/" + version + "/_2.exp").string()});
    library.add({visi_path("visi/schemas/" + version + "/_5.exp").string()});
  }
  for (const char* name : {"topkoks-1.2", "topkoks-1.3", "meta-1.5-dev", "demo-2-1.6"}) {
    const VisiProject project(name);
    const std::string source =
        interaction::find_framework_schema(project.folder / "_7.xml", library);
    BOOST_TEST(library.load(source)->fingerprint == project.framework.schema()->fingerprint);
    BOOST_TEST(interaction::find_templates(project.framework, library)->fingerprint ==
               project.templates->fingerprint);
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
