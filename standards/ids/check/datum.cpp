#include "standards/ids/check/datum.hpp"

#include "standards/ids/document/wording.hpp"
#include "standards/ifc/units.hpp"

#include <fmt/core.h>

namespace expressdb::ids {
namespace {

bool is_converted(const Datum& datum) {
  return datum.unit != nullptr && (datum.unit->scale.value_or(1) != 1 || datum.unit->offset != 0);
}

double real_in_si(const Datum& datum) {
  const double number = datum.value.as_real();
  if (!is_converted(datum)) {
    return number;
  }
  // Limits have no tolerance, and 3 ft must not come out a little over 0.9144 m.
  const double converted = ifc::number_in_si(number, *datum.unit);
  return real_spelt(fmt::format("{:.15g}", converted)).value_or(converted);
}

} // namespace

bool Datum::is_empty() const {
  switch (value.untyped().kind()) {
  case ValueKind::unset:
  case ValueKind::derived: return true;
  case ValueKind::string: return value.as_string().empty();
  case ValueKind::logical: return value.as_logical() == Logical::unknown;
  case ValueKind::list: return value.as_list().empty();
  default: return false;
  }
}

bool Datum::meets(ValueMatcher& matcher) const {
  if (!matcher.is_given()) {
    return true;
  }
  const bool may_be_integer =
      kind != TypeKind::real && kind != TypeKind::number && !is_converted(*this);
  switch (value.untyped().kind()) {
  case ValueKind::string: return matcher.matches_text(value.as_string());
  case ValueKind::enumeration: return matcher.matches_text(value.as_enumeration());
  case ValueKind::logical: return matcher.matches_boolean(value.as_logical() == Logical::true_);
  case ValueKind::integer:
    return may_be_integer ? matcher.matches_integer(value.as_integer())
                          : matcher.matches_real(real_in_si(*this));
  case ValueKind::real: return matcher.matches_real(real_in_si(*this));
  default: return false;
  }
}

std::string Datum::words() const {
  switch (value.untyped().kind()) {
  case ValueKind::unset: return "no value";
  case ValueKind::derived: return "a derived value";
  case ValueKind::string: return is_empty() ? "an empty text" : in_quotes(value.as_string());
  case ValueKind::enumeration: return in_quotes(value.as_enumeration());
  case ValueKind::logical: return is_empty() ? "UNKNOWN" : value.as_boolean() ? "true" : "false";
  case ValueKind::list: return is_empty() ? "an empty list" : "a list";
  case ValueKind::reference: return "an object";
  case ValueKind::integer:
  case ValueKind::real: break;
  default: return in_quotes(to_string(value));
  }
  std::string own = value.untyped().kind() == ValueKind::integer
                        ? std::to_string(value.as_integer())
                        : fmt::format("{}", value.as_real());
  own += unit == nullptr || unit->symbol.empty() ? "" : ' ' + printable(unit->symbol);
  return is_converted(*this) ? fmt::format("{} {} ({})", real_in_si(*this), unit->si_symbol, own)
                             : own;
}

} // namespace expressdb::ids
