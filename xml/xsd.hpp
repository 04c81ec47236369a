#pragma once

#include "xml/tree.hpp"

#include <compare>
#include <memory>

namespace expressdb::xml {

/// `type` is a built-in type of XML Schema, such as `dateTime`.
[[nodiscard]] bool is_value_of(std::string_view type, std::string_view text);

/// Whether two texts stand for one value, as `2.50` and `2.5` do for a decimal.
[[nodiscard]] bool same_value(std::string_view type, std::string_view left, std::string_view right);

/// Unordered if either is no value of the type, or if neither comes first, as for `P1M` and `P30D`.
[[nodiscard]] std::partial_ordering compare_values(std::string_view type, std::string_view left,
                                                   std::string_view right);

class XsdValidator {
public:
  /// Throws `InputError` if the text is no XML Schema.
  explicit XsdValidator(const std::string& xsd);

  /// The first errors, each with that code and its line in `file`.
  [[nodiscard]] std::vector<Diagnostic> validate(const Node& root, const std::string& code,
                                                 const std::string& file) const;

private:
  std::shared_ptr<void> compiled_;
};

} // namespace expressdb::xml
