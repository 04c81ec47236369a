#include "standards/ifc/editing/ties.hpp"

#include "runtime/edit/references.hpp"
#include "standards/ifc/editing/placement.hpp"
#include "standards/ifc/editing/unit_conversion.hpp"

#include <expressdb/ifc/global_id.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::ifc {
namespace {

using detail::Tie;

struct NamedTie {
  std::string_view entity;
  std::string_view attribute;
  Tie tie = Tie::describes;
};

constexpr auto named_ties = std::to_array<NamedTie>({
    {"IfcRelAggregates", "RelatingObject", Tie::contains},
    {"IfcRelNests", "RelatingObject", Tie::contains},
    {"IfcRelContainedInSpatialStructure", "RelatingStructure", Tie::contains},
    {"IfcRelVoidsElement", "RelatingBuildingElement", Tie::contains},
    {"IfcRelProjectsElement", "RelatingElement", Tie::contains},
    {"IfcRelAdheresToElement", "RelatingElement", Tie::contains},
    {"IfcRelConnectsPortToElement", "RelatedElement", Tie::contains},
    {"IfcRelAggregates", "RelatedObjects"},
    {"IfcRelNests", "RelatedObjects"},
    {"IfcRelContainedInSpatialStructure", "RelatedElements"},
    {"IfcRelDeclares", "RelatedDefinitions"},
    {"IfcRelDefinesByProperties", "RelatedObjects"},
    {"IfcRelDefinesByType", "RelatedObjects"},
    {"IfcRelDefinesByTemplate", "RelatedPropertySets"},
    {"IfcRelAssociates", "RelatedObjects"},
    {"IfcRelAssignsToGroup", "RelatedObjects"},
    {"IfcStyledItem", "Item"},
    {"IfcPresentationLayerAssignment", "AssignedItems"},
    {"IfcIndexedColourMap", "MappedTo"},
    {"IfcIndexedTextureMap", "MappedTo"},
    {"IfcTextureMap", "MappedTo"},
    {"IfcShapeAspect", "PartOfProductDefinitionShape"},
    {"IfcMaterialDefinitionRepresentation", "RepresentedMaterial"},
    {"IfcMaterialProperties", "Material"},
    {"IfcMaterialClassificationRelationship", "ClassifiedMaterial"},
    {"IfcProfileProperties", "ProfileDefinition"},
    {"IfcExternalReferenceRelationship", "RelatedResourceObjects"},
    {"IfcCoordinateOperation", "SourceCRS"},
});

bool is_kind(const Instance& instance, std::string_view entity) {
  return instance.shape().is_a(instance.model().schema()->find_entity(entity));
}

/// Unset if it has no such attribute.
Value value_if_any(const Instance& instance, std::string_view attribute) {
  const AttributeId found = instance.find_attribute(attribute);
  return found == no_id ? Value() : instance.get(found);
}

std::vector<Instance> targets_in(const Instance& instance, std::string_view attribute) {
  std::vector<Instance> targets;
  value_format::for_each_reference(value_if_any(instance, attribute).view().encoded(),
                                   [&](InstanceId id) {
                                     if (const auto target = instance.model().find(id)) {
                                       targets.push_back(*target);
                                     }
                                   });
  return targets;
}

/// An object has one type, one material, and one property set of a name.
bool is_superseded(Instance relationship, Instance winner) {
  const auto set_name = [](const Instance& link) {
    const std::vector<Instance> sets = targets_in(link, "RelatingPropertyDefinition");
    return sets.size() == 1 ? value_if_any(sets.front(), "Name") : Value();
  };
  const bool gives_set = is_kind(relationship, "IfcRelDefinesByProperties");
  const bool gives_one = is_kind(relationship, "IfcRelAssociatesMaterial") ||
                         is_kind(relationship, "IfcRelDefinesByType");
  if (!is_kind(winner, "IfcObjectDefinition") || (!gives_set && !gives_one) ||
      (is_kind(winner, "IfcTypeObject") && is_kind(relationship, "IfcRelDefinesByType"))) {
    return false;
  }
  return std::ranges::any_of(
      winner.referrers(relationship.type_name()), [&](const Instance& other) {
        return gives_one ||
               (!set_name(other).is_unset() && set_name(other) == set_name(relationship));
      });
}

void give_another_key(MutableInstance instance) {
  if (is_kind(instance, "IfcRoot")) {
    instance.set("GlobalId", new_global_id());
    return;
  }
  const Model model = instance.model();
  for (const EntityId entity : instance.shape().entities) {
    for (const UniqueRule& rule : model.schema()->entities[entity].unique_rules) {
      const AttributeId attribute = rule.attributes.front();
      const Value key = instance.get(attribute);
      Value free = key;
      for (int count = 2; key.kind() == ValueKind::string &&
                          model.find_by_value(attribute, free).size() > (count == 2 ? 1 : 0);
           ++count) {
        free = fmt::format("{} ({})", key.as_string(), count);
      }
      instance.set(attribute, free);
    }
  }
}

void add_members(const Instance& owner, std::string_view attribute,
                 const std::vector<Instance>& members) {
  const std::uint32_t position = owner.shape().position_of(owner.find_attribute(attribute));
  for (const Instance& member : position != no_id ? members : std::vector<Instance>()) {
    add_member(owner.link().state(), {owner.id(), position}, member.id());
  }
}

/// IFC asks for one world coordinate system, and holds two to differ if their precisions do.
void share_origin(MutableInstance winner, const Instance& loser) {
  const std::vector<Instance> own = targets_in(winner, "RepresentationContexts");
  const std::vector<Instance> axes =
      own.empty() ? std::vector<Instance>() : targets_in(own.front(), "WorldCoordinateSystem");
  for (const Instance& context : targets_in(loser, "RepresentationContexts")) {
    if (!axes.empty() && axes.front().type_name().starts_with("IfcAxis2Placement") &&
        context.type_name() == "IfcGeometricRepresentationContext" &&
        have_one_origin(own.front(), context)) {
      winner.model().at(context.id()).set("WorldCoordinateSystem", axes.front());
    }
  }
}

void join_projects(MutableInstance winner, Instance loser) {
  if (!is_kind(winner, "IfcProject")) {
    return;
  }
  share_origin(winner, loser);
  add_members(winner, "RepresentationContexts", targets_in(loser, "RepresentationContexts"));
  const std::vector<Instance> own = targets_in(winner, "UnitsInContext");
  const std::vector<Instance> other = targets_in(loser, "UnitsInContext");
  if (!own.empty() && !other.empty()) {
    add_members(own.front(), "Units", units_to_adopt(own.front(), other.front()));
  }
}

} // namespace

