#pragma once

#include "core/text/text.hpp"

#include <expressdb/runtime/shape.hpp>

// Reading records by names that a schema may lack and values that a file may have wrong. IFC took
// its way of modelling from STEP, and shares this.
namespace expressdb::step {

/// An attribute of an entity, looked up once.
struct Field {
  Field(const Schema& schema, std::string_view entity_name, std::string_view attribute_name)
      : entity(schema.find_entity(entity_name)) {
    for (const Member member : entity == no_id ? std::vector<Member>() : schema.slots(entity)) {
      if (equal_ignoring_case(schema.attributes[member.original].name, attribute_name)) {
        attribute = member.original;
        return;
      }
    }
    entity = no_id;
  }

  [[nodiscard]] bool is_in(const Record& record) const { return record.shape->is_a(entity); }
  /// Unset if the record is of another entity.
  [[nodiscard]] ValueView of(const Record& record) const {
    const std::uint32_t position = is_in(record) ? record.shape->position_of(attribute) : no_id;
    return position == no_id ? ValueView() : record.values[position];
  }

  EntityId entity;
  AttributeId attribute = no_id;
};

/// Of a string or an enumeration; otherwise empty.
[[nodiscard]] inline std::string_view text_in(ValueView value) {
  switch (value.untyped().kind()) {
  case ValueKind::string: return value.as_string();
  case ValueKind::enumeration: return value.as_enumeration();
  default: return {};
  }
}

[[nodiscard]] inline std::optional<double> number_in(ValueView value) {
  const ValueKind kind = value.untyped().kind();
  return kind == ValueKind::real || kind == ValueKind::integer ? std::optional(value.as_real())
                                                               : std::nullopt;
}

[[nodiscard]] inline std::optional<InstanceId> reference_in(ValueView value) {
  return value.untyped().kind() == ValueKind::reference ? std::optional(value.as_reference())
                                                        : std::nullopt;
}

/// A value that is no list counts as a list of one, or if unset of none.
[[nodiscard]] inline ValueSequence elements_in(ValueView value) {
  if (value.untyped().kind() == ValueKind::list) {
    return value.as_list();
  }
  return value.is_unset() ? ValueSequence() : ValueSequence(value.encoded(), 1);
}

} // namespace expressdb::step
