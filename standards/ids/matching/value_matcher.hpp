#pragma once

#include "xml/pattern/pattern.hpp"

#include <expressdb/ids/requirements.hpp>

#include <compare>

namespace expressdb::ids {

// As XML Schema spells them, and finite.
[[nodiscard]] std::optional<double> real_spelt(std::string_view text);
[[nodiscard]] std::optional<std::int64_t> integer_spelt(std::string_view text);
[[nodiscard]] std::optional<bool> boolean_spelt(std::string_view text);

/// Whether the type of XML Schema is a date, a time or a duration.
[[nodiscard]] bool is_temporal(std::string_view base);
/// As values of a temporal base, and otherwise as numbers. Unordered if either is none.
[[nodiscard]] std::partial_ordering compare_spelt(std::string_view base, std::string_view left,
                                                  std::string_view right);

/// A constraint made ready for many values. It must outlast this.
class ValueMatcher {
public:
  /// With no constraint, anything matches. Throws `InputError` for a pattern that is none.
  explicit ValueMatcher(const std::optional<Constraint>& constraint);

  [[nodiscard]] bool matches_text(std::string_view text);
  [[nodiscard]] bool matches_boolean(bool truth);
  /// Equality has the tolerance of IDS, and limits have none.
  [[nodiscard]] bool matches_real(double number) const;
  [[nodiscard]] bool matches_integer(std::int64_t number) const;

  [[nodiscard]] bool is_given() const { return constraint_ != nullptr; }

private:
  [[nodiscard]] bool fits_form(std::string_view text);
  [[nodiscard]] bool is_within(std::partial_ordering to_lower,
                               std::partial_ordering to_upper) const;
  [[nodiscard]] bool allows_number(double number) const;

  const Constraint* constraint_;
  std::vector<xml::Pattern> patterns_;
  // The values, sorted, as far as they can be read as each.
  std::vector<std::string_view> texts_;
  std::vector<double> reals_;
  std::vector<std::int64_t> integers_;
  double lower_ = 0;
  double upper_ = 0;
};

} // namespace expressdb::ids