detail::Ties ties_of(const Schema& schema) {
  detail::Ties ties;
  for (const auto& [entity, attribute, tie] : named_ties) {
    ties.add(schema, entity, attribute, tie);
  }
  ties.add_object(schema.find_entity("IfcObjectDefinition"));
  ties.relationship = schema.find_entity("IfcRelationship");
  ties.root = schema.find_entity("IfcProject");
  ties.before_erase = keep_dependent_placements;
  return ties;
}

void add_merge_rules(Model into, Model from, detail::MergeRules& rules) {
  const Schema& schema = *into.schema();
  if (const std::vector<InstanceId> present = into.ids_of(rules.ties.root); !present.empty()) {
    for (const InstanceId project : from.ids_of(rules.ties.root)) {
      rules.same[project] = present.front();
    }
  }
  if (!rules.same.empty()) {
    rules.converted = unit_conversion(into, from);
  }
  rules.shared = schema.find_entity("IfcRepresentationContext");
  rules.are_both_kept = [into, from, &ties = rules.ties, root = schema.find_entity("IfcRoot")](
                            const Record& coming, const Record& present, const IdMap& same) {
    if (!coming.shape->is_a(ties.relationship)) {
      // Two versions of one program, or two lists of choices with one name.
      return !coming.shape->is_a(root);
    }
    // A storey's list of elements has one GlobalId in the files of all trades.
    std::vector<InstanceId> objects = objects_named(from, ties, coming);
    for (InstanceId& object : objects) {
      object = same.contains(object) ? same.at(object) : max_instance_id + 1;
    }
    std::vector<InstanceId> others = objects_named(into, ties, present);
    std::ranges::sort(objects);
    std::ranges::sort(others);
    return objects != others;
  };
  rules.rename = give_another_key;
  rules.is_superseded = is_superseded;
  rules.before_joining = join_projects;
}

} // namespace expressdb::ifc
