#include "tests/standards/ids/snippets.hpp"

#include <expressdb/iso29481_3/delivery.hpp>
#include <expressdb/iso29481_3/idm.hpp>

namespace expressdb::test {
BOOST_FIXTURE_TEST_SUITE(idm_test, Handover)

std::string unit(const std::string& name, const std::string& maps_to, const std::string& inner = {},
                 const std::string& more = "isMandatory='true' dataType='String'") {
  return tag("informationUnit",
             tag("correspondingExternalElement", "", "basis='IFC 4' name='" + maps_to + "'") +
                 (inner.empty() ? "" : tag("subInformationUnit", inner)),
             "id='" + name + "' name='" + name + "' definition='d' " + more);
}

/// The sample with more in its first exchange requirement.
std::string manual_with(const std::string& more) {
  std::string text = read_file(source_path("samples/idm/door_handover.xml"));
  return text.insert(text.find("<constraint"), more);
}

Model manual_in(Transaction& transaction, const std::string& text) {
  return idm::read(transaction, "idm", Input::from_text(text, "in.xml"), {.replace = true});
}

BOOST_AUTO_TEST_CASE(units_are_checked_or_listed) {
  const std::string optional = "isMandatory='false' dataType='IfcReal'";
  const Model manual = manual_in(
      transaction,
      manual_with(unit("fire", "Pset_DoorCommon.FireRating") + unit("tags", "ifcelement.tag") +
                  unit("slab", "IfcSlab", unit("own", "Acme_Data.Code")) +
                  unit("volume", "IfcSlab.Qto_SlabBaseQuantities.NetVolume") +
                  unit("typed", "Pset_DoorCommon.FireRating", "", optional) +
                  unit("maybe", "IfcGroup", unit("inner", "IfcSpace.Name"), optional) +
                  unit("loose", "Acme_Data.Code") + unit("inverse", "IfcWall.HasOpenings")));
  const ids::Report result = idm::check_delivery(manual, model);
  std::string counts;
  for (const ids::SpecificationResult& each : result.specifications) {
    counts +=
        each.name + ' ' + std::to_string(each.failed) + '/' + std::to_string(each.applicable) + ' ';
  }
  BOOST_TEST(counts == "Building 0/1 fire 1/2 tags 13/13 slab 0/2 own 2/2 volume 0/2 typed 1/2 "
                       "inner 0/3 Door 0/2 Mark 2/2 ");
  const std::string json = ids::to_json(result);
  for (const std::string name : {"Escape routes", "loose", "inverse", "1", "Width"}) {
    BOOST_TEST(contains(json, '\'' + name + "' is not checked"));
  }

  const ids::IfcSchemas schemas = [&](const std::string&) { return model.schema(); };
  const std::string exported = ids::to_text(idm::to_ids(manual, schemas));
  BOOST_TEST(ids::audit(Input::from_text(exported), schemas).empty());
  BOOST_TEST(ids::to_text(checked(model, exported)) == ids::to_text(result));
}

BOOST_AUTO_TEST_CASE(a_check_of_nothing_does_not_pass) {
  const Model manual = manual_in(transaction, tag("er", unit("a", "IfcNothing")));
  BOOST_TEST(!idm::check_delivery(manual, model).passed());
  BOOST_TEST(error_of([&] {
               (void)idm::to_ids(manual, [&](const std::string&) { return model.schema(); });
             }).code() == "idm-nothing-to-check");
}

BOOST_AUTO_TEST_CASE(the_commands_take_a_delivery) {
  const std::string manual =
      write("m.xml", manual_with(unit("fire", "Pset_DoorCommon.FireRating")));
  for (const std::string option : {"--delivery", "--against"}) {
    const Outcome outcome =
        run_expressdb({"idm", "check", manual, option, file, "--schema", schema});
    BOOST_TEST(outcome.status == 1);
    BOOST_TEST(contains(outcome.out, "required: attribute Tag\n    #32 IfcDoor 'Front door'"));
  }
  const Outcome names = run_expressdb({"idm", "check", manual, "--against", schema});
  BOOST_TEST(names.status == 0);
  BOOST_TEST(contains(names.out, "note: Pset_DoorCommon.FireRating is not checked"));
  BOOST_TEST(run_expressdb({"idm", "check", manual, "--bcf", path("r.bcf")}).status == 2);
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace expressdb::test
