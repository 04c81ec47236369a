#include "core/text/text.hpp"
#include "runtime/evaluator/comparison.hpp"
#include "runtime/evaluator/evaluator.hpp"
#include "runtime/evaluator/strings.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace expressdb::evaluator {
namespace {

constexpr const char* outside_domain = "a function has no result for its argument";

Datum argument(Term& term, std::size_t index, Evaluator& evaluator) {
  if (index >= term.operands.size()) {
    throw Failure("the schema is defective: a built-in function lacks an argument");
  }
  return term.operand(index, evaluator);
}

Datum real_function(Term& term, Evaluator& evaluator) {
  const Datum number = argument(term, 0, evaluator);
  if (!number.is_number()) {
    return {};
  }
  double result = number.real();
  switch (static_cast<Builtin>(term.id)) {
  case Builtin::acos: result = std::acos(result); break;
  case Builtin::asin: result = std::asin(result); break;
  case Builtin::cos: result = std::cos(result); break;
  case Builtin::exp: result = std::exp(result); break;
  case Builtin::log: result = std::log(result); break;
  case Builtin::log2: result = std::log2(result); break;
  case Builtin::log10: result = std::log10(result); break;
  case Builtin::sin: result = std::sin(result); break;
  case Builtin::tan: result = std::tan(result); break;
  default: result = std::sqrt(result); break;
  }
  return std::isfinite(result) ? Datum::of_real(result) : evaluator.error(outside_domain);
}

Datum builtin_abs(Term& term, Evaluator& evaluator) {
  const Datum number = argument(term, 0, evaluator);
  if (number.is(Kind::integer)) {
    return number.integer() == INT64_MIN ? evaluator.error(outside_domain)
                                         : Datum::of_integer(std::abs(number.integer()));
  }
  return number.is(Kind::real) ? Datum::of_real(std::fabs(number.real())) : Datum();
}

Datum builtin_atan(Term& term, Evaluator& evaluator) {
  const Datum rise = argument(term, 0, evaluator);
  const Datum run = argument(term, 1, evaluator);
  if (!rise.is_number() || !run.is_number()) {
    return {};
  }
  if (run.real() != 0) {
    return Datum::of_real(std::atan(rise.real() / run.real()));
  }
  return rise.real() == 0 ? evaluator.error(outside_domain)
                          : Datum::of_real(std::copysign(std::numbers::pi / 2, rise.real()));
}

Datum builtin_length(Term& term, Evaluator& evaluator) {
  const Datum text = argument(term, 0, evaluator);
  return text.has_characters() ? Datum::of_size(count_characters(text.text())) : Datum();
}

Datum builtin_exists(Term& term, Evaluator& evaluator) {
  return Datum::of_bool(argument(term, 0, evaluator).exists());
}

Datum builtin_format(Term& term, Evaluator& evaluator) {
  const Datum number = argument(term, 0, evaluator);
  const Datum format = argument(term, 1, evaluator);
  if (!number.is_number() || !format.is(Kind::string)) {
    return {};
  }
  std::optional<std::string> text = format_number(number, format.text());
  return text ? Datum::owning(Kind::string, std::move(*text)) : evaluator.error(outside_domain);
}

template <Builtin Function>
Datum extent_function(Term& term, Evaluator& evaluator) {
  constexpr bool gives_bound = Function == Builtin::lobound || Function == Builtin::hibound;
  Datum value = argument(term, 0, evaluator);
  if (gives_bound && term.operands[0]->type != no_id) {
    const Type& declared = *evaluator.reader().typing(term.operands[0]->type).resolved;
    if (declared.lower.value || declared.lower.expression.root != no_id) {
      evaluator.conform(value, term.operands[0]->type, Fit::bounds);
    }
  }
  if (!value.is(Kind::aggregate)) {
    return {};
  }
  const Aggregate& aggregate = value.aggregate();
  if (gives_bound && aggregate.kind != TypeKind::array) {
    const auto bound = Function == Builtin::lobound ? aggregate.lower.value_or(0) : aggregate.upper;
    return bound ? Datum::of_integer(*bound) : Datum();
  }
  switch (Function) {
  case Builtin::size_of: return Datum::of_size(aggregate.size());
  case Builtin::lobound:
  case Builtin::loindex: return Datum::of_integer(aggregate.first_index());
  default:
    return Datum::of_size(static_cast<std::size_t>(aggregate.first_index()) + aggregate.size() - 1);
  }
}

Datum builtin_nvl(Term& term, Evaluator& evaluator) {
  Datum value = argument(term, 0, evaluator);
  return value.exists() ? std::move(value) : argument(term, 1, evaluator);
}

Datum builtin_odd(Term& term, Evaluator& evaluator) {
  const std::optional<std::int64_t> number = argument(term, 0, evaluator).whole();
  return number ? Datum::of_bool(*number % 2 != 0) : Logical::unknown;
}

Datum builtin_rolesof(Term& term, Evaluator& evaluator) {
  const Datum entity = argument(term, 0, evaluator);
  if (entity.is(Kind::instance) && entity.id() <= max_instance_id) {
    return evaluator.type_names().roles_of(entity.id());
  }
  return entity.exists() ? Datum::of_aggregate(TypeKind::set) : Datum();
}

Datum builtin_typeof(Term& term, Evaluator& evaluator) {
  return evaluator.type_names().type_of(argument(term, 0, evaluator));
}

Datum builtin_usedin(Term& term, Evaluator& evaluator) {
  const Datum entity = argument(term, 0, evaluator);
  const Datum name = argument(term, 1, evaluator);
  if (!entity.exists() || !name.is(Kind::string)) {
    return {};
  }
  const std::optional<Role> role = evaluator.type_names().role_named(name.text());
  return role ? evaluator.used_in(entity, *role) : Datum::of_aggregate(TypeKind::bag);
}

Datum builtin_value(Term& term, Evaluator& evaluator) {
  const Datum text = argument(term, 0, evaluator);
  return text.is(Kind::string) ? number_in(text.text()) : Datum();
}

Logical any_value_equal(std::span<const Datum> elements, const Datum& value, Evaluator& evaluator) {
  evaluator.spend_on_elements(elements.size());
  Logical result = Logical::false_;
  for (std::size_t at = 0; at < elements.size() && result != Logical::true_; ++at) {
    result = std::max(result, value_equal(elements[at], value, evaluator));
  }
  return result;
}

Datum builtin_value_in(Term& term, Evaluator& evaluator) {
  const Datum aggregate = argument(term, 0, evaluator);
  const Datum value = argument(term, 1, evaluator);
  return aggregate.is(Kind::aggregate) && value.exists()
             ? any_value_equal(aggregate.aggregate().elements(), value, evaluator)
             : Logical::unknown;
}

Datum builtin_value_unique(Term& term, Evaluator& evaluator) {
  const Datum value = argument(term, 0, evaluator);
  if (!value.is(Kind::aggregate)) {
    return Logical::unknown;
  }
  const std::span<const Datum> elements = value.aggregate().elements();
  Logical repeats = Logical::false_;
  for (std::size_t at = 0; at < elements.size() && repeats != Logical::true_; ++at) {
    const Datum& element = elements[at];
    if (!element.exists()) {
      repeats = Logical::unknown;
    } else if (element.is_entity() || element.is(Kind::aggregate)) {
      repeats = std::max(repeats, any_value_equal(elements.first(at), element, evaluator));
    } else if (value.aggregate().find(element) != at) {
      repeats = Logical::true_;
    }
  }
  return negated(repeats);
}

} // namespace

