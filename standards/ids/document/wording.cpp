#include "standards/ids/document/wording.hpp"

#include "core/text/text.hpp"
#include "standards/ids/document/syntax.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::ids {
namespace {

constexpr std::size_t most_characters = 200;
constexpr std::size_t most_choices = 40;

std::string plain(std::string_view text) {
  return abbreviated(printable(text), most_characters);
}

std::string constraint_words(const Constraint& constraint, std::string (*show)(std::string_view)) {
  std::vector<std::string> parts;
  const auto add_choices = [&](const std::vector<std::string>& texts, const char* start,
                               auto show_one) {
    std::vector<std::string> shown;
    std::ranges::transform(texts, std::back_inserter(shown), show_one);
    if (!shown.empty()) {
      parts.push_back(start + listed(std::move(shown), " or ", most_choices));
    }
  };
  add_choices(constraint.values, "", show);
  add_choices(constraint.patterns, "matching ", in_quotes);
  if (const auto& limit = constraint.lower) {
    parts.push_back((limit->is_inclusive ? "at least " : "more than ") + plain(limit->value));
  }
  if (const auto& limit = constraint.upper) {
    parts.push_back((limit->is_inclusive ? "at most " : "less than ") + plain(limit->value));
  }
  if (constraint.min_length && constraint.min_length == constraint.max_length) {
    parts.push_back(counted(*constraint.min_length, "character"));
  } else {
    if (constraint.min_length) {
      parts.push_back("at least " + counted(*constraint.min_length, "character"));
    }
    if (constraint.max_length) {
      parts.push_back("at most " + counted(*constraint.max_length, "character"));
    }
  }
  return parts.empty() ? "any" : join(parts, " and ");
}

/// Without quotes, and in brackets unless it is one name.
std::string name_words(const std::optional<Constraint>& name) {
  const std::string words = constraint_words(name.value_or(Constraint()), plain);
  return name && name->values.size() == 1 ? words : '(' + words + ')';
}

std::string entity_words(const Facet& facet) {
  const Constraint& entity = facet.entity.value_or(Constraint());
  return (entity.values.empty() ? "entity " : "") + constraint_words(entity, plain) +
         (facet.predefined_type ? " of predefined type " + describe(*facet.predefined_type) : "");
}

std::string subject_words(const Facet& facet) {
  static constexpr std::array<std::string_view, 6> ways{
      "", " by aggregation", " by grouping", " by containment", " by nesting", " by an opening"};
  switch (facet.kind) {
  case FacetKind::entity: return entity_words(facet);
  case FacetKind::part_of:
    return fmt::format("part of {}{}", entity_words(facet), word_of(ways, facet.relation));
  case FacetKind::classification:
    return "classification" + (facet.system ? " in " + name_words(facet.system) : "");
  case FacetKind::attribute: return "attribute " + name_words(facet.name);
  case FacetKind::property:
    return fmt::format("property {}.{}{}", name_words(facet.property_set), name_words(facet.name),
                       facet.data_type.empty() ? "" : " as " + plain(facet.data_type));
  case FacetKind::material: break;
  }
  return "material";
}

} // namespace

std::string in_quotes(std::string_view text) {
  return '\'' + plain(text) + '\'';
}

std::string listed(std::vector<std::string> texts, std::string_view separator, std::size_t most) {
  const std::size_t more = texts.size() - std::min(most, texts.size());
  texts.resize(texts.size() - more);
  return join(texts, separator) + (more == 0 ? "" : fmt::format(" (and {} more)", more));
}

std::string describe(const Constraint& constraint) {
  return constraint_words(constraint, in_quotes);
}

std::string describe(const Facet& facet) {
  std::string words = subject_words(facet) + (facet.value ? ": " + describe(*facet.value) : "");
  switch (facet.cardinality) {
  case Cardinality::required: break;
  case Cardinality::optional: return words + ", if there is any";
  case Cardinality::prohibited: return (facet.kind <= FacetKind::part_of ? "not " : "no ") + words;
  }
  return words;
}

std::string describe(const std::vector<Facet>& applicability) {
  const auto entity = std::ranges::find(applicability, FacetKind::entity, &Facet::kind);
  std::vector<std::string> parts{entity == applicability.end() ? "anything" : describe(*entity)};
  for (const Facet& facet : applicability) {
    if (facet.kind != FacetKind::entity) {
      parts.push_back((facet.kind == FacetKind::part_of ? "" : "with ") + describe(facet));
    }
  }
  return listed(std::move(parts), ", ");
}

} // namespace expressdb::ids
