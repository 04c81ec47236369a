#include "part28/binding/published_names.hpp"
#include "tests/part28/fixture.hpp"

#include <expressdb/express/library.hpp>
#include <expressdb/part21/part21.hpp>

#include <set>

using namespace expressdb;
using namespace expressdb::test;

BOOST_FIXTURE_TEST_SUITE(corpus_test, XmlFixture)

SchemaPtr corpus_schema(const std::string& relative) {
  static std::map<std::string, SchemaPtr> schemas;
  SchemaPtr& schema = schemas[relative];
  if (!schema) {
    schema = express::SchemaLibrary(express::LibraryFolders{}).load(corpus_path(relative).string());
  }
  return schema;
}

std::set<std::string> global_ids(Model model) {
  std::set<std::string> ids;
  for (const Instance instance : model.all("IfcRoot")) {
    ids.insert(to_string(instance.get("GlobalId")));
  }
  return ids;
}

/// The published XSD imports the one beside it by a URL.
std::string with_local_import(std::string xsd) {
  const std::string url = "http://www.iai-tech.org/ifcXML/IFC2x3/FINAL/ex.xsd";
  return xsd.replace(xsd.find(url), url.size(), "ex.xsd");
}

BOOST_AUTO_TEST_CASE(every_document_imports) {
  std::size_t count = 0;
  for (const auto& row : read_manifest(corpus_path("corpus/MANIFEST.tsv"))) {
    if (row.at("kind") == "part28-xml" || row.at("kind") == "part28-zip") {
      const Model model = from_file(corpus_path("corpus/" + row.at("path")),
                                    corpus_schema("corpus/" + row.at("schema")));
      BOOST_TEST(model.size() > 0U, row.at("path"));
      BOOST_TEST(from_xml(part28::to_text(model), model.schema()).size() == model.size());
      ++count;
    }
  }
  BOOST_TEST(count >= 11U);
}

BOOST_AUTO_TEST_CASE(pairs_agree_with_their_twins) {
  for (const auto& [stem, schema_name, expected] :
       {std::tuple{"4walls1floorSite", "IFC2X3_TC1", 117U},
        {"wall-with-opening-and-window", "IFC4_ADD2_TC1", 23U},
        {"AC11-Institute-Var-2", "IFC2X3_TC1", 1462U}}) {
    const SchemaPtr schema = corpus_schema("corpus/schemas/" + std::string(schema_name) + ".exp");
    const std::string file = corpus_path("corpus/part28/pairs/" + std::string(stem));
    const std::set<std::string> twin = global_ids(from_file(file + ".ifc", schema));
    std::set<std::string> ids = global_ids(from_file(file + ".ifcxml", schema));
    BOOST_TEST(!contains(said(), "left out"));
    BOOST_TEST(!contains(said(), "attribute-type"));
    std::erase_if(ids, [&](const std::string& id) { return !twin.contains(id); });
    BOOST_TEST(ids.size() == expected);
  }
}

BOOST_AUTO_TEST_CASE(ifc_is_valid_against_the_published_xml_schemas) {
  write("ex.xsd", read_file(corpus_path("corpus/part28/xsd/ex.xsd")));
  const std::string xsd =
      write("2x3.xsd", with_local_import(read_file(corpus_path("corpus/part28/xsd/IFC2X3.xsd"))));
  const Model older = from_file(corpus_path("corpus/part28/pairs/4walls1floorSite.ifc"),
                                corpus_schema("corpus/schemas/IFC2X3_TC1.exp"));
  BOOST_TEST(listing(round_trip(older)) == listing(older));
  BOOST_TEST(objections(xsd, path("out.xml")) == "");

  const Model newer = from_file(corpus_path("corpus/part28/pairs/wall-with-opening-and-window.ifc"),
                                corpus_schema("corpus/schemas/IFC4_ADD2_TC1.exp"));
  BOOST_TEST(listing(round_trip(newer, {.configuration = corpus_path(
                                            "corpus/part28/config/IFC4_ADD2_config.xml")})) ==
             listing(newer));
  BOOST_TEST(objections(corpus_path("corpus/part28/xsd/IFC4_ADD2_TC1.xsd"), path("out.xml")) == "");
}

BOOST_AUTO_TEST_CASE(small_exchange_files_come_back_the_same) {
  constexpr std::uintmax_t small = 100'000;
  std::size_t count = 0;
  for (const auto& row : read_manifest(corpus_path("corpus/MANIFEST.tsv"))) {
    const std::string file = corpus_path("corpus/" + row.at("path"));
    if ((row.at("kind") != "p21-ifc" && row.at("kind") != "p21-step") || row.at("schema").empty() ||
        std::filesystem::file_size(file) > small) {
      continue;
    }
    const Model model = from_file(file, corpus_schema("corpus/" + row.at("schema")));
    const auto binding = part28::ifc_generation(*model.schema()) >= 4 ? part28::Binding::ifcxml4
                                                                      : part28::Binding::edition2;
    part21::write(from_xml(part28::to_text(model, {.binding = binding}), model.schema()),
                  path("back.stp"));
    const Outcome same = run({"python3", corpus_path("tools/same21.py"), file, path("back.stp")});
    BOOST_TEST(same.status == 0, file << ": " << same.out);
    ++count;
  }
  BOOST_TEST(count >= 50U);
}

BOOST_AUTO_TEST_CASE(frameworks_keep_their_instances_and_their_validity) {
  std::size_t count = 0;
  for (const auto& row : read_manifest(corpus_path("idm-corpus/MANIFEST.tsv"))) {
    if (row.at("kind") != "framework") {
      continue;
    }
    const std::filesystem::path xsd = "idm-corpus/" + row.at("schema");
    const Model model = from_file(corpus_path("idm-corpus/" + row.at("path")),
                                  corpus_schema(xsd.parent_path() / "_2.exp"));
    BOOST_TEST(std::to_string(model.size()) == row.at("instances"));
    part28::write(model, path("framework.xml"));
    if (row.at("expect") == "pass") {
      BOOST_TEST(objections(corpus_path(xsd), path("framework.xml")) == "");
    }
    BOOST_TEST(listing(from_file(path("framework.xml"), model.schema())) == listing(model));
    ++count;
  }
  BOOST_TEST(count >= 13U);
}

BOOST_AUTO_TEST_SUITE_END()
