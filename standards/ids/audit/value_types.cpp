// Whether a value of an IFC type can ever meet a constraint.
#include "standards/ids/audit/auditor.hpp"
#include "standards/ids/document/wording.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::ids {
namespace {

/// What the values of one type are to IDS.
struct Domain {
  /// Of XML Schema. Empty for objects and selects, which no value matches.
  std::string_view base{};
  const std::vector<std::string>* items = nullptr;
  bool is_list = false;

  [[nodiscard]] bool is_number() const { return base == "double" || base == "integer"; }
};

Domain domain_of(const Schema& schema, const Type* type) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 4> by_name{
      {{"IfcDate", "date"},
       {"IfcDateTime", "dateTime"},
       {"IfcTime", "time"},
       {"IfcDuration", "duration"}}};
  Domain domain;
  // A type may be an aggregate of itself.
  for (std::size_t step = 0; step < schema.types.size(); ++step) {
    if (type->is_aggregate()) {
      domain.is_list = true;
      type = &schema.types[type->target];
    } else if (type->kind == TypeKind::defined) {
      const DefinedType& defined = schema.defined_types[type->target];
      for (const auto& [name, base] : by_name) {
        if (equal_ignoring_case(name, defined.name)) {
          domain.base = base;
          return domain;
        }
      }
      type = &schema.types[defined.underlying];
    } else {
      break;
    }
  }
  switch (type->kind) {
  case TypeKind::integer: domain.base = "integer"; break;
  case TypeKind::real:
  case TypeKind::number: domain.base = "double"; break;
  case TypeKind::boolean: domain.base = "boolean"; break;
  case TypeKind::enumeration:
    domain.items = &schema.defined_types[type->target].items;
    [[fallthrough]];
  case TypeKind::logical:
  case TypeKind::string: domain.base = "string"; break;
  default: break;
  }
  return domain;
}

bool lists(const Domain& domain, const std::string& value) {
  return domain.items == nullptr || std::ranges::any_of(*domain.items, [&](const auto& item) {
           return to_upper(item) == value;
         });
}

} // namespace

void audit_value(const Constraint& value, const Schema& schema, std::span<const Type* const> types,
                 std::string_view what, Findings& findings) {
  std::vector<Domain> domains;
  for (const Type* type : types) {
    if (const Domain domain = domain_of(schema, type); !domain.base.empty()) {
      domains.push_back(domain);
    }
  }
  if (domains.empty()) {
    findings.error(
        "ids-value", value.line,
        fmt::format("{} holds no text, number or boolean, so no value matches it", what));
    return;
  }
  if (std::ranges::all_of(domains, &Domain::is_list)) {
    findings.warn("ids-value", value.line,
                  fmt::format("{} is a list, so no value matches it", what));
  }
  if ((!value.patterns.empty() || value.min_length || value.max_length) &&
      std::ranges::all_of(domains, &Domain::is_number)) {
    findings.error("ids-value", value.line,
                   fmt::format("{} is a number, which no pattern or length matches", what));
  }
  if (!value.patterns.empty() && value.base != "boolean" &&
      std::ranges::all_of(domains, [](const Domain& each) { return each.base == "boolean"; })) {
    findings.error("ids-value", value.line,
                   fmt::format("a pattern for {} needs the base xs:boolean", what));
  }
  for (const std::string& text : value.values) {
    if (std::ranges::none_of(domains,
                             [&](const Domain& each) { return is_spelt_as(each.base, text); })) {
      findings.error("ids-value", value.line,
                     fmt::format("{} never matches {}, which is {}", in_quotes(text), what,
                                 words_for_base(domains.front().base)));
    } else if (std::ranges::none_of(domains,
                                    [&](const Domain& each) { return lists(each, text); })) {
      findings.warn("ids-value", value.line,
                    fmt::format("{} matches no valid {}, which is one of {}", in_quotes(text), what,
                                listed(*domains.front().items, ", ")));
    }
  }
}

} // namespace expressdb::ids
