#include "standards/ifc/query_functions.hpp"
#include "tests/standards/ifc/cottage.hpp"

#include <fmt/core.h>

namespace expressdb::test {
namespace {

std::string names_of(const Extent<Instance>& instances) {
  std::string names;
  for (const Instance instance : instances) {
    names += instance.get("Name").as_string() + ';';
  }
  return names;
}

} // namespace

BOOST_AUTO_TEST_SUITE(structure_test)

BOOST_FIXTURE_TEST_CASE(finds_parents, Cottage) {
  const Instance door = named("Front door");
  const Instance ground = named("Ground floor");
  const Instance opening = *project.parent(door, ifc::Relation::filling);
  BOOST_TEST((project.parent(door) == ground && project.parent(opening) == named("South wall")));
  BOOST_TEST((project.container(opening) == ground && project.storey(opening) == ground));
  BOOST_TEST((!project.container(named("0.1")) && project.storey(named("0.1")) == ground));
  BOOST_TEST((!project.storey(ground) && !project.parent(model.at(1))));
  BOOST_TEST(names_of(project.children(ground, ifc::Relation::aggregation)) == "0.1;0.2;");
  BOOST_TEST(project.children(ground).size() == 8U);
  BOOST_TEST(names_of(project.groups(named("0.2"))) == "Day zone;");
}

BOOST_AUTO_TEST_CASE(takes_from_the_type) {
  const Cottage house(R"(#900=IFCCLASSIFICATIONREFERENCE($,'21.1','Brick walls',#901,$,$);
    #901=IFCCLASSIFICATIONREFERENCE($,'2',$,#902,$,$);
    #902=IFCCLASSIFICATION($,$,$,'Cost codes',$,$,$);
    #903=IFCRELASSOCIATESCLASSIFICATION('a',$,$,$,(#25),#900);)");
  const ifc::Project& project = house.project;
  const MutableInstance wall = house.named("South wall");
  const MutableInstance type = house.named("Cavity wall 300");
  BOOST_TEST((project.type_object(wall) == type && project.type_object(type) == type));
  BOOST_TEST(project.material(wall)->type_name() == "IfcMaterialLayerSet");
  BOOST_TEST(!project.material(wall, ifc::Inherit::no));
  BOOST_TEST(names_of(project.materials(wall)) == "Brick;Mineral wool;");
  const auto own = project.classifications(house.named("North wall"));
  BOOST_TEST((own.size() == 1 && own[0].code == "21.1" && own[0].system == "Cost codes"));
  BOOST_TEST(project.classifications(wall).at(0).inherited);

  BOOST_TEST(project.predefined_type(wall) == "SOLIDWALL");
  type.set("PredefinedType", Value::enumeration("USERDEFINED"));
  type.set("ElementType", "Cavity");
  BOOST_TEST(project.predefined_type(wall) == "Cavity");
  type.set("PredefinedType", Value::enumeration("NOTDEFINED"));
  wall.set("PredefinedType", Value::enumeration("PARTITIONING"));
  BOOST_TEST(project.predefined_type(wall) == "PARTITIONING");
}

BOOST_AUTO_TEST_CASE(ends_on_cycles) {
  const Cottage house(R"(#900=IFCWALL('a',$,'A',$,$,$,$,$,$);#901=IFCWALL('b',$,'B',$,$,$,$,$,$);
    #902=IFCRELAGGREGATES('c',$,$,$,#900,(#901,#999));#903=IFCRELNESTS('d',$,$,$,#901,(#900));
    #904=IFCCLASSIFICATIONREFERENCE($,'1',$,#904,$,$);
    #905=IFCRELASSOCIATESCLASSIFICATION('e',$,$,$,(#900),#904);
    #906=IFCRELDEFINESBYTYPE('f',$,$,$,(#900),#900);#907=IFCRELASSOCIATESMATERIAL('g',$,$,$,(#900));)");
  const Instance wall = house.named("A");
  BOOST_TEST((!house.project.storey(wall) && !house.project.container(wall)));
  BOOST_TEST(house.project.materials(wall).empty());
  BOOST_TEST(house.project.classifications(wall).at(0).system.empty());
  const std::string tree = house.command("ifc", "tree", {"--format", "csv"}).out;
  BOOST_TEST(tree.ends_with("\n900,IfcWall,A,a,0,\n901,IfcWall,B,b,1,900\n"));
}

BOOST_AUTO_TEST_CASE(climbs_long_chains) {
  std::string chain;
  for (int id = 1000; id < 1200; id += 2) {
    chain += fmt::format(
        "#{0}=IFCWALL('{0}',$,$,$,$,$,$,$,$);#{1}=IFCRELNESTS('{1}',$,$,$,#{2},(#{0}));", id,
        id + 1, id == 1000 ? 25 : id - 2);
  }
  const Cottage house(chain);
  for (const InstanceId id : {1100, 1198, 1150, 1000}) {
    BOOST_TEST(house.project.storey(house.model.at(id))->id() == 15U);
    BOOST_TEST(house.project.container(house.model.at(id))->id() == 15U);
  }
  house.model.at(1001).set("RelatingObject", house.model.at(1198));
  BOOST_TEST(!house.project.storey(house.model.at(1198)));
}

BOOST_AUTO_TEST_CASE(follows_changes_to_a_much_used_storey) {
  std::string relationships;
  for (int id = 1000; id < 1100; ++id) {
    relationships += fmt::format("#{0}=IFCRELCONTAINEDINSPATIALSTRUCTURE('{0}',$,$,$,(),#15);", id);
  }
  const Cottage house(relationships);
  const Instance storey = house.named("Ground floor");
  BOOST_TEST(house.project.parent(storey)->type_name() == "IfcBuilding");
  house.model.at(1000).set("RelatedElements", Value::list({storey}));
  house.model.at(1000).set("RelatingStructure", house.named("Plot"));
  BOOST_TEST(house.project.parent(storey)->type_name() == "IfcSite");
}

BOOST_FIXTURE_TEST_CASE(offers_query_functions, Cottage) {
  const std::vector<QueryFunction> functions = ifc::query_functions(model);
  BOOST_TEST(ask(functions, "quantity_si", 25, {"Length"}) == "8.");
  BOOST_TEST(ask(functions, "property", 30, {"Pset_SlabCommon", "Status"}) == "IFCLABEL('NEW')");
  BOOST_TEST(ask(functions, "classification", 25, {"Cost codes"}) == "'21'");
  BOOST_TEST(ask(functions, "storey", 34) == "#16");
  BOOST_TEST(ask(functions, "quantity", 25, {7}) == "$");
  BOOST_TEST(ask(functions, "storey", 999) == "$");
}

BOOST_FIXTURE_TEST_CASE(refuses_other_models, Cottage) {
  const Sample trolley("assembly.stp", "ap214.exp", "");
  BOOST_TEST(ifc::query_functions(trolley.model).empty());
  BOOST_TEST(error_of([&] { std::ignore = project.storey(trolley.model.at(1)); }).code() ==
             "foreign-instance");
  const Outcome outcome = trolley.command("ifc", "tree", {});
  BOOST_TEST((outcome.status == 1 && outcome.out.empty()));
  BOOST_TEST(contains(outcome.err, "[not-ifc]"));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
