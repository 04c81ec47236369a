#include "standards/step/ties.hpp"

#include <array>

namespace expressdb::step {

detail::Ties ties_of(const Schema& schema) {
  using detail::Tie;
  detail::Ties ties;
  ties.add(schema, "assembly_component_usage", "relating_product_definition", Tie::contains);
  // It places a part in an assembly, and does not make the assembly a detail of the part.
  for (const char* end : {"rep_1", "rep_2"}) {
    ties.add(schema, "representation_relationship_with_transformation", end, Tie::none);
    ties.add(schema, "shape_representation_relationship", end, Tie::describes);
  }
  constexpr auto descriptions = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"application_protocol_definition", "application"},
      {"product_related_product_category", "products"},
      {"property_definition", "definition"},
      {"property_definition_representation", "definition"},
      {"context_dependent_shape_representation", "represented_product_relation"},
      {"styled_item", "item"},
      {"presentation_layer_assignment", "assigned_items"},
  });
  for (const auto& [entity, attribute] : descriptions) {
    ties.add(schema, entity, attribute, Tie::describes);
  }
  ties.add(schema, "mechanical_design_geometric_presentation_representation", "items",
           Tie::describes);
  // Approvals, dates, people and the like.
  for (const Entity& entity : schema.entities) {
    if (entity.name.ends_with("_assignment") || entity.name.starts_with("cc_design_")) {
      ties.add(schema, entity.name, "items", Tie::describes);
    }
  }
  for (const char* entity : {"product", "product_definition_formation", "product_definition"}) {
    ties.add_object(schema.find_entity(entity));
  }
  return ties;
}

} // namespace expressdb::step
