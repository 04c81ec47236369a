#include "harness.hpp"

#include <expressdb/express/compile.hpp>
#include <expressdb/iso29481_3/code.hpp>
#include <expressdb/iso29481_3/idm.hpp>
#include <expressdb/runtime/diff.hpp>

namespace release {
BOOST_FIXTURE_TEST_SUITE(idm_test, Writing)

using namespace expressdb;

Input doors_with(std::string_view from, std::string_view to) {
  return Input::from_text(replaced(text_of("door_handover.xml"), from, to));
}

BOOST_AUTO_TEST_CASE(specifications_come_back) {
  Input input("door_handover.xml");
  Input other("framework.xml");
  CHECK(idm::recognises(input) && !idm::recognises(other));
  const MutableModel model = idm::read(transaction, "doors", std::move(input));
  idm::write(model, "out.xml");
  CHECK(text_of("out.xml") == idm::to_text(model) &&
        diff(model, idm::read(transaction, "again", "out.xml")).empty());
  const std::string page = idm::report(model);
  CHECK(contains(page, "<html") && contains(page, "Handover of door data to the operator"));

  const auto schedule = model.all<iso29481_3::ExchangeRequirement>().back();
  CHECK(schedule.title() == "DoorSchedule");
  CHECK(model.all<iso29481_3::InformationUnit>().back().requirement() == schedule);
  CHECK(model.all<iso29481_3::Author>().front().owner() ==
        model.all<iso29481_3::Authoring>().front());
}

BOOST_AUTO_TEST_CASE(deviations_are_kept_or_left_out) {
  const auto odd = [] { return doors_with("<language>", "<extra/><language>"); };
  CHECK_THROWS(InputError, "idm-unknown", idm::read(transaction, "doors", odd(), {.strict = true}));
  Diagnostics warnings;
  const MutableModel model = idm::read(transaction, "doors", odd(), {.diagnostics = &warnings});
  CHECK(has_code(warnings.all(), "idm-unknown") && contains(idm::to_text(model), "<extra"));
  model.create<iso29481_3::Actor>();
  idm::write(model, "out.xml", {.standard = true, .diagnostics = &warnings});
  CHECK(has_code(warnings.all(), "idm-left-out") && !contains(text_of("out.xml"), "<extra"));
  CHECK(idm::to_text(model, {true}) == text_of("out.xml"));
}

BOOST_AUTO_TEST_CASE(specifications_are_checked) {
  const Model model = idm::read(transaction, "doors", "door_handover.xml");
  CHECK(idm::check(model).empty() && idm::check("door_handover.xml").empty());
  const SchemaPtr bare =
      express::compile_text("SCHEMA IFC4; ENTITY IfcWall; END_ENTITY; END_SCHEMA;");
  CHECK(has_code(idm::check(model, {.against = bare}), "idm-external-element"));
  CHECK(has_code(idm::check(doors_with("changedBy=\"works\"", "changedBy=\"absent\"")),
                 "idm-reference"));
  CHECK(idm::check(doors_with("ø", "\xF8"), {.encoding = "ISO-8859-1"}).empty());
}

BOOST_AUTO_TEST_CASE(codes_are_made_and_read) {
  const Model model = idm::read(transaction, "doors", "door_handover.xml");
  const idm::Code code = idm::code_of(model.all<iso29481_3::ExchangeRequirement>().front());
  CHECK(code == idm::Code{"er", "HandOverDoors", "DE", "MA", "NOR", "EN", "ExampleWorks",
                          "2025-03-17", "DoorData", "WD"});
  CHECK(to_string(code) == "er_HandOverDoors_DE_MA_NOR_EN_ExampleWorks_2025-03-17_DoorData_WD");
  CHECK(idm::parse_code(to_string(code)) == code && code != idm::Code());
  const idm::CodeItem type = idm::explain(code).at(0);
  CHECK(type.name == "type" && type.value == "er" && type.meaning == "exchange requirement");
  CHECK_THROWS(InputError, "idm-code", idm::parse_code("nonsense"));
}

BOOST_AUTO_TEST_SUITE_END()
} // namespace release