Datum used_in_role(Term& term, Evaluator& evaluator) {
  return evaluator.used_in(term.operand(0, evaluator), *term.role);
}

Action builtin_action(Builtin builtin) {
  switch (builtin) {
  case Builtin::abs: return builtin_abs;
  case Builtin::atan: return builtin_atan;
  case Builtin::blength:
  case Builtin::length: return builtin_length;
  case Builtin::exists: return builtin_exists;
  case Builtin::format: return builtin_format;
  case Builtin::hibound: return extent_function<Builtin::hibound>;
  case Builtin::hiindex: return extent_function<Builtin::hiindex>;
  case Builtin::lobound: return extent_function<Builtin::lobound>;
  case Builtin::loindex: return extent_function<Builtin::loindex>;
  case Builtin::size_of: return extent_function<Builtin::size_of>;
  case Builtin::nvl: return builtin_nvl;
  case Builtin::odd: return builtin_odd;
  case Builtin::rolesof: return builtin_rolesof;
  case Builtin::type_of: return builtin_typeof;
  case Builtin::usedin: return builtin_usedin;
  case Builtin::value: return builtin_value;
  case Builtin::value_in: return builtin_value_in;
  case Builtin::value_unique: return builtin_value_unique;
  case Builtin::insert:
  case Builtin::remove: return nullptr;
  default: return real_function;
  }
}

} // namespace expressdb::evaluator
