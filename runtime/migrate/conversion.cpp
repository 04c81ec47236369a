#include "runtime/migrate/conversion.hpp"

#include "core/text/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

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
  if (plain.kind() == ValueKind::reference && !type.is_aggregate()) {
    const Destination destination = resolve_(plain.as_reference());
    return destination.stand_in ? convert(*destination.stand_in, destination.stand_in_type,
                                          new_type, loss, depth + 1)
                                : to_reference(destination, new_type, loss);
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
  if (type.kind == TypeKind::enumeration &&
      (plain.kind() == ValueKind::enumeration || plain.kind() == ValueKind::logical)) {
    return to_item(plain.as_enumeration(), rule_for(value, old_type),
                   to_.defined_types[type.target], loss);
  }
  Value simple = as_simple(plain, type.kind);
  if (simple.is_unset()) {
    loss = fmt::format("{} does not fit {}", to_string(plain.kind()), to_.describe(new_type));
  }
  return simple;
}

Value Conversion::assigned(ValueView value, TypeId old_type, TypeId new_type,
                           std::string& loss) const {
  const Type& type = to_.resolve(new_type);
  const ValueKind kind = value.untyped().kind();
  if (type.kind == TypeKind::enumeration && kind == ValueKind::string) {
    return to_item(value.as_string(), nullptr, to_.defined_types[type.target], loss);
  }
  return type.kind == TypeKind::string && kind == ValueKind::enumeration
             ? Value(value.as_enumeration())
             : convert(value, old_type, new_type, loss);
}

const TypeRule* Conversion::rule_for(ValueView value, TypeId old_type) const {
  if (mapping_.types.empty()) {
    return nullptr;
  }
  const auto named_by = [&](TypeId type) {
    return type != no_id && from_->types[type].kind == TypeKind::defined ? from_->types[type].target
                                                                         : no_id;
  };
  for (DefinedTypeId type = value.kind() == ValueKind::typed
                                ? from_->find_defined_type(value.type_name())
                                : named_by(old_type);
       type != no_id; type = named_by(from_->defined_types[type].underlying)) {
    if (const auto rule = mapping_.types.find(type); rule != mapping_.types.end()) {
      return &rule->second;
    }
  }
  return nullptr;
}

Value Conversion::to_item(std::string_view item, const TypeRule* rule,
                          const DefinedType& enumeration, std::string& loss) const {
  std::vector<std::string_view> candidates{item};
  if (rule != nullptr) {
    if (const auto renamed = rule->items.find(item); renamed != rule->items.end()) {
      candidates.insert(candidates.begin(), renamed->second);
    }
    candidates.emplace_back(rule->other_items);
  }
  for (const std::string_view candidate : candidates) {
    for (const std::string& declared : enumeration.items) {
      if (equal_ignoring_case(declared, candidate)) {
        return Value::enumeration(declared);
      }
    }
  }
  loss = fmt::format("{} has no item {}", enumeration.name, abbreviated(item, 60));
  return {};
}

TypeId Conversion::old_element_type(TypeId old_type) const {
  return old_type != no_id && from_->resolve(old_type).is_aggregate()
             ? from_->resolve(old_type).target
             : no_id;
}

