#include "runtime/evaluator/declared.hpp"

#include "core/text/text.hpp"
#include "runtime/evaluator/term.hpp"

#include <algorithm>

namespace expressdb::evaluator {
namespace {

using Leaf = Declared::Leaf;

/// A type may be an aggregate of itself, and a loop can nest values without limit.
constexpr unsigned most_levels = 100;

/// With all the aggregates of its type counted among the levels.
Declared innermost(Declared declared, const Schema& schema) {
  while (declared.type != no_id && declared.levels < most_levels &&
         schema.resolve(declared.type).is_aggregate()) {
    declared.type = schema.resolve(declared.type).target;
    ++declared.levels;
  }
  return declared;
}

/// Of a GENERIC; otherwise empty.
std::string_view label_of(const Declared& inner, const Schema& schema) {
  return inner.type != no_id && schema.resolve(inner.type).kind == TypeKind::generic
             ? std::string_view(schema.resolve(inner.type).label)
             : std::string_view();
}

const DefinedType* select_of(const Declared& inner, const Schema& schema) {
  return inner.type != no_id && schema.resolve(inner.type).kind == TypeKind::select
             ? &schema.defined_types[schema.resolve(inner.type).target]
             : nullptr;
}

bool hides_no_level(const Declared& inner, const Schema& schema) {
  if (inner.type == no_id) {
    return inner.leaf != Leaf::unknown;
  }
  if (const DefinedType* select = select_of(inner, schema)) {
    return std::ranges::none_of(select->selectable_types, [&](DefinedTypeId type) {
      return schema.resolve(schema.defined_types[type].underlying).is_aggregate();
    });
  }
  return schema.resolve(inner.type).kind != TypeKind::generic;
}

Declared declared_by_value(const Datum& value) {
  Declared declared;
  const Datum* first = &value;
  while (first->is(Kind::aggregate) && declared.levels < most_levels) {
    ++declared.levels;
    const std::vector<Datum>& elements = first->aggregate().elements();
    const auto next = std::ranges::find_if(elements, &Datum::exists);
    if (next == elements.end()) {
      return declared;
    }
    first = &*next;
  }
  declared.leaf = first->is_entity() ? Leaf::entity
                  : first->exists()  ? Leaf::simple
                                     : Leaf::unknown;
  return declared;
}

class DeclaredTypes {
public:
  explicit DeclaredTypes(const Schema& schema) : schema_(schema) {}

  [[nodiscard]] Declared of(const Term& term) const {
    if (term.type != no_id) {
      return {.type = term.type};
    }
    if (term.is_constant) {
      return declared_by_value(term.constant);
    }
    switch (term.op) {
    case Op::indeterminate: return {};
    case Op::variable: return term.source != nullptr ? element_of(of(*term.source)) : Declared();
    case Op::self: return term.id == no_id ? Declared() : entities(0, term.id);
    case Op::outer_variable: {
      const std::vector<Variable>& variables =
          schema_.algorithms.at(term.operands.at(0)->constant.id()).variables;
      return {.type = term.id < variables.size() ? variables[term.id].type : no_id};
    }
    case Op::population: return entities(1, term.id);
    case Op::group:
      return innermost(of(*term.operands[0]), schema_).levels == 0 ? entities(0, term.id)
                                                                   : entities(1, term.id);
    case Op::construct: return entities(0, term.id);
    case Op::combine: return entities(0, no_id);
    case Op::attribute:
    case Op::named_attribute: return of_attribute(term);
    case Op::index: return element_of(of(*term.operands[0]));
    case Op::aggregate: return of_initializer(term);
    case Op::repeated:
    case Op::query:
    case Op::subtract:
    case Op::multiply: return of(*term.operands[0]);
    case Op::add: return deeper(of(*term.operands[0]), of(*term.operands[1]), true);
    case Op::call: return of_call(term);
    case Op::builtin: return of_builtin(term);
    default: return {.leaf = Leaf::simple};
    }
  }

private:
  static Declared entities(unsigned levels, EntityId entity) {
    return {.levels = levels, .leaf = Leaf::entity, .entity = entity};
  }

  [[nodiscard]] Declared element_of(Declared whole) const {
    if (whole.levels != 0) {
      --whole.levels;
      return whole;
    }
    if (whole.type != no_id && schema_.resolve(whole.type).is_aggregate()) {
      return {.type = schema_.resolve(whole.type).target};
    }
    return hides_no_level(whole, schema_) ? Declared{.leaf = Leaf::simple} : Declared();
  }

  /// Of two with as many levels, the one that says more. In a sum, an operand of unknown depth
  /// may be the aggregate that takes the other.
  [[nodiscard]] Declared deeper(const Declared& one, const Declared& other, bool is_sum) const {
    const Declared first = innermost(one, schema_);
    const Declared second = innermost(other, schema_);
    if (first.levels != second.levels) {
      return first.levels > second.levels ? one : other;
    }
    if (is_sum && first.levels == 0) {
      return hides_no_level(first, schema_) && hides_no_level(second, schema_) ? one : Declared();
    }
    return first.type != no_id || first.leaf != Leaf::unknown ? one : other;
  }

  [[nodiscard]] Declared of_initializer(const Term& term) const {
    Declared element;
    for (const Term* operand : term.operands) {
      element = deeper(element, of(*operand), false);
    }
    ++element.levels;
    return element;
  }

