#pragma once

#include "standards/step/field.hpp"

#include <expressdb/runtime/model.hpp>

namespace expressdb::step {

/// The names of the integrated resources, as one model has them.
struct Vocabulary {
  explicit Vocabulary(Model of) : model(of), schema(*of.schema()) {}

  /// Nothing unless the field refers to an instance that is there.
  [[nodiscard]] std::optional<Record> follow(const std::optional<Record>& from,
                                             const Field& field) const {
    return from ? follow(field.of(*from)) : std::nullopt;
  }
  [[nodiscard]] std::optional<Record> follow(ValueView value) const {
    const std::optional<InstanceId> id = reference_in(value);
    return id ? model.record(*id) : std::nullopt;
  }
  [[nodiscard]] std::vector<Record> all(EntityId entity) const {
    std::vector<Record> records;
    for (const InstanceId id : model.ids_of(entity)) {
      records.push_back(*model.record(id));
    }
    return records;
  }

  Model model;
  const Schema& schema;

  Field formation{schema, "product_definition", "formation"};
  Field frame{schema, "product_definition", "frame_of_reference"};
  Field frame_name{schema, "product_definition_context", "name"};
  Field product{schema, "product_definition_formation", "of_product"};
  Field product_id{schema, "product", "id"};
  Field product_name{schema, "product", "name"};
  Field external_id{schema, "product_definition_reference", "product_id"};
  Field occurrence_of{schema, "product_definition_occurrence", "definition"};
  Field occurrence_quantity{schema, "product_definition_occurrence", "quantity"};

  Field whole{schema, "assembly_component_usage", "relating_product_definition"};
  Field component{schema, "assembly_component_usage", "related_product_definition"};
  Field quantity{schema, "quantified_assembly_component_usage", "quantity"};
  /// These name a component that the direct uses have counted already, or only promise one.
  std::vector<EntityId> indirect_uses{schema.find_entity("specified_higher_usage_occurrence"),
                                      schema.find_entity("multi_level_reference_designator"),
                                      schema.find_entity("promissory_usage_occurrence")};
  Field stock{schema, "make_from_usage_option", "related_product_definition"};

  Field shape_property{schema, "shape_definition_representation", "definition"};
  Field shape{schema, "shape_definition_representation", "used_representation"};
  Field property_owner{schema, "property_definition", "definition"};
  Field context{schema, "representation", "context_of_items"};
  Field units{schema, "global_unit_assigned_context", "units"};
  EntityId length_unit = schema.find_entity("length_unit");
  Field si_prefix{schema, "si_unit", "prefix"};
  Field si_name{schema, "si_unit", "name"};
  Field converted_name{schema, "conversion_based_unit", "name"};
  Field conversion{schema, "conversion_based_unit", "conversion_factor"};
  Field own_unit_name{schema, "context_dependent_unit", "name"};
  Field measure_value{schema, "measure_with_unit", "value_component"};
  Field measure_unit{schema, "measure_with_unit", "unit_component"};
};

} // namespace expressdb::step
