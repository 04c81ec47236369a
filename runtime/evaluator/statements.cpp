#include "runtime/evaluator/statements.hpp"

#include "runtime/evaluator/comparison.hpp"
#include "runtime/evaluator/evaluator.hpp"
#include "runtime/evaluator/expressions.hpp"
#include "runtime/evaluator/strings.hpp"

namespace expressdb::evaluator {
namespace {

constexpr const char* no_such_place = "an assignment is to a place that does not exist";

/// Where an assignment goes; with no datum if there is no such place.
struct Destination {
  Datum* datum = nullptr;
  TypeId type = no_id;
};

const Type* declared_type(const Destination& place, Evaluator& evaluator) {
  return place.type == no_id ? nullptr : evaluator.reader().typing(place.type).resolved;
}

Destination element_of(Destination whole, std::optional<std::int64_t> index, Evaluator& evaluator) {
  const Type* type = declared_type(whole, evaluator);
  const bool is_declared = type != nullptr && type->is_aggregate();
  // Published schemas fill aggregates that they never initialised.
  if (!whole.datum->exists() && is_declared) {
    *whole.datum = Datum::of_aggregate(TypeKind::aggregate);
    evaluator.conform(*whole.datum, whole.type, Fit::variable);
  }
  if (!index || !whole.datum->is(Kind::aggregate) ||
      *index < whole.datum->aggregate().first_index()) {
    return {};
  }
  if (whole.datum->has_other_owners()) {
    evaluator.spend_on_elements(whole.datum->aggregate().size());
  }
  Aggregate& aggregate = whole.datum->own_aggregate();
  const std::uint64_t offset = aggregate.offset_of(*index);
  if (offset >= aggregate.size()) {
    const std::int64_t last =
        aggregate.kind == TypeKind::array ? aggregate.upper.value_or(*index) : *index;
    if (*index > last) {
      return {};
    }
    evaluator.spend(aggregate.offset_of(last) - aggregate.size());
    aggregate.edit().resize(aggregate.offset_of(last) + 1);
  }
  return {&aggregate.edit()[offset], is_declared ? type->target : no_id};
}

Destination attribute_of(Destination whole, Term& term, Evaluator& evaluator) {
  Datum& entity = *whole.datum;
  const Type* type = declared_type(whole, evaluator);
  if (!entity.exists() && type != nullptr && type->kind == TypeKind::entity) {
    entity = Datum::of_entity(evaluator.reader().layout_of(std::span(&type->target, 1)));
  } else if (entity.is(Kind::instance)) {
    entity = evaluator.constructed_from(entity);
  }
  const Access* access = entity.is(Kind::constructed)
                             ? access_of(term, *entity.constructed().layout, evaluator.schema())
                             : nullptr;
  if (access == nullptr || access->position == no_id) {
    return {};
  }
  return {&entity.own_constructed().values[access->position], access->type};
}

Destination destination_of(Term& target, Evaluator& evaluator) {
  switch (target.op) {
  case Op::variable: return {&variable_of(target, evaluator), target.type};
  case Op::outer_variable: {
    const std::vector<Variable>& variables =
        evaluator.schema().algorithms.at(target.operands.at(0)->constant.id()).variables;
    return {&variable_of(target, evaluator),
            target.id < variables.size() ? variables[target.id].type : no_id};
  }
  case Op::group: return destination_of(*target.operands[0], evaluator);
  case Op::index: {
    const auto index = target.operand(1, evaluator).whole();
    const Destination whole = destination_of(*target.operands[0], evaluator);
    return whole.datum == nullptr ? whole : element_of(whole, index, evaluator);
  }
  case Op::attribute:
  case Op::named_attribute: {
    const Destination whole = destination_of(*target.operands[0], evaluator);
    return whole.datum == nullptr ? whole : attribute_of(whole, target, evaluator);
  }
  default: return {};
  }
}

/// `text[first:last] := value`; false if the target is no part of a string or binary.
bool assign_characters(Term& target, const Datum& value, Evaluator& evaluator) {
  const Datum text = target.operand(0, evaluator);
  if (text.kind() != value.kind()) {
    return false;
  }
  const auto first = target.operand(1, evaluator).whole();
  const auto last = target.op == Op::slice ? target.operand(2, evaluator).whole() : first;
  const auto part = first && last ? characters_of(text.text(), *first, *last) : std::nullopt;
  if (!part) {
    return false;
  }
  evaluator.spend_on_elements(text.text().size() + value.text().size());
  std::string changed(text.text());
  changed.replace(static_cast<std::size_t>(part->data() - text.text().data()), part->size(),
                  value.text());
  assign(*target.operands[0], Datum::owning(text.kind(), std::move(changed)), evaluator);
  return true;
}

/// INSERT or REMOVE
void change_list(Term& term, Evaluator& evaluator) {
  const bool inserts = term.is_builtin(Builtin::insert);
  if (term.operands.size() != (inserts ? 3U : 2U)) {
    throw Failure("the schema is defective: INSERT or REMOVE lacks an argument");
  }
  Datum element = inserts ? term.operand(1, evaluator) : Datum();
  const auto position = (*term.operands.back())(evaluator).whole();
  const Destination destination = destination_of(*term.operands[0], evaluator);
  if (const Type* type = declared_type(destination, evaluator);
      type != nullptr && type->is_aggregate()) {
    evaluator.conform(element, type->target, Fit::variable);
  }
  Datum* list = destination.datum;
  if (list == nullptr || !list->is(Kind::aggregate) || !position || *position < (inserts ? 0 : 1) ||
      std::cmp_greater(*position, list->aggregate().size())) {
    evaluator.error(no_such_place);
    return;
  }
  evaluator.spend_on_elements(list->aggregate().size() - static_cast<std::size_t>(*position));
  std::vector<Datum>& elements = list->own_aggregate().edit();
  if (inserts) {
    elements.insert(elements.begin() + *position, std::move(element));
  } else {
    elements.erase(elements.begin() + *position - 1);
  }
}

void assign_variable(Term& statement, Evaluator& evaluator) {
  const Term& target = *statement.operands[0];
  Datum& variable = evaluator.frame()[target.id];
  const bool appends = statement.appends && variable.is(Kind::aggregate);
  const std::size_t kept = appends ? variable.aggregate().size() : 0;
  Datum value = statement.operand(1, evaluator);
  if (appends && value.is(Kind::aggregate)) {
    evaluator.conform_from(kept, value, target.type);
  } else {
    evaluator.conform(value, target.type, Fit::variable);
  }
  variable = std::move(value);
}

Flow execute_case(Term& term, Evaluator& evaluator) {
  const Datum selector = term.operand(0, evaluator);
  for (const Term* arm : std::span(term.operands).subspan(2)) {
    for (Term* label : std::span(arm->operands).subspan(1)) {
      if (value_equal(selector, (*label)(evaluator), evaluator) == Logical::true_) {
        return execute(*arm->operands[0], evaluator);
      }
    }
  }
  return execute(*term.operands[1], evaluator);
}

bool is_left_out(const Term& control) {
  return control.is_constant && !control.constant.exists();
}

/// The increment control of a REPEAT.
class Counter {
public:
  Counter(Term& repeat, Evaluator& evaluator)
      : value_(repeat.operand(0, evaluator)), last_(repeat.operand(1, evaluator)),
        step_(is_left_out(*repeat.operands[2]) ? Datum::of_integer(1)
                                               : repeat.operand(2, evaluator)) {
    value_.set_type(Datum::untyped);
    if (!value_.is_number() || !last_.is_number() || !step_.is_number() || step_.real() == 0) {
      value_ = {};
    }
  }

