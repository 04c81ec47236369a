#pragma once

#include "standards/ids/matching/ifc_terms.hpp"

namespace expressdb::ids {

/// What is found wrong with one specification.
class Findings {
public:
  explicit Findings(const std::string& file) : file_(file) {}

  void error(std::string_view code, std::uint64_t line, std::string message) {
    all.push_back({Severity::error, std::string(code), std::move(message), {file_, line}});
  }
  void warn(std::string_view code, std::uint64_t line, std::string message) {
    all.push_back({Severity::warning, std::string(code), std::move(message), {file_, line}});
  }
  /// An error with which a check of any model would mean nothing.
  void disqualify(std::string_view code, std::uint64_t line, std::string message) {
    disqualification = disqualification.empty() ? message : disqualification;
    error(code, line, std::move(message));
  }

  std::vector<Diagnostic> all;
  /// The first; empty if there is none.
  std::string disqualification;

private:
  const std::string& file_;
};

/// What can be told without a schema.
void audit_form(const Specification& specification, Findings& findings);
/// Holds the names and values to each of these editions. Only for one that is not disqualified.
void audit_terms(const Specification& specification, std::span<const IfcTerms* const> editions,
                 Findings& findings);

/// Whether the text is a value of that type of XML Schema. True for a type that is not known.
[[nodiscard]] bool is_spelt_as(std::string_view base, std::string_view text);
/// `a whole number`, for a message.
[[nodiscard]] std::string_view words_for_base(std::string_view base);

/// Holds the constraint to the types of which a value has one. `what` names its owner.
void audit_value(const Constraint& value, const Schema& schema, std::span<const Type* const> types,
                 std::string_view what, Findings& findings);

} // namespace expressdb::ids
