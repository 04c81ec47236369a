#include "standards/ids/matching/value_matcher.hpp"

#include "core/text/numbers.hpp"
#include "core/text/text.hpp"
#include "xml/xsd.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <cfloat>
#include <cmath>

namespace expressdb::ids {
namespace {

std::string_view without_plus(std::string_view text) {
  text = trim(text);
  return text.substr(text.starts_with('+') && !text.starts_with("+-") ? 1 : 0);
}

bool is_close(double found, double wanted) {
  constexpr double tolerance = 1e-6;
  // The bounds themselves count as equal, however their decimal digits were rounded.
  const double rounding = 4 * DBL_EPSILON * (std::abs(wanted) + tolerance);
  return std::abs(found - wanted) <= std::abs(wanted) * tolerance + tolerance + rounding;
}

} // namespace

std::optional<double> real_spelt(std::string_view text) {
  text = without_plus(text);
  double number = 0;
  const auto [end, error] = fast_float::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size() && std::isfinite(number)
             ? std::optional(number)
             : std::nullopt;
}

std::optional<std::int64_t> integer_spelt(std::string_view text) {
  return parse_number<std::int64_t>(without_plus(text));
}

std::optional<bool> boolean_spelt(std::string_view text) {
  const bool is_true = text == "true" || text == "1";
  return is_true || text == "false" || text == "0" ? std::optional(is_true) : std::nullopt;
}

bool is_temporal(std::string_view base) {
  return base == "date" || base == "dateTime" || base == "time" || base == "duration";
}

std::partial_ordering compare_spelt(std::string_view base, std::string_view left,
                                    std::string_view right) {
  return is_temporal(base) ? xml::compare_values(base, left, right)
                           : real_spelt(left).value_or(NAN) <=> real_spelt(right).value_or(NAN);
}

ValueMatcher::ValueMatcher(const std::optional<Constraint>& constraint)
    : constraint_(constraint ? &*constraint : nullptr) {
  if (!constraint) {
    return;
  }
  for (const std::string& pattern : constraint->patterns) {
    patterns_.emplace_back(pattern);
  }
  for (const std::string& value : constraint->values) {
    texts_.emplace_back(value);
    if (const std::optional<double> real = real_spelt(value)) {
      reals_.push_back(*real);
    }
    if (const std::optional<std::int64_t> integer = integer_spelt(value)) {
      integers_.push_back(*integer);
    }
  }
  std::ranges::sort(texts_);
  std::ranges::sort(reals_);
  std::ranges::sort(integers_);
  lower_ = constraint->lower ? real_spelt(constraint->lower->value).value_or(NAN) : NAN;
  upper_ = constraint->upper ? real_spelt(constraint->upper->value).value_or(NAN) : NAN;
}

bool ValueMatcher::is_within(std::partial_ordering to_lower, std::partial_ordering to_upper) const {
  const auto& lower = constraint_->lower;
  const auto& upper = constraint_->upper;
  return (!lower || (lower->is_inclusive ? std::is_gteq(to_lower) : std::is_gt(to_lower))) &&
         (!upper || (upper->is_inclusive ? std::is_lteq(to_upper) : std::is_lt(to_upper)));
}

bool ValueMatcher::fits_form(std::string_view text) {
  const Constraint& wanted = *constraint_;
  if (wanted.min_length || wanted.max_length) {
    const std::size_t length = count_characters(text);
    if (length < wanted.min_length.value_or(0) || length > wanted.max_length.value_or(SIZE_MAX)) {
      return false;
    }
  }
  const auto order = [&](const std::optional<Limit>& limit) {
    return limit ? compare_spelt(wanted.base, text, limit->value)
                 : std::partial_ordering::unordered;
  };
  return is_within(order(wanted.lower), order(wanted.upper)) &&
         (patterns_.empty() ||
          std::ranges::any_of(patterns_, [&](xml::Pattern& each) { return each.matches(text); }));
}

bool ValueMatcher::matches_text(std::string_view text) {
  if (constraint_ == nullptr) {
    return true;
  }
  const bool is_listed = texts_.size() == 1
                             ? texts_.front() == text
                             : texts_.empty() || std::ranges::binary_search(texts_, text);
  return is_listed && fits_form(text);
}

bool ValueMatcher::matches_boolean(bool truth) {
  const auto is_meant = [&](std::string_view text) { return boolean_spelt(text) == truth; };
  return constraint_ == nullptr || ((texts_.empty() || std::ranges::any_of(texts_, is_meant)) &&
                                    (patterns_.empty() || constraint_->base == "boolean") &&
                                    fits_form(truth ? "true" : "false"));
}

bool ValueMatcher::allows_number(double number) const {
  return patterns_.empty() && !constraint_->min_length && !constraint_->max_length &&
         is_within(number <=> lower_, number <=> upper_);
}

bool ValueMatcher::matches_real(double number) const {
  const auto above = std::ranges::lower_bound(reals_, number);
  const bool is_listed = texts_.empty() || (above != reals_.end() && is_close(number, *above)) ||
                         (above != reals_.begin() && is_close(number, above[-1]));
  return constraint_ == nullptr || (is_listed && allows_number(number));
}

bool ValueMatcher::matches_integer(std::int64_t number) const {
  return constraint_ == nullptr ||
         ((texts_.empty() || std::ranges::binary_search(integers_, number)) &&
          allows_number(static_cast<double>(number)));
}

} // namespace expressdb::ids
