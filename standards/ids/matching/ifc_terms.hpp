#pragma once

#include "standards/ids/matching/value_matcher.hpp"
#include "standards/ifc/vocabulary.hpp"

namespace expressdb::ids {

/// A name that an entity facet may give.
struct EntityName {
  /// In upper case.
  std::string name;
  EntityId entity = no_id;
  /// For a name of IFC4 that IFC2X3 expresses by an occurrence with a type object of this entity.
  EntityId type_object = no_id;
};

/// What the words of IDS mean in one edition of IFC.
class IfcTerms {
public:
  /// The schema must outlast this.
  explicit IfcTerms(const Schema& schema);

  [[nodiscard]] const Schema& schema() const { return names_.schema; }
  [[nodiscard]] const std::vector<EntityName>& entity_names() const { return entity_names_; }
  /// Null if there is none.
  [[nodiscard]] const EntityName* find(std::string_view upper_case) const;
  [[nodiscard]] std::vector<const EntityName*> entities_matching(ValueMatcher& name) const;
  /// Of every kind, with the redeclared ones.
  [[nodiscard]] std::vector<AttributeId> attributes_matching(ValueMatcher& name) const;

  [[nodiscard]] std::vector<ifc::Link> links_of(Relation relation) const;
  /// Whether the schema lets an instance be a part, or have a classification, a property or a
  /// material, as the facet asks. True for the other kinds.
  [[nodiscard]] bool can_have(EntityId entity, const Facet& facet) const;
  [[nodiscard]] bool can_be_whole(EntityId entity, Relation relation) const;

  /// By entity: whether all facets could hold for an instance, as far as the schema tells.
  [[nodiscard]] std::vector<bool> candidates(const std::vector<Facet>& applicability) const;

  /// IFCWALL for `Pset_WallCommon` and `Qto_WallBaseQuantities`; null if the name does not tell.
  [[nodiscard]] const EntityName* owner_of_standard_set(std::string_view set) const;

private:
  [[nodiscard]] bool admits(const ifc::Field& field, EntityId entity) const;

  ifc::Vocabulary names_;
  /// Sorted by name.
  std::vector<EntityName> entity_names_;
};

} // namespace expressdb::ids