  [[nodiscard]] Declared of_attribute(const Term& term) const {
    const Declared owner = of(*term.operands[0]);
    if (innermost(owner, schema_).levels != 0) {
      // The path of a query, which gathers from all elements.
      return {.levels = 1};
    }
    TypeId common = no_id;
    for (const EntityId entity : declared_entities(owner, schema_)) {
      for (const Member member : schema_.members(entity)) {
        const Attribute& attribute = schema_.attributes[member.effective];
        if (term.op == Op::attribute ? member.original != term.id
                                     : !equal_ignoring_case(attribute.name, term.constant.text())) {
          continue;
        }
        if (common != no_id && schema_.describe(common) != schema_.describe(attribute.type)) {
          return {.type = term.op == Op::attribute ? schema_.attributes[term.id].type : no_id};
        }
        common = attribute.type;
      }
    }
    return {.type = common == no_id && term.op == Op::attribute ? schema_.attributes[term.id].type
                                                                : common};
  }

  /// A type label in the result stands for what an argument has in its place.
  [[nodiscard]] Declared of_call(const Term& term) const {
    const Algorithm& function = schema_.algorithms[term.id];
    const Declared result = innermost({.type = function.result}, schema_);
    const std::string_view label = label_of(result, schema_);
    if (label.empty()) {
      return {.type = function.result};
    }
    for (std::size_t at = 0; at < function.parameter_count && at < term.operands.size(); ++at) {
      const Declared formal = innermost({.type = function.variables[at].type}, schema_);
      if (equal_ignoring_case(label_of(formal, schema_), label)) {
        Declared actual = of(*term.operands[at]);
        for (unsigned level = 0; level < formal.levels; ++level) {
          actual = element_of(actual);
        }
        actual.levels += result.levels;
        return actual;
      }
    }
    return {.levels = result.levels};
  }

  [[nodiscard]] Declared of_builtin(const Term& term) const {
    switch (static_cast<Builtin>(term.id)) {
    case Builtin::usedin: return entities(1, term.role ? term.role->entity : no_id);
    case Builtin::type_of:
    case Builtin::rolesof: return {.levels = 1, .leaf = Leaf::simple};
    case Builtin::nvl:
      return term.operands.size() == 2 ? deeper(of(*term.operands[0]), of(*term.operands[1]), false)
                                       : Declared();
    default: return {.leaf = Leaf::simple};
    }
  }

  const Schema& schema_;
};

} // namespace

Declared declared_of(const Term& term, const Schema& schema) {
  return DeclaredTypes(schema).of(term);
}

bool may_hold_entities(const Declared& declared, const Schema& schema) {
  const Declared inner = innermost(declared, schema);
  if (inner.type == no_id) {
    return inner.leaf != Leaf::simple;
  }
  if (const DefinedType* select = select_of(inner, schema)) {
    return !select->selectable_entities.empty() || !hides_no_level(inner, schema);
  }
  const TypeKind kind = schema.resolve(inner.type).kind;
  return kind == TypeKind::entity || kind == TypeKind::generic || kind == TypeKind::generic_entity;
}

std::vector<EntityId> declared_entities(const Declared& declared, const Schema& schema) {
  const Declared inner = innermost(declared, schema);
  if (const DefinedType* select = select_of(inner, schema)) {
    return select->selectable_entities;
  }
  const bool names_entity =
      inner.type != no_id && schema.resolve(inner.type).kind == TypeKind::entity;
  const EntityId entity = names_entity ? schema.resolve(inner.type).target : inner.entity;
  return entity == no_id ? std::vector<EntityId>() : std::vector{entity};
}

Joining::Joining(const Declared& left, const Declared& right, const Schema& schema) {
  const Declared first = innermost(left, schema);
  const Declared second = innermost(right, schema);
  left_ = {first.levels, hides_no_level(first, schema), select_of(first, schema)};
  right_ = {second.levels, hides_no_level(second, schema), select_of(second, schema)};
  const std::string_view label = label_of(first, schema);
  // Whatever one label or one select hides, it hides on both sides.
  if ((!label.empty() && equal_ignoring_case(label, label_of(second, schema))) ||
      (left_.select != nullptr && left_.select == right_.select)) {
    left_.is_exact = right_.is_exact = true;
  }
}

Joining::Element Joining::element_among(const Datum& left, const Datum& right) const {
  const auto takes = [](const Side& side, const Datum& other) {
    return side.levels == 1 && side.select != nullptr &&
           std::ranges::binary_search(side.select->selectable_types, other.type());
  };
  if (takes(left_, right) || takes(right_, left)) {
    return takes(left_, right) ? Element::right : Element::left;
  }
  const auto levels = [](const Side& side, const Datum& value) {
    return side.is_exact ? side.levels : std::max(side.levels, declared_by_value(value).levels);
  };
  const unsigned of_left = levels(left_, left);
  const unsigned of_right = levels(right_, right);
  const auto may_be_element = [](const Side& side, const Datum& value) {
    return side.is_exact || value.aggregate().size() != 0;
  };
  return of_left > of_right && may_be_element(right_, right) ? Element::right
         : of_left < of_right && may_be_element(left_, left) ? Element::left
                                                             : Element::neither;
}

} // namespace expressdb::evaluator
