#include "core/zip/zip_reader.hpp"
#include "tests/standards/ids/snippets.hpp"

#include <algorithm>

namespace expressdb::test {
BOOST_AUTO_TEST_SUITE(corpus_test)

SchemaPtr published(const std::string& version) {
  static std::map<std::string, SchemaPtr> compiled;
  SchemaPtr& schema = compiled[version];
  const std::string edition = version == "IFC4" ? "_ADD2_TC1" : version == "IFC2X3" ? "_TC1" : "";
  if (!schema) {
    schema = express::compile_file(corpus_path("corpus/schemas/" + version + edition + ".exp"));
  }
  return schema;
}

std::vector<std::filesystem::path> ids_files_in(const std::string& folder) {
  std::vector<std::filesystem::path> files;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(corpus_path("ids-corpus/" + folder))) {
    if (entry.path().extension() == ".ids") {
      files.push_back(entry.path());
    }
  }
  BOOST_REQUIRE(!files.empty());
  return files;
}

bool is_sound(const std::filesystem::path& file) {
  return std::ranges::count(ids::audit(Input(file), published), Severity::error,
                            &Diagnostic::severity) == 0;
}

Model model_of(Transaction& transaction, const std::string& version, const std::string& data) {
  return part21::read(transaction, version, Input::from_text(part21_file(data, version)),
                      published(version));
}

BOOST_AUTO_TEST_CASE(the_cases_of_buildingsmart) {
  for (const std::filesystem::path& file : ids_files_in("cases")) {
    const std::string name = file.filename();
    const ids::Requirements requirements = ids::read(file);
    Transaction transaction = Database::temporary().write();
    const Model model =
        part21::read(transaction, "m", std::filesystem::path(file).replace_extension(".ifc"),
                     {.schema = published("IFC4"), .skips = ids::unneeded_entities(requirements)});
    BOOST_TEST(ids::check(requirements, model).passed() == name.starts_with("pass"), name);
    BOOST_TEST(is_sound(file) != name.starts_with("invalid"), name);
  }
}

BOOST_AUTO_TEST_CASE(the_audit_files_of_buildingsmart) {
  for (const std::filesystem::path& file : ids_files_in("audit")) {
    // Its only faults are against the definitions of the standard property sets.
    if (file.stem() != "InvalidMeasureForStandardPsetProperty") {
      BOOST_TEST(is_sound(file) == (file.parent_path().filename() == "valid"), file);
    }
  }
  for (const std::filesystem::path& file : ids_files_in("examples")) {
    BOOST_TEST(is_sound(file) == (file.parent_path().filename() != "pre-1.0"), file);
  }
}

BOOST_AUTO_TEST_CASE(ifc2x3_with_its_own_entities) {
  Transaction transaction = Database::temporary().write();
  const Model model = model_of(transaction, "IFC2X3", R"(
#1=IFCFLOWTERMINAL('a',$,$,$,$,$,$,$);
#2=IFCFLOWTERMINAL('b',$,$,$,$,$,$,$);
#3=IFCAIRTERMINALTYPE('c',$,$,$,$,$,$,$,$,.GRILLE.);
#4=IFCRELDEFINESBYTYPE('d',$,$,$,(#1),#3);
#5=IFCCLASSIFICATION('s','e',$,'Codes');
#6=IFCCLASSIFICATIONREFERENCE($,'57',$,#5);
#7=IFCRELASSOCIATESCLASSIFICATION('e',$,$,$,(#3),#6);
#8=IFCMATERIAL('Steel');
#9=IFCMATERIALLIST((#8));
#10=IFCRELASSOCIATESMATERIAL('f',$,$,$,(#2),#9);
#11=IFCPROPERTYSINGLEVALUE('P',$,IFCLABEL('x'),$);
#12=IFCEXTENDEDMATERIALPROPERTIES(#8,(#11),$,'More');)");
  BOOST_TEST(applicable(model, entity("IFCAIRTERMINAL", "GRILLE")) == "1");
  BOOST_TEST(applicable(model, classification("Codes", "57")) == "1 3");
  BOOST_TEST(applicable(model, material("Steel")) == "2");
  BOOST_TEST(applicable(model, property("More", "P", "x")) == "8");
  // The names that IFC2X3 has only by its types.
  const std::string mapped = ids_file(entity("IFCVIBRATIONISOLATOR"), material());
  BOOST_TEST(
      ids::audit(Input::from_text(mapped), [](auto&) { return published("IFC2X3"); }).empty());
}

BOOST_AUTO_TEST_CASE(ifc4x3_in_feet) {
  Transaction transaction = Database::temporary().write();
  const Model model = model_of(transaction, "IFC4X3_ADD2", R"(
#1=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
#2=IFCMEASUREWITHUNIT(IFCLENGTHMEASURE(0.3048),#1);
#3=IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'foot',#2);
#4=IFCUNITASSIGNMENT((#3));
#5=IFCPROJECT('a',$,$,$,$,$,$,$,#4);
#6=IFCROAD('b',$,$,$,$,$,$,$,$,$);
#7=IFCROADPART('c',$,$,$,$,$,$,$,$,.LONGITUDINAL.,.CARRIAGEWAY.);
#8=IFCRELAGGREGATES('d',$,$,$,#6,(#7));
#9=IFCCOURSE('e',$,$,$,$,$,$,$,.PAVEMENT.);
#10=IFCRELCONTAINEDINSPATIALSTRUCTURE('f',$,$,$,(#9),#7);
#11=IFCQUANTITYLENGTH('Width',$,$,10.,$);
#12=IFCQUANTITYNUMBER('Lanes',$,$,2.,$);
#13=IFCELEMENTQUANTITY('g',$,'Q',$,$,(#11,#12));
#14=IFCRELDEFINESBYPROPERTIES('h',$,$,$,(#9),#13);
#15=IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,#1);
#16=IFCMAPCONVERSION($,#15,312345.,1.,0.,$,$,$);)");
  BOOST_TEST(applicable(model, part_of(entity("IFCROAD"))) == "7 9");
  BOOST_TEST(applicable(model, part_of(entity("IFCROADPART", "CARRIAGEWAY"))) == "9");
  BOOST_TEST(applicable(model, property("Q", "Width", "3.048", "dataType='IFCLENGTHMEASURE'")) ==
             "9");
  BOOST_TEST(applicable(model, property("Q", "Width", "10")) == "none");
  BOOST_TEST(applicable(model, property("Q", "Lanes", "2", "dataType='IFCNUMERICMEASURE'")) == "9");
  BOOST_TEST(applicable(model, attribute("Eastings", "312345")) == "16");
}

BOOST_FIXTURE_TEST_CASE(bcf_is_valid, Handover) {
  ids::Report result =
      checked(model, ids_file(entity(pattern("IFCWALL|IFCMATERIAL")), material("x")));
  result.specifications.push_back({.name = "Empty", .problem = "none applies"});
  ids::write_bcf(result, path("r.bcf"));
  const ZipReader zip(path("r.bcf"));
  BOOST_TEST(zip.members().size() == 6U);
  for (const ZipMember& member : zip.members()) {
    const std::string xsd = member.name.ends_with(".bcfv")  ? "visinfo"
                            : member.name.ends_with(".bcf") ? "markup"
                                                            : "version";
    const Outcome outcome = run(
        {"xmllint", "--noout", "--schema", corpus_path("ids-corpus/bcf-2.1/" + xsd + ".xsd"), "-"},
        zip.read(member));
    BOOST_TEST(outcome.status == 0, outcome.err);
  }
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace expressdb::test
