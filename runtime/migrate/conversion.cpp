#include "runtime/migrate/conversion.hpp"

#include "core/text/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace expressdb::migration {
namespace {

/// Bounds the wrapping of a value for a type that is an aggregate of itself.
constexpr unsigned max_conversion_depth = 100;

/// Unset unless the value is exactly one of that kind.
Value as_simple(ValueView value, TypeKind kind) {
  const bool is_number = value.kind() == ValueKind::integer || value.kind() == ValueKind::real;
  const double real = is_number ? value.as_real() : 0;
  const bool is_whole = is_number && real == std::trunc(real) && std::abs(real) <= 0x1p53;
  bool fits = false;
  switch (kind) {
  case TypeKind::integer:
    if (is_whole) {
      return static_cast<std::int64_t>(real);
    }
    fits = value.kind() == ValueKind::integer;
    break;
  case TypeKind::real:
    if (is_whole) {
      return real;
    }
    fits = is_number;
    break;
  case TypeKind::number: fits = is_number; break;
  case TypeKind::boolean:
    fits = value.kind() == ValueKind::logical && value.as_logical() != Logical::unknown;
    break;
  case TypeKind::logical: fits = value.kind() == ValueKind::logical; break;
  case TypeKind::string: fits = value.kind() == ValueKind::string; break;
  case TypeKind::binary: fits = value.kind() == ValueKind::binary; break;
  case TypeKind::generic:
  case TypeKind::generic_entity: fits = true; break;
  default: break;
  }
  return fits ? Value(value) : Value();
}

} // namespace

Value Conversion::convert(ValueView value, TypeId old_type, TypeId new_type, std::string& loss,
                          unsigned depth) const {
  const ValueView plain = value.untyped();
  if (plain.is_unset() || plain.kind() == ValueKind::derived) {
    return {};
  }
  const Type& type = to_.resolve(new_type);
  if (plain.kind() == ValueKind::verbatim) {
    return value;
  }
  if (depth > max_conversion_depth) {
    loss = "its value is nested too deeply";
    return {};
  }
  if (type.is_aggregate()) {
    return to_aggregate(value, old_type, type, loss, depth + 1);
  }
  const bool is_named_for_select =
      type.kind == TypeKind::select && value.kind() == ValueKind::typed;
  if (plain.kind() == ValueKind::list && plain.as_list().size() == 1 && !is_named_for_select) {
    return convert(plain.as_list()[0], old_element_type(old_type), new_type, loss, depth + 1);
  }
  if (type.kind == TypeKind::select) {
    return to_select(value, old_type, to_.defined_types[type.target], loss, depth + 1);
  }
  if (type.kind == TypeKind::entity && plain.kind() == ValueKind::reference) {
    return to_reference(plain, {&type.target, 1}, loss);
  }
  if (type.kind == TypeKind::enumeration &&
      (plain.kind() == ValueKind::enumeration || plain.kind() == ValueKind::logical)) {
    const DefinedType& enumeration = to_.defined_types[type.target];
    for (const std::string& item : enumeration.items) {
      if (equal_ignoring_case(item, plain.as_enumeration())) {
        return plain;
      }
    }
    loss = fmt::format("{} has no item {}", enumeration.name, plain.as_enumeration());
    return {};
  }
  Value simple = as_simple(plain, type.kind);
  if (simple.is_unset()) {
    loss = fmt::format("its {} value does not fit {}", to_string(plain.kind()),
                       to_.describe(new_type));
  }
  return simple;
}

TypeId Conversion::old_element_type(TypeId old_type) const {
  return old_type != no_id && from_->resolve(old_type).is_aggregate()
             ? from_->resolve(old_type).target
             : no_id;
}

Value Conversion::to_aggregate(ValueView value, TypeId old_type, const Type& type,
                               std::string& loss, unsigned depth) const {
  if (value.untyped().kind() != ValueKind::list) {
    const Value only = convert(value, old_type, type.target, loss, depth);
    return only.is_unset() ? only : Value::list({only});
  }
  std::vector<Value> elements;
  for (const ValueView element : value.as_list()) {
    Value converted = convert(element, old_element_type(old_type), type.target, loss, depth);
    if (!converted.is_unset() || element.is_unset() || type.kind == TypeKind::array) {
      elements.push_back(std::move(converted));
    }
  }
  return elements.empty() && !value.as_list().empty() && type.lower.value > 0
             ? Value()
             : Value::list(elements);
}

Value Conversion::to_select(ValueView value, TypeId old_type, const DefinedType& select,
                            std::string& loss, unsigned depth) const {
  if (value.kind() == ValueKind::reference) {
    return select.generic_entity && select.selectable_entities.empty()
               ? Value(value)
               : to_reference(value, select.selectable_entities, loss);
  }
  // A value that was in no select takes the name of the type it had.
  std::string_view name = to_string(value.kind());
  DefinedTypeId named = no_id;
  if (value.kind() == ValueKind::typed) {
    name = value.type_name();
    named = to_.find_defined_type(name);
    value = value.typed_value();
  } else if (old_type != no_id && from_->types[old_type].kind == TypeKind::defined) {
    name = from_->defined_types[from_->types[old_type].target].name;
    named = to_.find_defined_type(name);
  }
  for (DefinedTypeId kind_of = named; kind_of != no_id;) {
    if (std::ranges::binary_search(select.selectable_types, kind_of)) {
      const Value inner = convert(value, no_id, to_.defined_types[named].underlying, loss, depth);
      return inner.is_unset() ? inner : Value::typed(name, inner);
    }
    const Type& underlying = to_.types[to_.defined_types[kind_of].underlying];
    kind_of = underlying.kind == TypeKind::defined ? underlying.target : no_id;
  }
  loss = fmt::format("{} admits no {}", select.name, name);
  return {};
}

Value Conversion::to_reference(ValueView value, std::span<const EntityId> admitted,
                               std::string& loss) const {
  const std::vector<EntityId>* entities = entities_of_(value.as_reference());
  if (entities == nullptr) {
    return value;
  }
  for (const EntityId entity : *entities) {
    if (std::ranges::any_of(admitted,
                            [&](EntityId kind) { return to_.is_kind_of(entity, kind); })) {
      return value;
    }
  }
  loss = entities->empty() ? "it refers to an instance that is lost"
                           : "it cannot refer to " + to_.entities[entities->back()].name;
  return {};
}

} // namespace expressdb::migration
