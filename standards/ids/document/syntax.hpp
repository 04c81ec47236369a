#pragma once

#include <expressdb/ids/requirements.hpp>

#include <array>
#include <span>

// The words of an .ids file, for reading and writing it.
namespace expressdb::ids {

inline constexpr std::string_view ids_namespace = "http://standards.buildingsmart.org/IDS";

// Each by the enumeration of that name.
inline constexpr std::array<std::string_view, 6> facet_words{
    "entity", "partOf", "classification", "attribute", "property", "material"};
inline constexpr std::array<std::string_view, 3> cardinality_words{"required", "optional",
                                                                   "prohibited"};
inline constexpr std::array<std::string_view, 6> relation_words{
    "",
    "IFCRELAGGREGATES",
    "IFCRELASSIGNSTOGROUP",
    "IFCRELCONTAINEDINSPATIALSTRUCTURE",
    "IFCRELNESTS",
    "IFCRELVOIDSELEMENT IFCRELFILLSELEMENT"};

inline constexpr std::array<std::string_view, 3> version_words{"IFC2X3", "IFC4", "IFC4X3_ADD2"};

template <class Enumeration>
[[nodiscard]] std::string_view word_of(std::span<const std::string_view> words, Enumeration item) {
  return words[static_cast<std::size_t>(item)];
}

struct InfoField {
  std::string_view element;
  std::string Requirements::* text;
};

inline constexpr std::array<InfoField, 8> info_fields{{{"title", &Requirements::title},
                                                       {"copyright", &Requirements::copyright},
                                                       {"version", &Requirements::version},
                                                       {"description", &Requirements::description},
                                                       {"author", &Requirements::author},
                                                       {"date", &Requirements::date},
                                                       {"purpose", &Requirements::purpose},
                                                       {"milestone", &Requirements::milestone}}};

/// An element of a facet that holds a constraint.
struct Parameter {
  FacetKind kind;
  std::string_view element;
  std::optional<Constraint> Facet::* constraint;
  bool is_required = false;
};

/// In their order. `partOf` has an `entity` element with the parameters of that facet.
inline constexpr std::array<Parameter, 10> parameters{
    {{FacetKind::entity, "name", &Facet::entity, true},
     {FacetKind::entity, "predefinedType", &Facet::predefined_type},
     {FacetKind::classification, "value", &Facet::value},
     {FacetKind::classification, "system", &Facet::system, true},
     {FacetKind::attribute, "name", &Facet::name, true},
     {FacetKind::attribute, "value", &Facet::value},
     {FacetKind::property, "propertySet", &Facet::property_set, true},
     {FacetKind::property, "baseName", &Facet::name, true},
     {FacetKind::property, "value", &Facet::value},
     {FacetKind::material, "value", &Facet::value}}};

[[nodiscard]] inline bool has_parameter(FacetKind kind, const Parameter& parameter) {
  return parameter.kind == (kind == FacetKind::part_of ? FacetKind::entity : kind);
}

} // namespace expressdb::ids
