#include "runtime/evaluator/expressions.hpp"

#include "core/text/text.hpp"
#include "runtime/evaluator/comparison.hpp"
#include "runtime/evaluator/evaluator.hpp"
#include "runtime/evaluator/narrowing.hpp"
#include "runtime/evaluator/strings.hpp"

#include <algorithm>

namespace expressdb::evaluator {
namespace {

constexpr Access no_such_attribute;

/// Of several attributes with one name, the one that belongs to what the owner is declared to be,
/// or failing that to a subtype of it.
const Access* declared_among(const std::vector<const Access*>& rivals, const Term& owner,
                             const Shape& shape, const Schema& schema) {
  const std::vector<EntityId> entities = declared_entities(declared_of(owner, schema), schema);
  for (const bool is_inherited : {true, false}) {
    for (const Access* rival : rivals) {
      const EntityId first_owner = schema.attributes[rival->member.original].owner;
      if (std::ranges::any_of(entities, [&](EntityId entity) {
            return shape.is_a(entity) && (is_inherited ? schema.is_kind_of(entity, first_owner)
                                                       : schema.is_kind_of(first_owner, entity));
          })) {
        return rival;
      }
    }
  }
  return rivals.front();
}

const Access* look_up_access(const Term& term, const Layout& layout, const Schema& schema) {
  if (term.op == Op::attribute) {
    return layout.find(term.id);
  }
  std::vector<const Access*> named;
  for (const Access& access : layout.accesses) {
    if (equal_ignoring_case(schema.attributes[access.member.effective].name,
                            term.constant.text()) ||
        equal_ignoring_case(schema.attributes[access.member.original].name, term.constant.text())) {
      named.push_back(&access);
    }
  }
  return named.size() > 1 ? declared_among(named, *term.operands[0], *layout.shape, schema)
         : named.empty()  ? nullptr
                          : named.front();
}

Datum give_self(Term& /*term*/, Evaluator& evaluator) {
  return evaluator.frame().self;
}

Datum give_variable(Term& term, Evaluator& evaluator) {
  return evaluator.frame()[term.id];
}

Datum give_outer_variable(Term& term, Evaluator& evaluator) {
  return variable_of(term, evaluator);
}

Datum give_population(Term& term, Evaluator& evaluator) {
  return evaluator.reader().population(term.id);
}

/// The entity that a term gives. A variable or SELF, which most are, takes no call.
[[gnu::always_inline]] inline Datum owner_from(Term& term, Evaluator& evaluator) {
  return term.action == give_variable ? evaluator.frame()[term.id]
         : term.action == give_self   ? evaluator.frame().self
                                      : term(evaluator);
}

Datum give_group(Term& term, Evaluator& evaluator) {
  Datum entity = owner_from(*term.operands[0], evaluator);
  const Layout* layout = evaluator.reader().layout_of(entity);
  return layout != nullptr && layout->shape->is_a(term.id) ? std::move(entity) : Datum();
}

Datum give_attribute(Term& term, Evaluator& evaluator) {
  Term& owner = *term.operands[0];
  const bool has_group = owner.action == give_group;
  const Datum entity = owner_from(has_group ? *owner.operands[0] : owner, evaluator);
  const Layout* layout = evaluator.reader().layout_of(entity);
  if (layout == nullptr || (has_group && !layout->shape->is_a(owner.id))) {
    return {};
  }
  const Access* access =
      layout->number < term.accesses.size() ? term.accesses[layout->number] : nullptr;
  if (access == nullptr || access == &no_such_attribute) {
    access = access_of(term, *layout, evaluator.schema());
  }
  return access == nullptr ? Datum() : evaluator.read(entity, *access);
}

Datum give_part(Term& term, Evaluator& evaluator) {
  Datum made;
  const auto first = evaluator.borrow(*term.operands[1], made).whole();
  const auto last = term.op == Op::slice ? term.operand(2, evaluator).whole() : first;
  const Datum& whole = evaluator.borrow(*term.operands[0], made);
  if (!first || !last) {
    return {};
  }
  if (whole.is(Kind::aggregate) && first == last) {
    const std::uint64_t offset = whole.aggregate().offset_of(*first);
    return offset < whole.aggregate().size() ? whole.aggregate().elements()[offset] : Datum();
  }
  if (!whole.has_characters()) {
    return {};
  }
  evaluator.spend(whole.text().size() / 64);
  const auto part = characters_of(whole.text(), *first, *last);
  return part ? Datum::owning(whole.kind(), std::string(*part)) : Datum();
}

Datum make_aggregate(Term& term, Evaluator& evaluator) {
  Datum result = Datum::of_aggregate(TypeKind::aggregate);
  Aggregate& aggregate = result.own_aggregate();
  for (Term* element : term.operands) {
    if (element->op != Op::repeated) {
      aggregate.add((*element)(evaluator));
      continue;
    }
    const Datum value = element->operand(0, evaluator);
    const auto count = element->operand(1, evaluator).whole();
    if (!count || *count < 0) {
      return {};
    }
    evaluator.spend(static_cast<std::uint64_t>(*count));
    aggregate.edit().resize(aggregate.size() + static_cast<std::size_t>(*count), value);
  }
  return result;
}

bool satisfies(Term& query, const Datum& element, Evaluator& evaluator) {
  evaluator.spend(1);
  evaluator.frame()[query.id] = element;
  return element.exists() && query.operand(1, evaluator).is_true();
}

Datum run_query(Term& term, Evaluator& evaluator) {
  const Datum source = query_source(term, evaluator);
  if (!source.is(Kind::aggregate)) {
    return {};
  }
  Datum result = Datum::of_aggregate(source.aggregate().kind);
  Aggregate& matches = result.own_aggregate();
  const bool keeps_places = matches.kind == TypeKind::array;
  matches.lower = keeps_places ? source.aggregate().lower : 0;
  matches.upper = source.aggregate().upper;
  for (const Datum& element : source.aggregate().elements()) {
    if (satisfies(term, element, evaluator)) {
      matches.add(element);
    } else if (keeps_places) {
      matches.add({});
    }
  }
  return result;
}

Datum call_function(Term& term, Evaluator& evaluator) {
  return evaluator.call(evaluator.preparer().routine(term.id), term.operands);
}

Datum construct_entity(Term& term, Evaluator& evaluator) {
  Datum result = Datum::of_entity(*term.layout);
  for (std::size_t at = 0; at < term.operands.size(); ++at) {
    Datum& value = result.own_constructed().values[term.accesses[at]->position];
    value = term.operand(at, evaluator);
    evaluator.conform(value, term.accesses[at]->type, Fit::attribute);
  }
  return result;
}

/// What `entity\group` stands for as a value: that entity's own attributes alone.
Datum part_of(const Datum& entity, EntityId group, Evaluator& evaluator) {
  Datum part = Datum::of_entity(evaluator.reader().layout_of(std::span(&group, 1)));
  const std::vector<Member>& slots = part.constructed().layout->shape->slots;
  for (std::size_t at = 0; at < slots.size(); ++at) {
    if (evaluator.schema().attributes[slots[at].original].owner == group) {
      part.own_constructed().values[at] = evaluator.attribute(entity, slots[at].original);
    }
  }
  return part;
}

/// An operand of `||`.
Datum partial_value(Term& term, Evaluator& evaluator) {
  const Datum entity = term.action == give_copy ? term.constant : term(evaluator);
  return term.op == Op::group && entity.exists() ? part_of(entity, term.id, evaluator)
                                                 : evaluator.constructed_from(entity);
}

Datum combine_entities(Term& term, Evaluator& evaluator) {
  const Datum left = partial_value(*term.operands[0], evaluator);
  const Datum right = partial_value(*term.operands[1], evaluator);
  if (!left.exists() || !right.exists()) {
    return {};
  }
  const Layout& layout =
      evaluator.reader().joined(*left.constructed().layout, *right.constructed().layout);
  Datum result = Datum::of_entity(layout);
  for (const Constructed* part : {&left.constructed(), &right.constructed()}) {
    for (std::size_t at = 0; at < part->values.size(); ++at) {
      if (part->values[at].exists()) {
        const auto position = layout.shape->position_of(part->layout->shape->slots[at].original);
        result.own_constructed().values.at(position) = part->values[at];
      }
    }
  }
  return result;
}

} // namespace

const Access* access_of(Term& term, const Layout& layout, const Schema& schema) {
  if (layout.number >= term.accesses.size()) {
    term.accesses.resize(layout.number + 1);
  }
  const Access*& known = term.accesses[layout.number];
  if (known == nullptr) {
    const Access* found = look_up_access(term, layout, schema);
    known = found != nullptr ? found : &no_such_attribute;
  }
  return known == &no_such_attribute ? nullptr : known;
}

Datum& variable_of(const Term& term, Evaluator& evaluator) {
  if (term.op == Op::variable) {
    return evaluator.frame()[term.id];
  }
  const auto algorithm = static_cast<AlgorithmId>(term.operands.at(0)->constant.integer());
  return evaluator.frame().enclosing(algorithm)[term.id];
}

Datum give_constant(Term& term, Evaluator& /*evaluator*/) {
  return term.constant;
}

Datum give_copy(Term& term, Evaluator& /*evaluator*/) {
  Datum copy = term.constant;
  copy.own_constructed();
  return copy;
}

Datum compare_groups(Term& term, Evaluator& evaluator) {
  const auto side = [&](Term& operand) {
    Datum value = operand(evaluator);
    return operand.op == Op::group && value.is_entity() ? part_of(value, operand.id, evaluator)
                                                        : value;
  };
  const Datum left = side(*term.operands[0]);
  const Logical equal = value_equal(left, side(*term.operands[1]), evaluator);
  return term.op == Op::equal ? equal : negated(equal);
}

Datum report_defect(Term& term, Evaluator& /*evaluator*/) {
  throw Failure(std::string(term.constant.text()));
}

Datum take_variable(Term& term, Evaluator& evaluator) {
  return std::move(evaluator.frame()[term.id]);
}

Datum count_matches(Term& term, Evaluator& evaluator) {
  Term& query = *term.operands[0];
  const Datum source = query_source(query, evaluator);
  if (!source.is(Kind::aggregate)) {
    return {};
  }
  const std::uint64_t errors_before = evaluator.error_count();
  std::int64_t count = 0;
  std::int64_t free_of_errors = 0;
  for (const Datum& element : source.aggregate().elements()) {
    const std::uint64_t errors = evaluator.error_count();
    if (satisfies(query, element, evaluator)) {
      ++count;
      free_of_errors += evaluator.error_count() == errors ? 1 : 0;
      if (free_of_errors == term.enough && evaluator.optimises()) {
        break;
      }
    }
  }
  if (free_of_errors >= term.enough) {
    // No other element can have made a difference.
    evaluator.take_back_errors(errors_before);
  }
  return Datum::of_integer(count);
}

Action action_of(Op op) {
  switch (op) {
  case Op::self: return give_self;
  case Op::variable: return give_variable;
  case Op::outer_variable: return give_outer_variable;
  case Op::population: return give_population;
  case Op::attribute:
  case Op::named_attribute: return give_attribute;
  case Op::group: return give_group;
  case Op::index:
  case Op::slice: return give_part;
  case Op::aggregate: return make_aggregate;
  case Op::query: return run_query;
  case Op::call: return call_function;
  case Op::construct: return construct_entity;
  case Op::combine: return combine_entities;
  default: return operator_action(op);
  }
}

} // namespace expressdb::evaluator
