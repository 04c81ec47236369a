#include "tests/standards/ids/snippets.hpp"

namespace expressdb::test {
BOOST_AUTO_TEST_SUITE(facets_test)

/// Whether the north wall meets the value with the property `P`, which is #900.
bool wall_meets(const std::string& instances, const std::string& value,
                const std::string& more = {}) {
  const Handover sample(instances + "#990=IFCPROPERTYSET('a',$,'More',$,(#900));"
                                    "#991=IFCRELDEFINESBYPROPERTIES('b',$,$,$,(#25),#990);");
  return failing(sample.model, attribute("Name", "North wall"),
                 property("More", "P", value, more)) == "none";
}

std::string single(const std::string& value, const std::string& unit = "$") {
  return "#900=IFCPROPERTYSINGLEVALUE('P',$," + value + ',' + unit + ");";
}

BOOST_FIXTURE_TEST_CASE(each_facet_selects, Handover) {
  BOOST_TEST(applicable(model, entity("IFCDOOR")) == "32 33");
  BOOST_TEST(applicable(model, entity("IFCELEMENT")) == "none");
  BOOST_TEST(applicable(model, entity(pattern("IFC(WALL|SLAB)"), "PARTITIONING")) == "27");
  BOOST_TEST(applicable(model, attribute("OverallWidth")) == "32 33 34");
  BOOST_TEST(applicable(model, attribute("Name", pattern("Kitchen.*"))) == "27 33");
  BOOST_TEST(applicable(model, property("Pset_WallCommon", "FireRating", "REI 60")) ==
             "26 28 29 50");
  BOOST_TEST(applicable(model, classification("Cost codes", "22")) == "27 53");
  BOOST_TEST(applicable(model, material("Oak")) == "32 33 55");
  BOOST_TEST(applicable(model, part_of(entity("IFCZONE"))) == "17 18");
  BOOST_TEST(applicable(model, entity("IFCWALL") + material("Mineral wool") +
                                   attribute("Name", pattern(".*gable"))) == "28 29");
}

BOOST_FIXTURE_TEST_CASE(parts_follow_the_named_relation, Handover) {
  const std::string opening = "IFCRELVOIDSELEMENT IFCRELFILLSELEMENT";
  BOOST_TEST(applicable(model, part_of(entity("IFCWALL"), opening)) == "32 33 34 35 38 41");
  BOOST_TEST(applicable(model, part_of(entity("IFCWALL", "PARTITIONING"), opening)) == "33 38");
  BOOST_TEST(applicable(model, part_of(entity("IFCOPENINGELEMENT"), opening)) == "32 33 34");
  BOOST_TEST(failing(model, entity("IFCDOOR"), part_of(entity("IFCSITE"))) == "none");
  BOOST_TEST(failing(model, entity("IFCDOOR"), part_of(entity("IFCSITE"), "IFCRELAGGREGATES")) ==
             "32 33");
}

BOOST_AUTO_TEST_CASE(cycles_and_dangling_references_end) {
  const Handover sample("#900=IFCRELNESTS('a',$,$,$,#25,(#26,#7777));"
                        "#901=IFCRELNESTS('b',$,$,$,#26,(#25));"
                        "#902=IFCRELNESTS('c',$,$,$,#7777,(#27));"
                        "#903=IFCCLASSIFICATIONREFERENCE($,'x',$,#903,$,$);"
                        "#904=IFCRELASSOCIATESCLASSIFICATION('d',$,$,$,(#34),#903);"
                        "#905=IFCMATERIALLAYERSET((#905,#7777),$,$);"
                        "#906=IFCRELASSOCIATESMATERIAL('e',$,$,$,(#34),#905);");
  BOOST_TEST(failing(sample.model, entity("IFCWALL"), part_of(entity("IFCSLAB"), "IFCRELNESTS")) ==
             "25 26 27 28 29");
  BOOST_TEST(failing(sample.model, entity("IFCWINDOW"), classification("", "y")) == "34");
  BOOST_TEST(failing(sample.model, entity("IFCWINDOW"), material("Oak")) == "34");
}

BOOST_FIXTURE_TEST_CASE(cardinalities_of_facets_and_specifications, Handover) {
  const auto doors = [&](const std::string& value, const std::string& cardinality) {
    return failing(
        model, entity("IFCDOOR"),
        property("Pset_DoorCommon", "FireRating", value, "cardinality='" + cardinality + "'"));
  };
  BOOST_TEST(doors("EI 30", "required") == "33");
  BOOST_TEST(doors("EI 30", "optional") == "none");
  BOOST_TEST(doors("EI 60", "optional") == "32");
  BOOST_TEST(doors("EI 30", "prohibited") == "32");
  BOOST_TEST(doors("EI 60", "prohibited") == "none");
  BOOST_TEST(!checked(model, ids_file(entity("IFCGROUP"), "")).passed());
  BOOST_TEST(checked(model, ids_file(entity("IFCGROUP"), material(), "minOccurs='0'")).passed());
  BOOST_TEST(
      !checked(model, ids_file(entity("IFCGROUP"), material(), "minOccurs='0' maxOccurs='0'"))
           .passed());
}

BOOST_AUTO_TEST_CASE(a_code_matches_those_below_it) {
  const Handover sample("#900=IFCCLASSIFICATIONREFERENCE($,'21.1',$,#126,$,$);"
                        "#901=IFCRELASSOCIATESCLASSIFICATION('a',$,$,$,(#27),#900);");
  BOOST_TEST(failing(sample.model, entity("IFCWALL"), classification("Cost codes", "21")) ==
             "none");
  BOOST_TEST(applicable(sample.model, classification("Cost codes", "21.1")) == "27");
  BOOST_TEST(applicable(sample.model, classification("Cost codes", "22")) == "53");
}

BOOST_AUTO_TEST_CASE(numbers_are_compared_in_si) {
  const std::string foot = "#901=IFCMEASUREWITHUNIT(IFCLENGTHMEASURE(0.3048),#4);"
                           "#902=IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'foot',#901);";
  const std::string yard = foot + single("IFCLENGTHMEASURE(3.)", "#902");
  BOOST_TEST(wall_meets(yard, "0.9144"));
  BOOST_TEST(!wall_meets(yard, "3"));
  BOOST_TEST(wall_meets(yard, restricted("double", {{"maxInclusive", "0.9144"}})));
  BOOST_TEST(!wall_meets(yard, restricted("double", {{"minExclusive", "0.9144"}})));
  BOOST_TEST(wall_meets(foot +
                            "#903=IFCDERIVEDUNITELEMENT(#902,-2);"
                            "#904=IFCDERIVEDUNIT((#7,#903,#9),.THERMALTRANSMITTANCEUNIT.,$);" +
                            single("IFCTHERMALTRANSMITTANCEMEASURE(1.)", "#904"),
                        "10.76391"));
  BOOST_TEST(wall_meets("#901=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.DEGREE_CELSIUS.);" +
                            single("IFCTHERMODYNAMICTEMPERATUREMEASURE(20.)", "#901"),
                        "293.15"));
  BOOST_TEST(wall_meets(
      "#901=IFCSIUNIT(*,.MASSUNIT.,$,.GRAM.);" + single("IFCMASSMEASURE(500.)", "#901"), "0.5"));
  BOOST_TEST(applicable(Handover().model, attribute("OverallWidth", "0.75")) == "33");
}

BOOST_AUTO_TEST_CASE(values_are_read_by_their_type) {
  BOOST_TEST(wall_meets(single("IFCREAL(1.000002)"), "1"));
  BOOST_TEST(!wall_meets(single("IFCREAL(1.0000021)"), "1"));
  BOOST_TEST(
      !wall_meets(single("IFCREAL(1.0000001)"), restricted("double", {{"maxInclusive", "1"}})));
  BOOST_TEST(wall_meets(single("IFCREAL(42)"), "42.0"));
  BOOST_TEST(!wall_meets(single("IFCINTEGER(42)"), "42.0"));
  BOOST_TEST(!wall_meets(single("IFCINTEGER(42)"), pattern(".*")));
  BOOST_TEST(!wall_meets(single("IFCINTEGER(42)"), "42", "dataType='IFCREAL'"));
  BOOST_TEST(wall_meets(single("IFCLOGICAL(.F.)"), "false"));
  BOOST_TEST(!wall_meets(single("IFCLOGICAL(.U.)"), ""));
  BOOST_TEST(!wall_meets(single("IFCBOOLEAN(.T.)"), pattern(".*")));
  BOOST_TEST(
      wall_meets(single("IFCBOOLEAN(.T.)"), restricted("boolean", {{"pattern", "true|false"}})));
  BOOST_TEST(wall_meets(single("IFCLABEL('T\\X\\FCr')"), restricted("string", {{"length", "3"}})));
  const std::string spring = restricted("date", {{"minInclusive", "2025-03-01"}});
  BOOST_TEST(wall_meets(single("IFCLABEL('2025-03-17')"), spring));
  BOOST_TEST(!wall_meets(single("IFCLABEL('2025-02-17')"), spring));
  const std::string list = "#900=IFCPROPERTYLISTVALUE('P',$,(IFCLABEL('a'),IFCLABEL('b')),$);";
  BOOST_TEST(wall_meets(list, "b"));
  BOOST_TEST(!wall_meets(list, "c"));
}

BOOST_FIXTURE_TEST_CASE(ifc2x3_names_an_occurrence_by_its_type, Scratch) {
  std::string schema = read_file(source_path("tests/manual/schemas/ifc4.exp"));
  schema.insert(schema.rfind("END_SCHEMA"),
                "ENTITY IfcFlowTerminal SUBTYPE OF (IfcObject); END_ENTITY;"
                "ENTITY IfcAirTerminalType SUBTYPE OF (IfcTypeObject); END_ENTITY;"
                "ENTITY IfcLampType SUBTYPE OF (IfcTypeObject); END_ENTITY;");
  Transaction transaction = Database::temporary().write();
  const Model model = part21::read(
      transaction, "m",
      write("m.ifc", part21_file("#1=IFCFLOWTERMINAL('a',$,$,$,$);#2=IFCFLOWTERMINAL('b',$,$,$,$);"
                                 "#3=IFCOBJECT('c',$,$,$,$);#4=IFCAIRTERMINALTYPE('d',$,$,$,$,$);"
                                 "#5=IFCRELDEFINESBYTYPE('e',$,$,$,(#1,#3),#4);",
                                 "IFC4")),
      express::compile_text(schema));
  BOOST_TEST(applicable(model, entity("IFCAIRTERMINAL")) == "1");
  BOOST_TEST(applicable(model, entity("IFCLAMP")) == "none");
  BOOST_TEST(failing(model, entity("IFCFLOWTERMINAL"), entity("IFCAIRTERMINAL")) == "2");
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace expressdb::test
