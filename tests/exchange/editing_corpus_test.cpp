#include "tests/support/support.hpp"

#include <expressdb/expressdb.hpp>

#include <set>

namespace expressdb::test {
namespace {

using Ids = std::vector<InstanceId>;

SchemaPtr published(const std::string& name) {
  static std::map<std::string, SchemaPtr> known;
  SchemaPtr& schema = known[name];
  schema = schema ? schema : express::compile_file(corpus_path("corpus/schemas/" + name + ".exp"));
  return schema;
}

Document real_ifc(const std::string& name, const std::string& schema) {
  return load(corpus_path("corpus/part21/ifc/web-ifc/" + name), published(schema));
}

std::set<std::string> broken_rules(Model model, const ValidationOptions& options = {}) {
  std::set<std::string> rules;
  for (const Finding& finding : validate(model, options).findings) {
    rules.insert(finding.rule);
  }
  return rules;
}

void require_valid(Model model) {
  for (const Finding& finding : validate(model).findings) {
    BOOST_FAIL(finding.rule << " of #" << finding.instance.value_or(0) << ": " << finding.message);
  }
}

std::string migrated(const std::string& data, const std::string& from, const std::string& to) {
  Document document =
      load(Input::from_text(part21_file(data, published(from)->name)), published(from));
  document.migrate(published(to));
  BOOST_TEST(broken_rules(document.model(), {.kinds = {FindingKind::structure}}).empty());
  std::string text;
  for (const Instance instance : document.model().all()) {
    text += to_string(instance);
  }
  return text;
}

} // namespace

BOOST_AUTO_TEST_SUITE(editing_corpus_test)

BOOST_AUTO_TEST_CASE(the_built_in_mappings_name_nothing_that_their_schemas_lack) {
  for (const auto& [file, from, to] :
       {std::tuple("ifc2x3_to_ifc4", "IFC2X3_TC1", "IFC4_ADD2_TC1"),
        std::tuple("door_and_window_styles", "IFC2X3_TC1", "IFC4_ADD2_TC1"),
        std::tuple("ifc4_to_ifc4x3", "IFC4_ADD2_TC1", "IFC4X3_ADD2")}) {
    const auto mapping = source_path("standards/ifc/mappings/" + std::string(file) + ".map");
    BOOST_CHECK_NO_THROW(Document(published(from)).migrate(published(to), {.mapping = mapping}));
  }
}

BOOST_AUTO_TEST_CASE(renamed_wrapped_and_vanished_things_are_carried) {
  BOOST_TEST(migrated("#1=IFCORGANIZATION('id','Name',$,$,$);#2=IFCCARTESIANPOINT((0.,0.));"
                      "#3=IFCBEZIERCURVE(1,(#2,#2,#2),.UNSPECIFIED.,.F.,.F.);"
                      "#4=IFCCOMPOSITECURVESEGMENT(.DISCONTINUOUS.,.T.,#3);"
                      "#5=IFC2DCOMPOSITECURVE((#4),.F.);",
                      "IFC2X3_TC1", "IFC4_ADD2_TC1") ==
             "#1=IFCORGANIZATION('id','Name',$,$,$);#2=IFCCARTESIANPOINT((0.,0.));"
             "#3=IFCBSPLINECURVEWITHKNOTS(1,(#2,#2,#2),.UNSPECIFIED.,.F.,.F.,(2,1,2),(0.,1.,2.),"
             ".PIECEWISE_BEZIER_KNOTS.);#4=IFCCOMPOSITECURVESEGMENT(.DISCONTINUOUS.,.T.,#3);"
             "#5=IFCCOMPOSITECURVE((#4),.F.);");
  BOOST_TEST(migrated("#1=IFCCALENDARDATE(3,2,2001);"
                      "#2=IFCCOORDINATEDUNIVERSALTIMEOFFSET(5,30,.BEHIND.);"
                      "#3=IFCLOCALTIME(9,5,7.,#2,$);#4=IFCDATEANDTIME(#1,#3);"
                      "#5=IFCDOCUMENTINFORMATION('d','n',$,$,$,$,$,$,$,$,#4,$,$,#1,$,$,$);"
                      "#6=IFCMATERIAL('Oak');#7=IFCGENERALMATERIALPROPERTIES(#6,$,$,700.);",
                      "IFC2X3_TC1", "IFC4X3_ADD2") ==
             "#5=IFCDOCUMENTINFORMATION('d','n',$,$,$,$,$,$,$,$,'2001-02-03T09:05:07-05:30',$,$,"
             "'2001-02-03',$,$,$);#6=IFCMATERIAL('Oak',$,$);"
             "#7=IFCMATERIALPROPERTIES('Pset_MaterialCommon',$,(#8),#6);"
             "#8=IFCPROPERTYSINGLEVALUE('MassDensity',$,IFCMASSDENSITYMEASURE(700.),$);");
  BOOST_TEST(migrated("#1=IFCCURVESTYLE('thin',$,$,$,$);"
                      "#2=IFCPRESENTATIONSTYLEASSIGNMENT((#1,IFCNULLSTYLE(.NULL.)));"
                      "#3=IFCSTYLEDITEM($,(#2),$);"
                      "#4=IFCPRESENTATIONSTYLEASSIGNMENT((IFCNULLSTYLE(.NULL.)));"
                      "#5=IFCSTYLEDITEM($,(#4),$);",
                      "IFC4_ADD2_TC1", "IFC4X3_ADD2") ==
             "#1=IFCCURVESTYLE('thin',$,$,$,$);#3=IFCSTYLEDITEM($,(#1),$);");
}

BOOST_AUTO_TEST_CASE(one_step_gives_what_two_give_and_loses_nothing) {
  Document direct = real_ifc("duplex.ifc", "IFC2X3_TC1");
  Document stepwise = real_ifc("duplex.ifc", "IFC2X3_TC1");
  const auto counts = [](Model model) {
    return std::array{model.count("IfcProduct") - model.count("IfcVirtualElement"),
                      model.count("IfcStyledItem"), model.count("IfcProperty"),
                      model.count("IfcSolidModel")};
  };
  const auto before = counts(direct.model());
  BOOST_TEST(direct.migrate(published("IFC4X3_ADD2")).gaps.empty());
  stepwise.migrate(published("IFC4_ADD2_TC1"));
  stepwise.migrate(published("IFC4X3_ADD2"));
  BOOST_TEST((counts(direct.model()) == before));
  const Difference difference = diff(direct.model(), stepwise.model());
  BOOST_TEST(difference.added.size() + difference.removed.size() + difference.changed.size() == 0U);
  BOOST_TEST(broken_rules(direct.model(), {.kinds = {FindingKind::structure, FindingKind::inverse}})
                 .empty());
}

BOOST_AUTO_TEST_CASE(a_real_building_stays_valid_as_its_walls_and_storeys_go) {
  Document document = real_ifc("duplex.ifc", "IFC2X3_TC1");
  const MutableModel model = document.model();
  const auto height_of = [](Instance product) {
    double height = 0;
    for (auto place = product.follow("ObjectPlacement"); place;
         place = place->follow("PlacementRelTo")) {
      const Value point =
          place->follow("RelativePlacement")->follow("Location")->get("Coordinates");
      height += point.as_list()[2].as_real();
    }
    return height;
  };
  std::map<Instance, double> heights;
  for (const Instance window : model.all("IfcWindow")) {
    heights[window] = height_of(window);
  }
  for (const MutableInstance wall : model.all("IfcWall")) {
    erase_with_dependents(wall);
  }
  for (const auto& [window, height] : heights) {
    BOOST_TEST(std::abs(height_of(window) - height) < 1e-9);
  }
  require_valid(model);
  erase_with_dependents(*model.first("IfcBuildingStorey"));
  require_valid(model);
}

BOOST_AUTO_TEST_CASE(a_wall_comes_without_the_other_twelve) {
  const Document house = real_ifc("AC20-FZK-Haus.ifc", "IFC4_ADD2_TC1");
  Transaction scratch = Database::temporary().write();
  const Model part =
      extract_part(scratch, "part", house.model(), Ids{15042}, {.satisfies_rules = true});
  BOOST_TEST(part.count("IfcElement") == 1U);
  BOOST_TEST(part.size() < 600U);
  BOOST_TEST(part.count("IfcStyledItem") > 0U);
  BOOST_TEST(std::ranges::includes(broken_rules(house.model()), broken_rules(part)));
}

BOOST_AUTO_TEST_CASE(buildings_in_other_units_merge_with_no_new_finding) {
  Document merged = real_ifc("duplex.ifc", "IFC2X3_TC1");
  const Document feet = real_ifc("ISSUE_021_Mini_Project.ifc", "IFC2X3_TC1");
  const MergeReport report = merge(merged.model(), feet.model());
  BOOST_TEST(merged.model().count("IfcProject") == 1U);
  const Instance solid = *feet.model().first("IfcExtrudedAreaSolid");
  BOOST_TEST(merged.model().at(solid.id() + report.offset).get("Depth").as_real() ==
                 solid.get("Depth").as_real() *
                     *ifc::Project(feet.model()).unit("LENGTHUNIT")->scale,
             boost::test_tools::tolerance(1e-12));
  BOOST_TEST((broken_rules(merged.model()) == broken_rules(feet.model())));
}

BOOST_AUTO_TEST_CASE(step_parts_are_extracted_merged_and_erased_with_their_shapes) {
  const auto assembly = [] {
    return load(corpus_path("corpus/part21/step/caxif/as1-oc-214.stp"), published("AP214e3"));
  };
  Document document = assembly();
  const MutableModel model = document.model();
  const std::uint64_t contexts = model.count("representation_context");
  const std::uint64_t solids = model.count("manifold_solid_brep");
  const auto definition_of = [&](const char* name) {
    return document
        .query({.entity = "product_definition",
                .where = "formation.of_product.name = wanted",
                .parameters = {{"wanted", name}}})
        .instances()
        .front()
        .id();
  };
  Transaction scratch = Database::temporary().write();
  const Model part = extract_part(scratch, "part", model, Ids{definition_of("nut-bolt-assembly")});
  BOOST_TEST(part.count("product") == 3U);
  BOOST_TEST(part.count("manifold_solid_brep") == 2U);
  BOOST_TEST(part.count("styled_item") == 2U);

  erase_with_dependents(model.at(definition_of("plate")));
  BOOST_TEST(model.count("manifold_solid_brep") == solids - 1);
  BOOST_TEST(broken_rules(model, {.kinds = {FindingKind::structure}}).empty());

  Document twice = assembly();
  merge(twice.model(), assembly().model());
  BOOST_TEST(twice.model().count("representation_context") == 2 * contexts);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
