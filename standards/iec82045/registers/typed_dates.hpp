#pragma once

#include <expressdb/iec82045/exchange.hpp>

namespace expressdb::documents {

/// Reads the dates of one register, however they are typed.
class TypedDates {
public:
  TypedDates(DateOrder order, bool counts_days_from_1904)
      : order_(order), counts_days_from_1904_(counts_days_from_1904) {}

  /// A date such as 31/01/2024 shows the order of all that are written like it.
  void learn_from(std::string_view text);
  /// ISO 8601. Throws `InputError`, which begins with `subject`, if it is no date or may be two.
  [[nodiscard]] std::string read(std::string_view text, std::string_view subject,
                                 const Place& place, Diagnostics& warnings) const;

private:
  DateOrder order_;
  bool counts_days_from_1904_;
  /// By separator, the orders that alone make sense of some date, and that date.
  std::map<char, std::map<DateOrder, std::string>> witnesses_;
};

} // namespace expressdb::documents
