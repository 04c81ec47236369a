#include "runtime/model/type_check.hpp"

#include "core/text/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::detail {
namespace {

constexpr std::uint16_t kind_bit(ValueKind kind) {
  return static_cast<std::uint16_t>(1U << static_cast<unsigned>(kind));
}

std::uint16_t outright_kinds(const Schema& schema, const Type& type) {
  switch (type.kind) {
  case TypeKind::integer: return kind_bit(ValueKind::integer);
  case TypeKind::real:
  case TypeKind::number: return kind_bit(ValueKind::integer) | kind_bit(ValueKind::real);
  case TypeKind::logical: return kind_bit(ValueKind::logical);
  case TypeKind::string: return kind_bit(ValueKind::string);
  case TypeKind::binary: return kind_bit(ValueKind::binary);
  case TypeKind::entity:
  case TypeKind::generic_entity: return kind_bit(ValueKind::reference);
  case TypeKind::select:
    return schema.defined_types[type.target].selectable_entities.empty()
               ? 0
               : kind_bit(ValueKind::reference);
  case TypeKind::generic: return UINT16_MAX;
  default: return 0;
  }
}

} // namespace

TypeCheck::TypeCheck(const Schema& schema)
    : schema_(schema),
      types_by_name_(schema.defined_type_index.begin(), schema.defined_type_index.end()) {
  forms_.reserve(schema.types.size());
  for (TypeId type = 0; type < schema.types.size(); ++type) {
    const Type& resolved = schema.resolve(type);
    // The reader has already spoken of tokens that it keeps as written.
    forms_.push_back({static_cast<std::uint16_t>(outright_kinds(schema, resolved) |
                                                 kind_bit(ValueKind::verbatim)),
                      &resolved});
  }
}

const Attribute& TypeCheck::form_giver(Member member) const {
  const Attribute& first = schema_.attributes[member.original];
  const Attribute& in_force = schema_.attributes[member.effective];
  const Type* wide = forms_[first.type].resolved;
  const Type* narrow = forms_[in_force.type].resolved;
  while (wide != narrow && wide->is_aggregate() && narrow->is_aggregate()) {
    wide = forms_[wide->target].resolved;
    narrow = forms_[narrow->target].resolved;
  }
  const bool keeps_name = wide->kind == TypeKind::select && narrow->kind != TypeKind::select &&
                          narrow->kind != TypeKind::entity;
  return keeps_name ? first : in_force;
}

TypeId TypeCheck::selected(const Type& select, std::string_view name) const {
  const auto named = types_by_name_.find(name);
  if (named == types_by_name_.end()) {
    return no_id;
  }
  const DefinedType& choices = schema_.defined_types[select.target];
  const TypeId underlying = schema_.defined_types[named->second].underlying;
  if (forms_[underlying].resolved->kind == TypeKind::select) {
    return underlying;
  }
  // A type defined from one of the choices will do as well.
  for (DefinedTypeId id = named->second;;) {
    if (std::ranges::binary_search(choices.selectable_types, id)) {
      return underlying;
    }
    const Type& base = schema_.types[schema_.defined_types[id].underlying];
    if (base.kind != TypeKind::defined) {
      return no_id;
    }
    id = base.target;
  }
}

bool TypeCheck::fits_by_content(TypeId type, std::string_view value) const {
  namespace format = value_format;
  const Type& expected = *forms_[type].resolved;
  const ValueKind kind = format::kind_of(value);
  if (kind == ValueKind::list && expected.is_aggregate()) {
    for (std::string_view elements = format::elements_of(value); !elements.empty();) {
      const std::string_view element = format::take(elements);
      if (!fits(expected.target, element) &&
          !(expected.optional_elements && format::tag_of(element) == format::unset)) {
        return false;
      }
    }
    return true;
  }
  if (kind == ValueKind::typed && expected.kind == TypeKind::select) {
    const TypeId underlying = selected(expected, format::type_name_of(value));
    return underlying != no_id && fits(underlying, format::typed_value_of(value));
  }
  if (expected.kind == TypeKind::boolean) {
    return kind == ValueKind::logical && format::view_of(value).as_logical() != Logical::unknown;
  }
  if (expected.kind == TypeKind::enumeration &&
      (kind == ValueKind::enumeration || kind == ValueKind::logical)) {
    const std::string_view item = format::view_of(value).as_enumeration();
    return std::ranges::any_of(
        schema_.defined_types[expected.target].items, [&](const std::string& declared) {
          return declared.size() == item.size() && equal_ignoring_case(declared, item);
        });
  }
  return false;
}

bool TypeCheck::admits(TypeId type, const Shape& target) const {
  if (forms_[type].resolved->kind == TypeKind::entity) {
    return target.is_a(forms_[type].resolved->target);
  }
  std::vector<const Type*> reached{forms_[type].resolved};
  const auto reach = [&](TypeId next) {
    if (std::ranges::find(reached, forms_[next].resolved) == reached.end()) {
      reached.push_back(forms_[next].resolved);
    }
  };
  const auto is_a = [&](EntityId entity) { return target.is_a(entity); };
  for (std::size_t next = 0; next != reached.size();) {
    const Type& expected = *reached[next++];
    if (expected.is_aggregate()) {
      reach(expected.target);
    } else if (expected.kind == TypeKind::select) {
      const DefinedType& choices = schema_.defined_types[expected.target];
      if (std::ranges::any_of(choices.selectable_entities, is_a)) {
        return true;
      }
      for (const DefinedTypeId choice : choices.selectable_types) {
        reach(schema_.defined_types[choice].underlying);
      }
    } else if (expected.kind >= TypeKind::generic ||
               (expected.kind == TypeKind::entity && is_a(expected.target))) {
      return true;
    }
  }
  return false;
}

void TypeCheck::write_as(TypeId type, ValueView value, ValueWriter& out) const {
  const Type& expected = *forms_[type].resolved;
  if (value.kind() == ValueKind::integer &&
      (expected.kind == TypeKind::real || expected.kind == TypeKind::number)) {
    out.real(value.as_real());
  } else if (value.kind() == ValueKind::list && expected.is_aggregate()) {
    const std::size_t start = out.begin_list();
    for (const ValueView element : value.as_list()) {
      write_as(expected.target, element, out);
    }
    out.end_list(start, value.as_list().size());
  } else if (value.kind() == ValueKind::typed && expected.kind == TypeKind::select &&
             selected(expected, value.type_name()) != no_id) {
    out.type_name(value.type_name());
    write_as(selected(expected, value.type_name()), value.typed_value(), out);
  } else {
    out.copy(value);
  }
}

std::string slot_name(const Schema* schema, const Shape& shape, std::uint32_t position) {
  const AttributeId attribute = shape.slots[position].effective;
  if (attribute == no_id) {
    return fmt::format("value {} of {}", position + 1, shape.name);
  }
  const Attribute& declared = schema->attributes[attribute];
  return fmt::format("{}.{}", shape.is_complex ? schema->entities[declared.owner].name : shape.name,
                     declared.name);
}

} // namespace expressdb::detail
