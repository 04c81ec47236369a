#include "standards/ifc/property_reader.hpp"

#include "standards/ifc/units.hpp"

#include <expressdb/core/diagnostics.hpp>

#include <fmt/core.h>

namespace expressdb::ifc {
namespace {

/// Empty if none of them has one.
std::string_view first_type_name(ValueView values) {
  if (values.kind() == ValueKind::typed) {
    return values.type_name();
  }
  for (const ValueView value : elements_in(values)) {
    if (value.kind() == ValueKind::typed) {
      return value.type_name();
    }
  }
  return {};
}

} // namespace

void PropertyReader::add_listed(ValueView members, std::optional<std::string_view> wanted,
                                std::vector<Property>& out) {
  for (const ValueView member : elements_in(members)) {
    const std::optional<Record> record = walker_.follow(member);
    const Field* naming = record ? field_in(*record, names_.property_names) : nullptr;
    // A complex property that holds itself has nothing more to say.
    if (naming == nullptr || std::ranges::find(path_, record->id) != path_.end()) {
      continue;
    }
    const std::string_view name = text_in(naming->of(*record));
    if (!wanted || wanted == name || (wanted->starts_with(name) && (*wanted)[name.size()] == '.')) {
      Property& property = out.emplace_back();
      property.name = name;
      property.inherited = inherited_;
      property.id = record->id;
      read(*record, property);
    }
  }
}

void PropertyReader::add_set(const Record& set, std::optional<std::string_view> wanted,
                             std::vector<Property>& out) {
  if (const Field* members = field_in(set, names_.set_members)) {
    if (!wanted && out.empty()) {
      out.reserve(elements_in(members->of(set)).size());
    }
    add_listed(members->of(set), wanted, out);
    return;
  }
  const Field* owner = field_in(set, names_.set_owners);
  auto slot = set.shape->slots.begin();
  for (const ValueView value : set.values) {
    const AttributeId id = (slot++)->original;
    if (id == no_id || value.is_unset() || (owner != nullptr && id == owner->attribute)) {
      continue;
    }
    const Attribute& attribute = names_.schema.attributes[id];
    if (attribute.owner != names_.name.entity && (!wanted || wanted == attribute.name)) {
      out.push_back({.name = attribute.name, .inherited = inherited_, .id = set.id});
      read_attribute(id, value, {}, out.back());
    }
  }
}

void PropertyReader::read(const Record& record, Property& property) {
  ValueView unit = value_in(record, names_.own_units);
  if (names_.single_value.is_in(record)) {
    property.value = names_.single_value.of(record);
  } else if (const Field* quantity = field_in(record, names_.quantity_values)) {
    read_attribute(quantity->attribute, quantity->of(record), unit, property);
    return;
  } else if (names_.enumerated_values.is_in(record)) {
    property.kind = PropertyKind::enumerated;
    property.value = names_.enumerated_values.of(record);
    const std::optional<Record> enumeration = walker_.follow(names_.enumeration.of(record));
    unit = enumeration ? value_in(*enumeration, names_.own_units) : ValueView();
  } else if (names_.list_values.is_in(record)) {
    property.kind = PropertyKind::list;
    property.value = names_.list_values.of(record);
  } else if (names_.lower_bound.is_in(record)) {
    property.kind = PropertyKind::bounded;
    property.value = Value::list({names_.lower_bound.of(record), names_.upper_bound.of(record),
                                  names_.set_point.of(record)});
  } else if (names_.referenced_value.is_in(record)) {
    property.kind = PropertyKind::reference;
    property.value = names_.referenced_value.of(record);
  } else if (names_.defined_values.is_in(record)) {
    read_table(record, property);
    describe(names_.defined_values.of(record), unit, property);
    return;
  } else if (const Field* parts = field_in(record, names_.complex_parts)) {
    read_parts(record, *parts, property);
  }
  describe(property.value, unit, property);
}

void PropertyReader::read_parts(const Record& record, const Field& parts, Property& property) {
  // Parts that are shared can double at each level.
  constexpr std::size_t most_levels = 64;
  constexpr std::size_t most_parts = 100'000;
  path_.push_back(record.id);
  part_count_ += elements_in(parts.of(record)).size();
  if (path_.size() > most_levels || part_count_ > most_parts) {
    throw InputError("complex-property",
                     fmt::format("the complex property #{} of model '{}' has more than {} levels "
                                 "or {} parts",
                                 path_.front(), walker_.model().name(), most_levels, most_parts));
  }
  property.kind = PropertyKind::complex;
  add_listed(parts.of(record), std::nullopt, property.parts);
  path_.pop_back();
}

void PropertyReader::read_table(const Record& record, Property& property) {
  const ValueView defining = names_.defining_values.of(record);
  const ValueSequence left = elements_in(defining);
  const ValueSequence right = elements_in(names_.defined_values.of(record));
  std::vector<Value> rows;
  for (auto key = left.begin(), value = right.begin(); key != left.end() || value != right.end();) {
    rows.push_back(Value::list(
        {key == left.end() ? ValueView() : *key++, value == right.end() ? ValueView() : *value++}));
  }
  property.kind = PropertyKind::table;
  property.value = Value::list(rows);
  property.defining_unit = unit_for(walker_, names_.defining_unit.of(record),
                                    names_.type_named(first_type_name(defining)));
}

void PropertyReader::read_attribute(AttributeId attribute, ValueView value, ValueView unit,
                                    Property& property) {
  const Schema& schema = names_.schema;
  const Type* type = &schema.types[schema.attributes[attribute].type];
  property.value = value;
  if (type->is_aggregate()) {
    property.kind = PropertyKind::list;
    type = &schema.types[type->target];
  } else if (value.kind() == ValueKind::reference) {
    property.kind = PropertyKind::reference;
  }
  if (type->kind != TypeKind::defined || value.kind() == ValueKind::typed ||
      property.kind == PropertyKind::reference) {
    describe(value, unit, property);
    return;
  }
  property.value_type = schema.defined_types[type->target].name;
  property.unit = unit_for(walker_, unit, type->target);
}

void PropertyReader::describe(ValueView values, ValueView unit, Property& property) {
  const std::string_view type_name = first_type_name(values);
  const DefinedTypeId type = names_.type_named(type_name);
  if (type != no_id) {
    property.value_type = names_.schema.defined_types[type].name;
  } else if (const std::optional<Record> target = walker_.follow(values)) {
    property.value_type = target->shape->name;
  } else {
    property.value_type = type_name;
  }
  property.unit = unit_for(walker_, unit, type);
}

} // namespace expressdb::ifc
