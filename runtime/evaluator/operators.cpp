#include "core/text/text.hpp"
#include "runtime/evaluator/aggregates.hpp"
#include "runtime/evaluator/comparison.hpp"
#include "runtime/evaluator/evaluator.hpp"
#include "runtime/evaluator/strings.hpp"

#include <algorithm>
#include <cmath>

namespace expressdb::evaluator {
namespace {

constexpr const char* out_of_range = "a number is out of range";
constexpr const char* division_by_zero = "a division by zero";

Datum finite_real(double number, Evaluator& evaluator) {
  return std::isfinite(number) ? Datum::of_real(number) : evaluator.error(out_of_range);
}

template <Op Operator>
Datum ring_operation(const Datum& left, const Datum& right, Evaluator& evaluator) {
  if (left.is(Kind::integer) && right.is(Kind::integer)) {
    const std::int64_t one = left.integer();
    const std::int64_t other = right.integer();
    std::int64_t result = 0;
    const bool overflows = Operator == Op::add        ? __builtin_add_overflow(one, other, &result)
                           : Operator == Op::subtract ? __builtin_sub_overflow(one, other, &result)
                                                      : __builtin_mul_overflow(one, other, &result);
    return overflows ? evaluator.error(out_of_range) : Datum::of_integer(result);
  }
  if (!left.is_number() || !right.is_number()) {
    return {};
  }
  return finite_real(Operator == Op::add        ? left.real() + right.real()
                     : Operator == Op::subtract ? left.real() - right.real()
                                                : left.real() * right.real(),
                     evaluator);
}

/// At least one operand is an aggregate.
Joining::Element element_among(Term& term, const Datum& left, const Datum& right,
                               const Schema& schema) {
  if (!left.is(Kind::aggregate) || !right.is(Kind::aggregate)) {
    return left.is(Kind::aggregate) ? Joining::Element::right : Joining::Element::left;
  }
  if (!term.joining) {
    term.joining.emplace(declared_of(*term.operands[0], schema),
                         declared_of(*term.operands[1], schema), schema);
  }
  return term.joining->element_among(left, right);
}

Datum sum_of(Term& term, Evaluator& evaluator) {
  Datum left = term.operand(0, evaluator);
  Datum right = term.operand(1, evaluator);
  if (left.is(Kind::aggregate) || right.is(Kind::aggregate)) {
    if (!left.exists() || !right.exists()) {
      return {};
    }
    const Joining::Element element = element_among(term, left, right, evaluator.schema());
    return aggregate_union(std::move(left), std::move(right), element, evaluator);
  }
  if (left.has_characters() && left.kind() == right.kind()) {
    evaluator.spend_on_elements(left.text().size() + right.text().size());
    return Datum::owning(left.kind(), std::string(left.text()).append(right.text()));
  }
  return ring_operation<Op::add>(left, right, evaluator);
}

Datum difference_of(Term& term, Evaluator& evaluator) {
  Datum left = term.operand(0, evaluator);
  const Datum right = term.operand(1, evaluator);
  if (!left.is(Kind::aggregate) || !right.exists()) {
    return ring_operation<Op::subtract>(left, right, evaluator);
  }
  const bool is_element =
      element_among(term, left, right, evaluator.schema()) == Joining::Element::right;
  return aggregate_difference(std::move(left), right, is_element, evaluator);
}

Datum product_of(Datum& left, Datum& right, Evaluator& evaluator) {
  return left.is(Kind::aggregate) && right.is(Kind::aggregate)
             ? aggregate_intersection(left.aggregate(), right.aggregate(), evaluator)
             : ring_operation<Op::multiply>(left, right, evaluator);
}

Datum quotient_of(Datum& left, Datum& right, Evaluator& evaluator) {
  if (!left.is_number() || !right.is_number()) {
    return {};
  }
  return right.real() == 0 ? evaluator.error(division_by_zero)
                           : finite_real(left.real() / right.real(), evaluator);
}

/// DIV rounds down, so that MOD has the sign of the divisor.
template <Op Operator>
Datum whole_division(Datum& left, Datum& right, Evaluator& evaluator) {
  if (!left.is_number() || !right.is_number()) {
    return {};
  }
  const auto truncated = [](const Datum& number) {
    return (number.is(Kind::real) ? Datum::of_real(std::trunc(number.real())) : number).whole();
  };
  const auto dividend = truncated(left);
  const auto divisor = truncated(right);
  if (!dividend || !divisor || (dividend == INT64_MIN && divisor == -1)) {
    return evaluator.error(out_of_range);
  }
  if (divisor == 0) {
    return evaluator.error(division_by_zero);
  }
  const std::int64_t rest = *dividend % *divisor;
  const bool was_rounded_up = rest != 0 && (rest < 0) != (*divisor < 0);
  return Datum::of_integer(Operator == Op::modulo ? rest + (was_rounded_up ? *divisor : 0)
                                                  : (*dividend / *divisor) - was_rounded_up);
}

Datum power_of(Datum& base, Datum& exponent, Evaluator& evaluator) {
  if (!base.is_number() || !exponent.is_number()) {
    return {};
  }
  if (!base.is(Kind::integer) || !exponent.is(Kind::integer) || exponent.integer() < 0) {
    return finite_real(std::pow(base.real(), exponent.real()), evaluator);
  }
  Datum result = Datum::of_integer(1);
  for (std::int64_t bits = exponent.integer(); bits != 0; bits >>= 1) {
    if ((bits & 1) != 0) {
      result = ring_operation<Op::multiply>(result, base, evaluator);
    }
    if (bits > 1) {
      base = ring_operation<Op::multiply>(base, base, evaluator);
    }
  }
  return result;
}

Datum exclusive_or(Datum& left, Datum& right, Evaluator& /*evaluator*/) {
  if (left.logical() == Logical::unknown || right.logical() == Logical::unknown) {
    return Logical::unknown;
  }
  return Datum::of_bool(left.logical() != right.logical());
}

template <Op Operator>
Datum equality(Datum& left, Datum& right, Evaluator& evaluator) {
  constexpr bool wants_equal = Operator == Op::equal || Operator == Op::same;
  if (left.is(Kind::integer) && right.is(Kind::integer)) {
    return Datum::of_bool((left.integer() == right.integer()) == wants_equal);
  }
  const Logical equal = Operator == Op::equal || Operator == Op::not_equal
                            ? value_equal(left, right, evaluator)
                            : instance_equal(left, right);
  return wants_equal ? equal : negated(equal);
}

Logical precedes(const Datum& left, const Datum& right, bool or_equal, Evaluator& evaluator) {
  if (or_equal && left.is(Kind::aggregate) && right.is(Kind::aggregate)) {
    return Datum::of_bool(is_subset(left.aggregate(), right.aggregate(), evaluator)).logical();
  }
  const std::optional<int> order = order_of(left, right, evaluator.schema());
  return order ? Datum::of_bool(*order < (or_equal ? 1 : 0)).logical() : Logical::unknown;
}

template <Op Operator>
Datum ordering(Datum& left, Datum& right, Evaluator& evaluator) {
  constexpr bool or_equal = Operator == Op::less_equal || Operator == Op::greater_equal;
  constexpr bool ascends = Operator == Op::less || Operator == Op::less_equal;
  return precedes(ascends ? left : right, ascends ? right : left, or_equal, evaluator);
}

Datum is_in(Datum& element, Datum& aggregate, Evaluator& /*evaluator*/) {
  return membership(element, aggregate);
}

Datum is_like(Datum& text, Datum& pattern, Evaluator& evaluator) {
  if (!text.is(Kind::string) || !pattern.is(Kind::string)) {
    return Logical::unknown;
  }
  evaluator.spend(text.text().size() * pattern.text().size() / 64);
  return Datum::of_bool(text.is_name() ? matches_pattern(text.text(), to_upper(pattern.text()))
                                       : matches_pattern(text.text(), pattern.text()));
}

template <Datum (*Operation)(Datum&, Datum&, Evaluator&)>
Datum on_both(Term& term, Evaluator& evaluator) {
  Datum left = term.operand(0, evaluator);
  Datum right = term.operand(1, evaluator);
  return Operation(left, right, evaluator);
}

/// AND if FALSE decides, OR if TRUE does. An operand that decides with no error clears those of
/// the other, so that their order makes no difference.
template <Logical Deciding>
Datum connective(Term& term, Evaluator& evaluator) {
  const std::uint64_t errors_before = evaluator.error_count();
  const Logical left = term.operand(0, evaluator).logical();
  const std::uint64_t errors_between = evaluator.error_count();
  if (left == Deciding && errors_between == errors_before) {
    return left;
  }
  const Logical right = term.operand(1, evaluator).logical();
  if (right == Deciding && evaluator.error_count() == errors_between) {
    evaluator.take_back_errors(errors_before);
  }
  return Deciding == Logical::false_ ? std::min(left, right) : std::max(left, right);
}

Datum logical_negation(Term& term, Evaluator& evaluator) {
  return negated(term.operand(0, evaluator).logical());
}

Datum arithmetic_negation(Term& term, Evaluator& evaluator) {
  return ring_operation<Op::subtract>(Datum::of_integer(0), term.operand(0, evaluator), evaluator);
}

Datum within_interval(Term& term, Evaluator& evaluator) {
  const Datum low = term.operand(0, evaluator);
  const Datum item = term.operand(1, evaluator);
  const Datum high = term.operand(2, evaluator);
  if (!low.exists() || !high.exists()) {
    return Logical::unknown;
  }
  return std::min(precedes(low, item, (term.id & 1) != 0, evaluator),
                  precedes(item, high, (term.id & 2) != 0, evaluator));
}

} // namespace

Action operator_action(Op op) {
  switch (op) {
  case Op::interval: return within_interval;
  case Op::negate: return arithmetic_negation;
  case Op::logical_not: return logical_negation;
  case Op::add: return sum_of;
  case Op::subtract: return difference_of;
  case Op::multiply: return on_both<product_of>;
  case Op::divide: return on_both<quotient_of>;
  case Op::integer_divide: return on_both<whole_division<Op::integer_divide>>;
  case Op::modulo: return on_both<whole_division<Op::modulo>>;
  case Op::power: return on_both<power_of>;
  case Op::logical_and: return connective<Logical::false_>;
  case Op::logical_or: return connective<Logical::true_>;
  case Op::logical_xor: return on_both<exclusive_or>;
  case Op::equal: return on_both<equality<Op::equal>>;
  case Op::not_equal: return on_both<equality<Op::not_equal>>;
  case Op::same: return on_both<equality<Op::same>>;
  case Op::not_same: return on_both<equality<Op::not_same>>;
  case Op::less: return on_both<ordering<Op::less>>;
  case Op::less_equal: return on_both<ordering<Op::less_equal>>;
  case Op::greater: return on_both<ordering<Op::greater>>;
  case Op::greater_equal: return on_both<ordering<Op::greater_equal>>;
  case Op::in: return on_both<is_in>;
  case Op::like: return on_both<is_like>;
  default: return nullptr;
  }
}

Datum compare_size(Term& term, Evaluator& evaluator) {
  Datum made;
  const Datum& aggregate = evaluator.borrow(*term.operands[0]->operands[0], made);
  if (!aggregate.is(Kind::aggregate)) {
    return Logical::unknown;
  }
  const auto order =
      std::ssize(aggregate.aggregate().elements()) <=> term.operands[1]->constant.integer();
  switch (term.op) {
  case Op::equal: return Datum::of_bool(std::is_eq(order));
  case Op::not_equal: return Datum::of_bool(std::is_neq(order));
  case Op::less: return Datum::of_bool(std::is_lt(order));
  case Op::less_equal: return Datum::of_bool(std::is_lteq(order));
  case Op::greater: return Datum::of_bool(std::is_gt(order));
  default: return Datum::of_bool(std::is_gteq(order));
  }
}

Datum test_type(Term& term, Evaluator& evaluator) {
  const std::size_t side = term.operands[0]->is_constant ? 1 : 0;
  Datum made;
  const Datum& subject = evaluator.borrow(*term.operands[side]->operands.at(0), made);
  const std::uint32_t key = evaluator.type_names().key_of(subject);
  if (key < term.answers.size() && term.answers[key].exists()) {
    return term.answers[key];
  }
  std::array<Datum, 2> operands;
  operands[side] = evaluator.type_names().type_of(subject);
  operands[1 - side] = term.operands[1 - side]->constant;
  term.answers.resize(std::max<std::size_t>(term.answers.size(), key + 1));
  return term.answers[key] =
             (term.op == Op::in ? is_in : product_of)(operands[0], operands[1], evaluator);
}

} // namespace expressdb::evaluator
