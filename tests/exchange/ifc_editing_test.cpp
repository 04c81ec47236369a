#include "core/system/files.hpp"
#include "tests/support/support.hpp"

#include <expressdb/expressdb.hpp>

namespace expressdb::test {
namespace {

using Ids = std::vector<InstanceId>;

/// The sample, with each first text replaced by the second.
Document cottage(const std::vector<std::pair<std::string, std::string>>& changes = {}) {
  static const SchemaPtr schema =
      express::compile_file(source_path("tests/manual/schemas/ifc4.exp"));
  std::string text = read_file(source_path("samples/data/cottage.ifc"));
  for (const auto& [old, now] : changes) {
    BOOST_REQUIRE(contains(text, old));
    text.replace(text.find(old), old.size(), now);
  }
  return load(Input::from_text(text, "cottage"), schema);
}

Value property_of(Model model, InstanceId id, const char* set, const char* name) {
  return ifc::Project(model).property(model.at(id), set, name).value().value;
}

} // namespace

BOOST_AUTO_TEST_SUITE(ifc_editing_test)

BOOST_AUTO_TEST_CASE(a_wall_goes_with_its_opening_and_quantities_but_not_its_door_or_type) {
  Document document = cottage();
  BOOST_TEST(erase_with_dependents(document.model().at(27)) ==
             (Ids{27, 38, 39, 40, 57, 83, 84, 85, 86, 87}));
  BOOST_TEST(validate(document.model()).findings.empty());
  erase_with_dependents(document.model().at(16));
  BOOST_TEST(document.model().count("IfcWall") == 2U);
  BOOST_TEST(document.model().count("IfcSpace") == 2U);
  BOOST_TEST(validate(document.model()).findings.empty());
}

BOOST_AUTO_TEST_CASE(an_extract_has_the_context_of_its_wall_and_no_other) {
  const Document document = cottage();
  Transaction scratch = Database::temporary().write();
  const Model part = extract_part(scratch, "part", document.model(), Ids{26});
  BOOST_TEST(part.count("IfcElement") == 2U);
  BOOST_TEST(to_string(part.at(44).get("RelatedElements")) == "(#26)");
  BOOST_TEST(property_of(part, 26, "Pset_WallCommon", "FireRating").as_string() == "REI 60");
  BOOST_TEST(ifc::Project(part).materials(part.at(26)).size() == 2U);
  BOOST_TEST(validate(part).findings.empty());

  const Model storey = extract_part(scratch, "storey", document.model(), Ids{16});
  BOOST_TEST(storey.count("IfcElement") == 5U);
  BOOST_TEST(storey.count("IfcRelFillsElement") == 1U);
  BOOST_TEST(storey.count("IfcBuildingStorey") == 1U);
}

BOOST_AUTO_TEST_CASE(the_parts_of_a_building_merge_into_the_building) {
  const Document whole = cottage();
  for (const OnDuplicate policy : {OnDuplicate::refuse, OnDuplicate::last}) {
    Transaction scratch = Database::temporary().write();
    const MutableModel merged = extract_part(scratch, "lower", whole.model(), Ids{15});
    const MergeReport report =
        merge(merged, extract_part(scratch, "upper", whole.model(), Ids{16}), policy);
    BOOST_TEST(report.superseded == 0U);
    for (const char* entity : {"IfcObjectDefinition", "IfcPropertySet", "IfcRelDefinesByType"}) {
      BOOST_TEST(merged.count(entity) == whole.model().count(entity), entity);
    }
    const ifc::Project project(merged);
    for (const Instance wall : merged.all("IfcWall")) {
      BOOST_TEST((project.type_object(wall) && project.storey(wall)));
    }
    BOOST_TEST(validate(merged).findings.empty());
  }
}

BOOST_AUTO_TEST_CASE(a_wall_that_has_moved_stays_in_one_storey) {
  const Document moved = cottage(
      {{"(#25,#26,#27,#30", "(#26,#27,#30"}, {"(#28,#29,#31,#34)", "(#25,#28,#29,#31,#34)"}});
  for (const auto& [policy, storey] : {std::pair(OnDuplicate::first, "Ground floor"),
                                       std::pair(OnDuplicate::last, "Upper floor")}) {
    Document document = cottage();
    const MergeReport report = merge(document.model(), moved.model(), policy);
    BOOST_TEST(report.superseded == 1U);
    const Instance wall = document.model().at(report.joined.at(25));
    BOOST_TEST(wall.referrers("IfcRelContainedInSpatialStructure").size() == 1U);
    BOOST_TEST(ifc::Project(document.model()).storey(wall)->get("Name").as_string() == storey);
  }
}

BOOST_AUTO_TEST_CASE(measures_take_the_units_of_the_model_that_they_join) {
  Document document = cottage({{".MILLI.,.METRE.", "$,.METRE."}});
  erase_with_dependents(document.model().at(13));
  const Document source = cottage({{"'Length',$,$,5000.", "'Length',$,#1,5000."}});
  const IdMap numbers = copy_instances(document.model(), source.model(), Ids{25, 27, 32},
                                       {.on_duplicate = OnDuplicate::first});
  const Model model = document.model();
  BOOST_TEST(model.count("IfcProject") == 1U);
  BOOST_TEST(model.at(numbers.at(32)).get("OverallHeight").as_real() == 2);
  const auto length = [&](InstanceId wall) {
    return property_of(model, numbers.at(wall), "Qto_WallBaseQuantities", "Length").as_real();
  };
  BOOST_TEST(length(25) == 8);
  // It has a unit of its own.
  BOOST_TEST(length(27) == 5000);
}

BOOST_AUTO_TEST_CASE(different_currencies_are_refused) {
  const auto priced = [](const std::string& currency) {
    return cottage({{"#11=IFCUNITASSIGNMENT((",
                     "#200=IFCMONETARYUNIT('" + currency + "');#11=IFCUNITASSIGNMENT((#200,"},
                    {"IFCLABEL('REI 90')", "IFCMONETARYMEASURE(90.)"}});
  };
  Document document = priced("EUR");
  BOOST_TEST(contains(error_of([&] { merge(document.model(), priced("CHF").model()); }).what(),
                      "#59 (IfcPropertySingleValue) cannot be converted from CHF to EUR"));
}

BOOST_AUTO_TEST_CASE(walls_copied_one_by_one_share_their_storey_and_type) {
  const Document source = cottage();
  Document target(source.model().schema());
  IdMap numbers;
  for (const InstanceId wall : {25, 26}) {
    numbers = copy_instances(target.model(), source.model(), Ids{wall}, {}, numbers);
  }
  BOOST_TEST(target.model().count("IfcBuildingStorey") == 1U);
  for (const InstanceId relationship : {44, 56}) {
    BOOST_TEST(target.model().at(numbers.at(relationship)).record().values[4].as_list().size() ==
               2U);
  }
  BOOST_TEST(validate(target.model()).findings.empty());
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
