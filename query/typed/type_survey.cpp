#include "query/typed/type_survey.hpp"

#include <algorithm>

namespace expressdb {

void TypeSurvey::add(const TypeSurvey& other) {
  kinds |= other.kinds;
  shallowest = std::min(shallowest, other.shallowest);
  deepest = std::max(deepest, other.deepest);
}

void TypeSurvey::add_leaf(Kind kind, unsigned depth) {
  add({kind, depth, depth});
}

void TypeSurvey::add(const Schema& schema, TypeId type, unsigned depth) {
  // A type may hold lists of itself.
  constexpr unsigned most_depth = 4;
  if (type == no_id || depth > most_depth) {
    return add_leaf(type == no_id ? unknown : text, depth);
  }
  const Type& resolved = schema.resolve(type);
  switch (resolved.kind) {
  case TypeKind::integer: return add_leaf(integer, depth);
  case TypeKind::real:
  case TypeKind::number: return add_leaf(real, depth);
  case TypeKind::boolean:
  case TypeKind::logical: return add_leaf(boolean, depth);
  case TypeKind::entity:
  case TypeKind::generic_entity: return add_leaf(reference, depth);
  case TypeKind::generic: return add_leaf(unknown, depth);
  case TypeKind::select: {
    const DefinedType& select = schema.defined_types[resolved.target];
    if (!select.selectable_entities.empty()) {
      add_leaf(reference, depth);
    }
    for (const DefinedTypeId choice : select.selectable_types) {
      const TypeId underlying = schema.defined_types[choice].underlying;
      if (schema.resolve(underlying).kind != TypeKind::select && shallowest >= deepest) {
        add(schema, underlying, depth);
      }
    }
    return;
  }
  default:
    return resolved.is_aggregate() ? add(schema, resolved.target, depth + 1)
                                   : add_leaf(text, depth);
  }
}

void TypeSurvey::add(ValueView value, unsigned depth) {
  const ValueView bare = value.untyped();
  switch (bare.kind()) {
  case ValueKind::unset:
  case ValueKind::derived: return;
  case ValueKind::integer: return add_leaf(integer, depth);
  case ValueKind::real: return add_leaf(real, depth);
  case ValueKind::logical: return add_leaf(boolean, depth);
  case ValueKind::reference:
    return add_leaf(bare.as_reference() <= max_instance_id ? reference : text, depth);
  case ValueKind::list:
    deepest = std::max(deepest, depth + 1);
    for (const ValueView element : bare.as_list()) {
      add(element, depth + 1);
    }
    return;
  default: return add_leaf(text, depth);
  }
}

TypeSurvey TypeSurvey::of_elements() const {
  return shallowest != 0 && deepest != 0 ? TypeSurvey{kinds, shallowest - 1, deepest - 1}
                                         : TypeSurvey{unknown, 0, 0};
}

TypeSurvey TypeSurvey::of_list() const {
  return {kinds, kinds == 0 ? shallowest : shallowest + 1, deepest + 1};
}

report::ColumnType TypeSurvey::column_type() const {
  using report::ColumnKind;
  if (shallowest < deepest) {
    return {ColumnKind::text};
  }
  const ColumnKind kind = kinds == boolean                             ? ColumnKind::boolean
                          : kinds == integer || kinds == reference     ? ColumnKind::integer
                          : kinds == real || kinds == (real | integer) ? ColumnKind::real
                                                                       : ColumnKind::text;
  return {kind, deepest};
}

} // namespace expressdb