Value Conversion::to_aggregate(ValueView value, TypeId old_type, const Type& type,
                               std::string& loss, unsigned depth) const {
  const bool is_list = value.untyped().kind() == ValueKind::list;
  const bool is_flat = !to_.resolve(type.target).is_aggregate() && type.kind != TypeKind::array;
  std::vector<Value> elements;
  bool has_stand_ins = false;
  for (const ValueView element : is_list ? value.as_list() : ValueSequence(value.encoded())) {
    const TypeId element_type = is_list ? old_element_type(old_type) : old_type;
    if (is_flat && element.kind() == ValueKind::reference) {
      const Destination destination = resolve_(element.as_reference());
      if (!destination.stand_in) {
        if (Value reference = to_reference(destination, type.target, loss); !reference.is_unset()) {
          elements.push_back(std::move(reference));
        }
      } else if (depth > max_conversion_depth) {
        loss = "its value is nested too deeply";
      } else if (!destination.stand_in->is_unset()) {
        // The elements of an unwrapped aggregate take the place of the reference.
        const Value inner =
            to_aggregate(*destination.stand_in, destination.stand_in_type, type, loss, depth + 1);
        if (!inner.is_unset()) {
          elements.insert(elements.end(), inner.as_list().begin(), inner.as_list().end());
        }
        has_stand_ins = true;
      }
      continue;
    }
    Value converted = convert(element, element_type, type.target, loss, depth);
    if (!converted.is_unset() || element.is_unset() || (is_list && type.kind == TypeKind::array)) {
      elements.push_back(std::move(converted));
    }
  }
  if (has_stand_ins && type.kind == TypeKind::set) {
    std::set<std::string> seen;
    std::erase_if(elements,
                  [&](const Value& each) { return !seen.emplace(each.view().encoded()).second; });
  }
  return elements.empty() && (!is_list || (!value.as_list().empty() && type.lower.value > 0))
             ? Value()
             : Value::list(elements);
}

Value Conversion::to_select(ValueView value, TypeId old_type, const DefinedType& select,
                            std::string& loss, unsigned depth) const {
  const TypeRule* rule = rule_for(value, old_type);
  // A value that was in no select takes the name of the type it had.
  std::string_view name = to_string(value.kind());
  DefinedTypeId named = no_id;
  if (value.kind() == ValueKind::typed) {
    name = value.type_name();
    named = to_.find_defined_type(name);
  } else if (old_type != no_id && from_->types[old_type].kind == TypeKind::defined) {
    name = from_->defined_types[from_->types[old_type].target].name;
    named = to_.find_defined_type(name);
  }
  if (rule != nullptr && rule->target != no_id) {
    named = rule->target;
    name = to_.defined_types[named].name;
  }
  for (DefinedTypeId kind_of = named; kind_of != no_id;) {
    if (std::ranges::binary_search(select.selectable_types, kind_of)) {
      const TypeId underlying = to_.defined_types[named].underlying;
      const bool is_nested =
          value.kind() == ValueKind::typed && to_.resolve(underlying).kind == TypeKind::select;
      const Value inner =
          convert(is_nested ? value.typed_value() : value, old_type, underlying, loss, depth);
      return inner.is_unset() ? inner : Value::typed(name, inner);
    }
    const Type& underlying = to_.types[to_.defined_types[kind_of].underlying];
    kind_of = underlying.kind == TypeKind::defined ? underlying.target : no_id;
  }
  // Some writers put the name of an inner select around that of the type.
  if (value.kind() == ValueKind::typed && value.typed_value().kind() == ValueKind::typed) {
    return to_select(value.typed_value(), no_id, select, loss, depth);
  }
  loss = fmt::format("{} admits no {}", select.name, name);
  return {};
}

Value Conversion::to_reference(const Destination& destination, TypeId new_type,
                               std::string& loss) const {
  const Type& type = to_.resolve(new_type);
  const DefinedType* select =
      type.kind == TypeKind::select ? &to_.defined_types[type.target] : nullptr;
  if (select == nullptr && type.kind != TypeKind::entity && type.kind < TypeKind::generic) {
    loss = "a reference does not fit " + to_.describe(new_type);
    return {};
  }
  const std::vector<EntityId>* entities = destination.entities;
  const auto is_admitted = [&](EntityId entity) {
    const auto is_kind = [&](EntityId kind) { return to_.is_kind_of(entity, kind); };
    return select == nullptr ? type.kind != TypeKind::entity || is_kind(type.target)
                             : (select->generic_entity && select->selectable_entities.empty()) ||
                                   std::ranges::any_of(select->selectable_entities, is_kind);
  };
  if (entities == nullptr || std::ranges::any_of(*entities, is_admitted)) {
    return Value::reference(destination.id);
  }
  loss = entities->empty() ? "it refers to an instance that is lost"
                           : "it cannot refer to " + to_.entities[entities->back()].name;
  return {};
}

} // namespace expressdb::migration
