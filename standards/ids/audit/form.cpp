// What is wrong with a specification whatever the edition of IFC.
#include "standards/ids/audit/auditor.hpp"
#include "standards/ids/document/syntax.hpp"
#include "standards/ids/document/wording.hpp"
#include "xml/xsd.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::ids {
namespace {

using BaseWords = std::pair<std::string_view, std::string_view>;

constexpr std::array<BaseWords, 17> known_bases{{{"string", "text"},
                                                 {"normalizedString", "text"},
                                                 {"token", "text"},
                                                 {"anyURI", "a URI"},
                                                 {"boolean", "true or false, in lower case"},
                                                 {"integer", "a whole number"},
                                                 {"int", "a whole number"},
                                                 {"long", "a whole number"},
                                                 {"nonNegativeInteger", "a whole number from 0"},
                                                 {"positiveInteger", "a whole number from 1"},
                                                 {"double", "a number such as 1.5, with no unit"},
                                                 {"float", "a number such as 1.5, with no unit"},
                                                 {"decimal", "a number such as 1.5, with no unit"},
                                                 {"date", "a date such as 2025-03-17"},
                                                 {"dateTime", "a time such as 2025-03-17T09:30:00"},
                                                 {"time", "a time such as 09:30:00"},
                                                 {"duration", "a duration such as P1DT2H"}}};

void audit_patterns(const Constraint& constraint, Findings& findings) {
  for (const std::string& text : constraint.patterns) {
    try {
      const xml::Pattern pattern(text);
      for (const std::string& habit : pattern.foreign_habits()) {
        findings.error("ids-pattern", constraint.line,
                       fmt::format("the pattern {} {}", in_quotes(text), habit));
      }
    } catch (const InputError& error) {
      findings.disqualify("ids-pattern", constraint.line, error.diagnostics().front().message);
    }
  }
}

void audit_limits(const Constraint& constraint, Findings& findings) {
  const std::string base = is_temporal(constraint.base) ? constraint.base : "double";
  for (const std::optional<Limit>& limit : {constraint.lower, constraint.upper}) {
    if (limit && !is_spelt_as(base, limit->value)) {
      findings.disqualify(
          "ids-value", constraint.line,
          fmt::format("the limit {} is not {}", in_quotes(limit->value), words_for_base(base)));
    }
  }
  bool is_empty = constraint.min_length.value_or(0) > constraint.max_length.value_or(UINT64_MAX);
  if (constraint.lower && constraint.upper) {
    const auto order = compare_spelt(base, constraint.lower->value, constraint.upper->value);
    is_empty |= constraint.lower->is_inclusive && constraint.upper->is_inclusive
                    ? std::is_gt(order)
                    : std::is_gteq(order);
  }
  if (is_empty) {
    findings.disqualify("ids-value", constraint.line, "no value is " + describe(constraint));
  }
}

void audit_constraint(const std::optional<Constraint>& given, Findings& findings) {
  const Constraint& constraint = *given;
  const auto complain = [&](std::string message) {
    findings.error("ids-value", constraint.line, std::move(message));
  };
  if (!constraint.base.empty() && words_for_base(constraint.base).empty()) {
    complain(fmt::format("{} is no base that IDS uses", in_quotes(constraint.base)));
  }
  if (describe(constraint) == describe(Constraint())) {
    complain("the restriction restricts nothing");
  }
  if (std::ranges::count(constraint.values, "") + std::ranges::count(constraint.patterns, "") > 0) {
    complain("an empty text never matches, as IDS takes it for no value");
  }
  for (const std::string& value : constraint.values) {
    if (!is_spelt_as(constraint.base, value)) {
      complain(fmt::format("{} is not {}", in_quotes(value), words_for_base(constraint.base)));
    } else if (trim(value) != value) {
      findings.warn("ids-value", constraint.line,
                    fmt::format("the white space around {} must match too", in_quotes(value)));
    }
  }
  audit_patterns(constraint, findings);
  audit_limits(constraint, findings);
  if (findings.disqualification.empty() && !constraint.values.empty()) {
    ValueMatcher matcher(given);
    if (std::ranges::none_of(constraint.values,
                             std::bind_front(&ValueMatcher::matches_text, std::ref(matcher)))) {
      complain("no value is " + describe(constraint));
    }
  }
}

void audit_letter_case(const Constraint& entity, Findings& findings) {
  const auto is_upper = [](const std::string& name) { return name == to_upper(name); };
  const auto report =
      std::ranges::any_of(entity.values, is_upper) ? &Findings::error : &Findings::disqualify;
  for (const std::string& name : entity.values) {
    if (!is_upper(name)) {
      (findings.*report)("ids-name", entity.line,
                         fmt::format("an entity is named in upper case: write {} for {}",
                                     in_quotes(to_upper(name)), in_quotes(name)));
    }
  }
}

/// What the authors of IDS tools have agreed not to write. Empty if the facet keeps to it.
std::string_view broken_agreement(const Facet& facet) {
  const bool is_optional = facet.cardinality == Cardinality::optional;
  if (facet.kind == FacetKind::part_of && is_optional) {
    return "partOf cannot be optional";
  }
  if (facet.kind != FacetKind::property) {
    return is_optional && !facet.value && facet.kind != FacetKind::classification
               ? "an optional facet needs a value, or it asks for nothing"
               : "";
  }
  if (facet.cardinality == Cardinality::prohibited) {
    return facet.data_type.empty() || facet.value
               ? ""
               : "a prohibited property with no value may not have a dataType";
  }
  return facet.data_type.empty() && (is_optional || facet.value)
             ? "a property that is optional or has a value needs a dataType"
             : "";
}

} // namespace

std::string_view words_for_base(std::string_view base) {
  const auto* found = std::ranges::find(known_bases, base, &BaseWords::first);
  return found == known_bases.end() ? "" : found->second;
}

bool is_spelt_as(std::string_view base, std::string_view text) {
  if (base == "double" || base == "float" || base == "decimal") {
    return real_spelt(text).has_value();
  }
  if (base == "boolean") {
    return boolean_spelt(text).has_value();
  }
  const std::string_view words = words_for_base(base);
  return words.empty() || words == "text" || xml::is_value_of(base, trim(text));
}

void audit_form(const Specification& specification, Findings& findings) {
  const std::uint64_t line = specification.line;
  const bool has_requirements = !specification.requirements.empty();
  if (specification.applicability.empty()) {
    findings.disqualify("ids-specification", line, "the applicability has no facet");
  }
  if (specification.cardinality == Cardinality::prohibited && has_requirements) {
    findings.disqualify("ids-specification", line,
                        "a prohibited specification may not have requirements");
  }
  if (specification.cardinality == Cardinality::optional && !has_requirements) {
    findings.error("ids-specification", line,
                   "an optional specification with no requirements asks for nothing");
  }
  for (const auto* facets : {&specification.applicability, &specification.requirements}) {
    for (const Facet& facet : *facets) {
      for (const Parameter& parameter : parameters) {
        if (has_parameter(facet.kind, parameter) && facet.*parameter.constraint) {
          audit_constraint(facet.*parameter.constraint, findings);
        }
      }
      if (facet.entity) {
        audit_letter_case(*facet.entity, findings);
      }
      if (const std::string_view broken = broken_agreement(facet); !broken.empty()) {
        findings.error("ids-agreement", facet.line, std::string(broken));
      }
    }
  }
}

} // namespace expressdb::ids
