#pragma once

#include "standards/step/vocabulary.hpp"

namespace expressdb::step {

/// Tells which product an instance describes. In a model of another schema, none does.
class Products {
public:
  explicit Products(Model model) : words_(model) {}

  /// Of a product, its versions, views, properties and shapes, and their uses in an assembly.
  /// Geometry describes none itself: one of its users does.
  [[nodiscard]] std::optional<Record> product_of(const Record& record) const;
  /// Its number, and its name if that differs.
  [[nodiscard]] std::string label_of(const Record& product) const;
  [[nodiscard]] std::string_view number_of(const Record& product) const {
    return text_in(words_.product_id.of(product));
  }
  /// The item that a styled item colours: the style belongs to it, though it refers to it.
  [[nodiscard]] std::optional<InstanceId> item_styled_by(const Record& record) const {
    return reference_in(styled_.of(record));
  }

private:
  [[nodiscard]] std::optional<Record> described_by(const Record& record) const;

  Vocabulary words_;
  const Schema& schema_ = words_.schema;
  std::vector<Field> ways_{
      words_.product,
      words_.formation,
      words_.property_owner,
      {schema_, "property_definition_representation", "definition"},
      {schema_, "shape_aspect", "of_shape"},
      {schema_, "product_definition_relationship", "related_product_definition"},
      {schema_, "context_dependent_shape_representation", "represented_product_relation"}};
  Field styled_{schema_, "styled_item", "item"};
  Field first_shape_{schema_, "shape_representation_relationship", "rep_1"};
  Field second_shape_{schema_, "shape_representation_relationship", "rep_2"};
  EntityId placing_ = schema_.find_entity("representation_relationship_with_transformation");
};

} // namespace expressdb::step