  [[nodiscard]] const Datum& value() const { return value_; }
  [[nodiscard]] bool is_done() const {
    if (value_.is(Kind::integer) && last_.is(Kind::integer)) {
      return ascends_ ? value_.integer() > last_.integer() : value_.integer() < last_.integer();
    }
    return !value_.exists() ||
           (ascends_ ? value_.real() > last_.real() : value_.real() < last_.real());
  }
  void advance() {
    std::int64_t next = 0;
    if (!value_.is(Kind::integer) || !step_.is(Kind::integer)) {
      value_ = Datum::of_real(value_.real() + step_.real());
    } else if (__builtin_add_overflow(value_.integer(), step_.integer(), &next)) {
      value_ = {};
    } else {
      value_ = Datum::of_integer(next);
    }
  }

private:
  Datum value_;
  Datum last_;
  Datum step_;
  bool ascends_ = step_.real() > 0;
};

Flow execute_repeat(Term& term, Evaluator& evaluator) {
  const bool counts = term.id != no_id;
  const bool has_while = !is_left_out(*term.operands[3]);
  const bool has_until = !is_left_out(*term.operands[4]);
  for (Counter counter(term, evaluator); !counts || !counter.is_done(); counter.advance()) {
    evaluator.spend(1);
    if (counts) {
      evaluator.frame()[term.id] = counter.value();
    }
    if (has_while && !term.operand(3, evaluator).is_true()) {
      break;
    }
    const Flow flow = execute(*term.operands[5], evaluator);
    if (flow == Flow::returned) {
      return flow;
    }
    if (flow == Flow::escape || (has_until && term.operand(4, evaluator).is_true())) {
      break;
    }
  }
  return Flow::next;
}

} // namespace

void assign(Term& target, Datum value, Evaluator& evaluator) {
  if ((target.op == Op::index || target.op == Op::slice) && value.has_characters() &&
      assign_characters(target, value, evaluator)) {
    return;
  }
  const Destination destination = destination_of(target, evaluator);
  if (destination.datum != nullptr) {
    const bool is_attribute = target.op == Op::attribute || target.op == Op::named_attribute;
    evaluator.conform(value, destination.type, is_attribute ? Fit::attribute : Fit::variable);
    *destination.datum = std::move(value);
  } else if (value.exists()) {
    evaluator.error(no_such_place);
  }
}

Term& with_indexes_replaced(Term& target, std::deque<Term>& copies,
                            const std::function<Term&(Term&)>& replace) {
  if (target.op < Op::attribute || target.op > Op::slice) {
    return target;
  }
  Term& copy = copies.emplace_back(target);
  copy.operands[0] = &with_indexes_replaced(*target.operands[0], copies, replace);
  for (Term*& index : std::span(copy.operands).subspan(1)) {
    index = index->is_constant ? index : &replace(*index);
  }
  return copy;
}

Reference::Reference(Term& target, Evaluator& evaluator)
    : term_(&with_indexes_replaced(target, copies_, [&](Term& index) -> Term& {
        return copies_.emplace_back(
            Term{.action = give_constant, .is_constant = true, .constant = index(evaluator)});
      })) {}

Flow execute(Term& statement, Evaluator& evaluator) {
  switch (statement.op) {
  case Op::block:
    for (Term* inner : statement.operands) {
      if (const Flow flow = execute(*inner, evaluator); flow != Flow::next) {
        return flow;
      }
    }
    break;
  case Op::assign:
    if (statement.operands[0]->op == Op::variable) {
      assign_variable(statement, evaluator);
    } else {
      assign(*statement.operands[0], statement.operand(1, evaluator), evaluator);
    }
    break;
  case Op::if_else: {
    Term& branch = *statement.operands[statement.operand(0, evaluator).is_true() ? 1 : 2];
    return branch.op == Op::block && branch.operands.empty() ? Flow::next
                                                             : execute(branch, evaluator);
  }
  case Op::case_of: return execute_case(statement, evaluator);
  case Op::repeat: return execute_repeat(statement, evaluator);
  case Op::return_to:
    if (!statement.operands.empty()) {
      evaluator.frame().result = statement.operand(0, evaluator);
    }
    return Flow::returned;
  case Op::escape: return Flow::escape;
  case Op::skip: return Flow::skip;
  default:
    if (statement.action != nullptr) {
      statement(evaluator);
    } else {
      change_list(statement, evaluator);
    }
  }
  return Flow::next;
}

} // namespace expressdb::evaluator
