#include "tests/standards/ifc/cottage.hpp"

#include <expressdb/ifc/global_id.hpp>
#include <expressdb/runtime/validation.hpp>

namespace expressdb::test {

BOOST_FIXTURE_TEST_SUITE(editing_test, Cottage)

BOOST_AUTO_TEST_CASE(changes_its_own_in_place) {
  const std::uint64_t size = model.size();
  project.set_property(named("North wall"), "Pset_WallCommon", "FireRating", "REI 120");
  project.set_property(named("North wall"), "Qto_WallBaseQuantities", "Length", 8100);
  BOOST_TEST(shown("North wall", "Pset_WallCommon", "FireRating") == "IFCLABEL('REI 120')");
  BOOST_TEST(shown("North wall", "Qto_WallBaseQuantities", "Length") == "8100. mm");
  BOOST_TEST(model.size() == size);
}

BOOST_AUTO_TEST_CASE(leaves_those_that_share_alone) {
  // The set is shared first, and after its copy the other property still is.
  project.set_property(named("Base slab"), "Pset_SlabCommon", "LoadBearing", false);
  project.set_property(named("Upper slab"), "Pset_SlabCommon", "Status", "EXISTING");
  BOOST_TEST(shown("Base slab", "Pset_SlabCommon", "LoadBearing") == "IFCBOOLEAN(.F.)");
  BOOST_TEST(shown("Upper slab", "Pset_SlabCommon", "LoadBearing") == "IFCBOOLEAN(.T.)");
  BOOST_TEST(shown("Base slab", "Pset_SlabCommon", "Status") == "(IFCLABEL('NEW'))");
  BOOST_TEST(shown("Upper slab", "Pset_SlabCommon", "Status") == "(IFCLABEL('EXISTING'))");
  BOOST_TEST(validate(model).valid());
}

BOOST_AUTO_TEST_CASE(overrides_the_type) {
  project.set_property(named("South wall"), "Pset_WallCommon", "ThermalTransmittance", 0.5);
  project.set_property(named("Front door"), "Lining", "LiningDepth", 90);
  project.set_property(named("Cavity wall 300"), "Pset_WallCommon", "FireRating", "REI 30");
  BOOST_TEST(contains(shown("South wall", "Pset_WallCommon", "ThermalTransmittance"), "E(0.5) W"));
  BOOST_TEST(contains(shown("North wall", "Pset_WallCommon", "ThermalTransmittance"), "(0.24)"));
  BOOST_TEST(shown("South wall", "Pset_WallCommon", "FireRating") == "IFCLABEL('REI 30')");
  BOOST_TEST(shown("Front door", "Lining", "LiningDepth") == "90. mm");
  BOOST_TEST(shown("Kitchen door", "Lining", "LiningDepth") == "120. mm");
  BOOST_TEST(validate(model).valid());
}

BOOST_AUTO_TEST_CASE(makes_what_is_missing) {
  project.set_property(named("Panel door"), "Site", "Rooms", Value::list({1, 2}));
  project.set_property(named("Base slab"), "Pset_SlabCommon", "Note", "cast");
  project.set_property(named("Plot"), "Qto_Site", "Area", Value::typed("IfcAreaMeasure", 400));
  BOOST_TEST(shown("Front door", "Site", "Rooms") == "(IFCINTEGER(1),IFCINTEGER(2))");
  BOOST_TEST(shown("Base slab", "Pset_SlabCommon", "Note") == "IFCLABEL('cast')");
  BOOST_TEST(shown("Upper slab", "Pset_SlabCommon", "Note") == "none");
  BOOST_TEST(project.quantity(named("Plot"), "Area")->value.as_real() == 400);
  BOOST_TEST(validate(model).valid());
}

BOOST_AUTO_TEST_CASE(changes_nothing_when_it_refuses) {
  const std::string before = part21::to_text(model);
  const auto refusal = [&](MutableInstance object, const char* set, const char* name) {
    return error_of([&] { project.set_property(object, set, name, "text"); }).code();
  };
  BOOST_TEST(refusal(named("Base slab"), "Pset_SlabCommon", "LoadBearing") == "attribute-type");
  BOOST_TEST(refusal(named("Front door"), "Lining", "LiningDepth") == "attribute-type");
  BOOST_TEST(refusal(named("Panel door"), "Lining", "GlobalId") == "set-property");
  BOOST_TEST(refusal(named("Plot"), "Qto_Site", "Area") == "set-property");
  BOOST_TEST(refusal(model.at(1), "Set", "Name") == "set-property");
  BOOST_TEST(part21::to_text(model) == before);
}

BOOST_AUTO_TEST_CASE(packs_global_ids) {
  BOOST_TEST(ifc::pack_global_id("{FFFFFFFF-FFFF-FFFF-FFFF-FFFFFFFFFFFF}") ==
             '3' + std::string(21, '$'));
  BOOST_TEST(ifc::unpack_global_id("0000000000000000000A0_") ==
             "00000000-0000-0000-0000-00000000a03e");
  const std::string made = ifc::new_global_id();
  BOOST_TEST(made != ifc::new_global_id());
  BOOST_TEST(ifc::unpack_global_id(made)[14] == '4');
  BOOST_TEST(ifc::pack_global_id(ifc::unpack_global_id(made)) == made);
  for (const std::string& wrong : {std::string(), std::string(22, '4'), std::string(32, 'g')}) {
    BOOST_TEST(error_of([&] { std::ignore = ifc::unpack_global_id(wrong); }).code() == "global-id");
    BOOST_TEST(error_of([&] { std::ignore = ifc::pack_global_id(wrong); }).code() == "global-id");
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace expressdb::test
