#include "tests/standards/ifc/cottage.hpp"

#include <fmt/core.h>

#include <thread>

namespace expressdb::test {

BOOST_AUTO_TEST_SUITE(properties_test)

BOOST_FIXTURE_TEST_CASE(inherits_what_is_not_overridden, Cottage) {
  const auto listed = [&](ifc::Inherit inherit) {
    std::string text;
    const std::vector<ifc::PropertySet> sets = project.property_sets(named("North wall"), inherit);
    BOOST_TEST((sets.size() == 2 && !sets[0].has_quantities && sets[1].has_quantities));
    for (const ifc::Property& property : sets[0].properties) {
      text += property.name + (property.inherited ? "^ " : " ");
    }
    return text;
  };
  BOOST_TEST(listed(ifc::Inherit::yes) == "FireRating IsExternal^ ThermalTransmittance^ ");
  BOOST_TEST(listed(ifc::Inherit::no) == "FireRating ");
  BOOST_TEST(shown("North wall", "Pset_WallCommon", "FireRating") == "IFCLABEL('REI 90')");
  BOOST_TEST(shown("South wall", "Pset_WallCommon", "FireRating") == "IFCLABEL('REI 60')");
  BOOST_TEST(shown("Kitchen wall", "Pset_WallCommon", "FireRating") == "none");
  BOOST_TEST(shown("Front door", "Lining", "LiningDepth", true) == "0.12 m");
  BOOST_TEST(project.quantity(named("South wall"), "NetSideArea")->value.as_real() == 18);
  BOOST_TEST(!project.quantity(named("South wall"), "FireRating"));
}

BOOST_AUTO_TEST_CASE(reads_every_kind) {
  const Cottage house(wall_set("#902,#903,#904,#905,#906,#908,#999,#25") + R"(
    #902=IFCPROPERTYLISTVALUE('List',$,(IFCLENGTHMEASURE(350.),IFCLENGTHMEASURE(20.)),$);
    #903=IFCPROPERTYBOUNDEDVALUE('Range',$,IFCLENGTHMEASURE(900.),$,$,IFCLENGTHMEASURE(500.));
    #904=IFCPROPERTYTABLEVALUE('Table',$,(IFCLENGTHMEASURE(100.),IFCLENGTHMEASURE(200.)),
                               (IFCAREAMEASURE(3.)),$,$,$,$);
    #905=IFCPROPERTYREFERENCEVALUE('Core',$,$,#910);
    #906=IFCCOMPLEXPROPERTY('Outer',$,'',(#902,#906));
    #908=IFCPROPERTYENUMERATEDVALUE('Size',$,(IFCREAL(2.)),#909);
    #909=IFCPROPERTYENUMERATION('Sizes',(IFCREAL(2.)),#4);
    #910=IFCMATERIAL('Clay',$,$);
    #911=IFCMATERIALPROPERTIES('Sizes',$,(#902),#910);)");
  const auto shown = [&](const char* name) {
    return house.shown("North wall", "More", name, true);
  };
  BOOST_TEST(shown("List") == "(IFCLENGTHMEASURE(0.35),IFCLENGTHMEASURE(0.02)) m");
  BOOST_TEST(shown("Outer.List") == shown("List"));
  BOOST_TEST(shown("Outer.Outer") == "none");
  BOOST_TEST(shown("Range") == "($,IFCLENGTHMEASURE(0.9),IFCLENGTHMEASURE(0.5)) m");
  BOOST_TEST(shown("Table") ==
             "((IFCLENGTHMEASURE(0.1),IFCAREAMEASURE(3.)),(IFCLENGTHMEASURE(0.2),$)) m2");
  BOOST_TEST(shown("Core") == "#910");
  BOOST_TEST(shown("Size") == "(IFCREAL(2.)) m");
  BOOST_TEST(house.project.property(house.model.at(910), "Sizes", "List")->id == 902U);

  const std::string csv = house.command("ifc", "properties", {"--format", "csv"}).out;
  for (const char* row : {"More,Outer.List,\"350.0; 20.0\",IfcLengthMeasure,mm,FALSE",
                          "More,Range,..900.0 (500.0),", "More,Core,#910,IfcMaterial,",
                          "More,Table,\"100.0: 3.0; 200.0: \",IfcAreaMeasure,mm: m2,"}) {
    BOOST_TEST(contains(csv, row));
  }
}

BOOST_AUTO_TEST_CASE(converts_units) {
  const auto in_si = [](const std::string& unit, const std::string& symbol, double expected) {
    const Cottage house(wall_set("#902") + "#902=IFCPROPERTYSINGLEVALUE('P',$,IFCREAL(50.),#903);" +
                        "#903=" + unit);
    const ifc::Property found =
        ifc::to_si(*house.project.property(house.named("North wall"), "More", "P"));
    BOOST_TEST(found.unit->symbol == symbol);
    BOOST_TEST(found.value.as_real() == expected, boost::test_tools::tolerance(1e-9));
  };
  in_si("IFCSIUNIT(*,.AREAUNIT.,.MILLI.,.SQUARE_METRE.);", "m2", 50e-6);
  in_si("IFCSIUNIT(*,.MASSUNIT.,$,.GRAM.);", "kg", 0.05);
  in_si("IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.DEGREE_CELSIUS.);", "K", 323.15);
  const std::string inch = "IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'inch',#904);"
                           "#904=IFCMEASUREWITHUNIT(IFCREAL(25.4),";
  in_si(inch + "#1);", "m", 1.27);
  in_si(inch + "#903);", "inch", 50);
  for (const std::string factor : {"1.8", "0.55555555555556"}) {
    in_si("IFCCONVERSIONBASEDUNITWITHOFFSET($,.THERMODYNAMICTEMPERATUREUNIT.,'F',#904,-459.67);"
          "#904=IFCMEASUREWITHUNIT(IFCREAL(" +
              factor + "),#6);",
          "K", 283.15);
  }
  in_si("IFCDERIVEDUNIT((#904,#905),.USERDEFINED.,$);#904=IFCDERIVEDUNITELEMENT(#5,1);"
        "#905=IFCDERIVEDUNITELEMENT(#1,-2);",
        "W/m2", 50e6);
  in_si("IFCMONETARYUNIT('EUR');", "EUR", 50);
}

BOOST_FIXTURE_TEST_CASE(follows_a_change_of_units, Cottage) {
  BOOST_TEST(*project.unit("LENGTHUNIT")->scale == 0.001);
  BOOST_TEST(project.unit("IfcThermalTransmittanceMeasure")->symbol == "W/(m2 K)");
  BOOST_TEST(!project.unit("MASSUNIT"));
  model.at(1).set("Prefix", Value::enumeration("KILO"));
  BOOST_TEST(project.unit("IfcPositiveLengthMeasure")->symbol == "km");
}

BOOST_AUTO_TEST_CASE(refuses_parts_that_double_without_end) {
  std::string levels = wall_set("#1000");
  for (int id = 1000; id < 1050; ++id) {
    levels += fmt::format("#{0}=IFCCOMPLEXPROPERTY('C',$,'',(#{1},#{1}));", id, id + 1);
  }
  const Cottage house(levels);
  BOOST_TEST(error_of([&] {
               std::ignore = house.project.property_sets(house.model.at(25));
             }).code() == "complex-property");
}

BOOST_FIXTURE_TEST_CASE(answers_several_threads, Cottage) {
  std::vector<double> sums(4);
  {
    std::vector<std::jthread> threads;
    for (double& sum : sums) {
      threads.emplace_back([&] {
        for (const Instance wall : model.all("IfcWall")) {
          sum += ifc::to_si(*project.quantity(wall, "Length")).value.as_real();
        }
      });
    }
  }
  BOOST_TEST(sums == std::vector<double>(4, 37));
}

BOOST_AUTO_TEST_CASE(keeps_units_apart_in_a_wide_table) {
  const Cottage house(R"(#900=IFCQUANTITYLENGTH('Length',$,#4,5.,$);
    #901=IFCELEMENTQUANTITY('a',$,'Qto_WallBaseQuantities',$,$,(#900));
    #902=IFCRELDEFINESBYPROPERTIES('b',$,$,$,(#34),#901);)");
  std::vector<std::string> options{"--wide", "--json", "--where", "quantity('Length') = 5"};
  BOOST_TEST(contains(house.command("ifc", "properties", options).out,
                      R"("Qto_WallBaseQuantities.Length":5.0})"));
  options.resize(2);
  BOOST_TEST(contains(house.command("ifc", "properties", options).out,
                      R"(Length [m]":null,"Qto_WallBaseQuantities.Length [mm]":8000.0)"));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
