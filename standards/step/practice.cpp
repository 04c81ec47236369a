#include "standards/step/practice.hpp"

#include <array>

namespace expressdb::step {
namespace {

constexpr std::string_view ap203 =
    "AP203_CONFIGURATION_CONTROLLED_3D_DESIGN_OF_MECHANICAL_PARTS_AND_ASSEMBLIES_MIM_LF";
constexpr std::string_view ap214 = "AUTOMOTIVE_DESIGN";
constexpr std::string_view ap242 = "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF";

constexpr Practice density_as_a_ratio(std::string_view schema) {
  return {.schema = schema,
          .rule = "measure_with_unit.wr1",
          .entity = "measure_representation_item",
          .condition = "(name = 'density measure') AND is_a(value_component, 'ratio_measure') AND "
                       "is_a(unit_component, 'derived_unit')",
          .reason = "A density is written as a ratio with a unit of mass by volume, and the rule "
                    "allows a ratio no dimensions.",
          .evidence = "8 files, from Autodesk, Creo, I-DEAS and Open CASCADE."};
}

/// AP214 repeats this one rule for each entity, so the systems that break any of them count
/// together.
constexpr Practice unused_leftover(std::string_view rule) {
  return {.schema = ap214,
          .rule = rule,
          .reason = "Exporters write a measure or a palette of colours that nothing uses.",
          .evidence =
              "17 of 33 AP214 files: measures from CATIA and Open CASCADE, colours from Creo."};
}

constexpr std::array practices{
    Practice{.schema = ap214,
             .rule = "application_protocol_definition_required.wr1",
             .reason = "The published schema asks for the name 'AUTOMOTIVE_DESIGN_LF', which is "
                       "not its own. Exporters write 'automotive_design'.",
             .evidence = "all 33 AP214 files."},
    Practice{.schema = ap214,
             .rule = "subtype_mandatory_founded_item.wr1",
             .reason = "The published schema makes styles subtypes of founded_item, but the rule "
                       "allows only three other subtypes, so every colour and style breaks it.",
             .evidence = "25 of 33 AP214 files, from Autodesk, CATIA, CoCreate, Creo, I-DEAS, NX, "
                         "Open CASCADE and SolidWorks."},
    Practice{.schema = ap214,
             .rule = "product_requires_id_owner.wr1",
             .reason = "Exporters do not say which organization gave a part its number.",
             .evidence = "29 of 33 AP214 files, from CATIA, CoCreate, Creo, I-DEAS, NX, Open "
                         "CASCADE and SolidWorks."},
    Practice{.schema = ap214,
             .rule = "conversion_based_unit.dimensions",
             .reason = "Exporters write out the dimensions of a unit such as the inch, as AP203 "
                       "and AP242 require. This edition of AP214 derives them.",
             .evidence = "21 of 33 AP214 files, from Autodesk, CATIA, Creo, I-DEAS, NX and "
                         "SolidWorks."},
    unused_leftover("dependent_instantiable_measure_with_unit.wr1"),
    unused_leftover("dependent_instantiable_colour_rgb.wr1"),
    unused_leftover("dependent_instantiable_pre_defined_colour.wr1"),
    density_as_a_ratio(ap214),
    density_as_a_ratio(ap242),
    Practice{.schema = ap203,
             .rule = "application_protocol_definition_required.wr1",
             .reason = "Exporters write the name of an earlier edition of the protocol, such as "
                       "'config_control_design'.",
             .evidence = "all 6 files of AP203 edition 2, from Creo, Open CASCADE and a third "
                         "system that NIST's test files leave unnamed."}};

} // namespace

std::span<const Practice> common_practice() {
  return practices;
}

} // namespace expressdb::step
