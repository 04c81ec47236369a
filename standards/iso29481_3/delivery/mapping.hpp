#pragma once

#include "standards/ids/matching/ifc_terms.hpp"

namespace expressdb::idm {

/// What the name of a corresponding external element stands for in IFC.
struct Mapping {
  /// Null for a property set whose name does not tell.
  const ids::EntityName* entity = nullptr;
  /// An attribute or a property. Nothing if the entity itself is meant.
  std::optional<ids::Facet> facet{};
  /// Why it cannot be checked; empty if it can.
  std::string obstacle{};
};

[[nodiscard]] Mapping mapping_of(std::string_view name, const ids::IfcTerms& terms);

/// Takes the entities and their subtypes, which IDS would not count by itself.
[[nodiscard]] ids::Facet facet_for_entities(const std::vector<const ids::EntityName*>& entities,
                                            const ids::IfcTerms& terms);

/// `IFC4X3_ADD2` for `IFC 4.3`; empty for a basis that is not IFC.
[[nodiscard]] std::string ifc_version_of(std::string_view basis);

} // namespace expressdb::idm
