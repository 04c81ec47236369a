#include "standards/ids/matching/ifc_terms.hpp"

#include <algorithm>

namespace expressdb::ids {
namespace {

struct TypedOccurrences {
  std::string_view occurrence;
  /// Separated by spaces.
  std::string_view names;
};

/// IFC2X3 has no IfcBoiler, but an IfcEnergyConversionDevice with an IfcBoilerType.
constexpr std::array<TypedOccurrences, 11> typed_occurrences{{
    {"FurnishingElement", "Furniture SystemFurnitureElement"},
    {"DistributionControlElement", "Actuator Alarm Controller FlowInstrument Sensor"},
    {"EnergyConversionDevice",
     "AirToAirHeatRecovery Boiler Chiller Coil Condenser CooledBeam CoolingTower ElectricGenerator "
     "ElectricMotor EvaporativeCooler Evaporator HeatExchanger Humidifier MotorConnection "
     "SpaceHeater Transformer TubeBundle UnitaryEquipment"},
    {"FlowController",
     "AirTerminalBox Damper ElectricTimeControl FlowMeter ProtectiveDevice SwitchingDevice Valve"},
    {"FlowFitting", "CableCarrierFitting DuctFitting JunctionBox PipeFitting"},
    {"FlowMovingDevice", "Compressor Fan Pump"},
    {"FlowSegment", "CableCarrierSegment CableSegment DuctSegment PipeSegment"},
    {"FlowStorageDevice", "ElectricFlowStorageDevice Tank"},
    {"FlowTerminal", "AirTerminal ElectricAppliance FireSuppressionTerminal Lamp LightFixture "
                     "Outlet SanitaryTerminal StackTerminal WasteTerminal"},
    {"FlowTreatmentDevice", "DuctSilencer Filter"},
    {"EquipmentElement", "VibrationIsolator"},
}};

} // namespace

IfcTerms::IfcTerms(const Schema& schema) : names_(schema) {
  for (const auto& [name, entity] : schema.entity_index) {
    entity_names_.push_back({name, entity});
  }
  for (const TypedOccurrences& row : typed_occurrences) {
    const EntityId occurrence = schema.find_entity("Ifc" + std::string(row.occurrence));
    for (std::string_view rest = row.names; !rest.empty();) {
      const std::string_view word = rest.substr(0, rest.find(' '));
      rest = trim(rest.substr(word.size()));
      const std::string name = "IFC" + to_upper(word);
      const EntityId type_object = schema.find_entity(name + "TYPE");
      if (occurrence != no_id && type_object != no_id && schema.find_entity(name) == no_id) {
        entity_names_.push_back({name, occurrence, type_object});
      }
    }
  }
  std::ranges::sort(entity_names_, {}, &EntityName::name);
}

const EntityName* IfcTerms::find(std::string_view upper_case) const {
  const auto found =
      std::ranges::lower_bound(entity_names_, upper_case, std::less<>(), &EntityName::name);
  return found != entity_names_.end() && found->name == upper_case ? &*found : nullptr;
}

std::vector<const EntityName*> IfcTerms::entities_matching(ValueMatcher& name) const {
  std::vector<const EntityName*> found;
  for (const EntityName& each : entity_names_) {
    if (name.matches_text(each.name)) {
      found.push_back(&each);
    }
  }
  return found;
}

std::vector<AttributeId> IfcTerms::attributes_matching(ValueMatcher& name) const {
  std::vector<AttributeId> found;
  for (AttributeId id = 0; id < schema().attributes.size(); ++id) {
    if (name.matches_text(schema().attributes[id].name)) {
      found.push_back(id);
    }
  }
  return found;
}

std::vector<ifc::Link> IfcTerms::links_of(Relation relation) const {
  std::vector<ifc::Link> links;
  const auto is_wanted = [&](Relation one) { return relation == Relation::any || relation == one; };
  for (const auto& [kind, link] : names_.parents) {
    if ((kind == ifc::Relation::aggregation && is_wanted(Relation::aggregation)) ||
        (kind == ifc::Relation::containment && is_wanted(Relation::containment)) ||
        (kind == ifc::Relation::nesting && is_wanted(Relation::nesting)) ||
        ((kind == ifc::Relation::filling || kind == ifc::Relation::voiding) &&
         is_wanted(Relation::opening))) {
      links.push_back(link);
    }
  }
  if (is_wanted(Relation::grouping)) {
    links.push_back(names_.grouping);
  }
  return links;
}

bool IfcTerms::admits(const ifc::Field& field, EntityId entity) const {
  if (field.attribute == no_id) {
    return false;
  }
  const Type* type = &schema().resolve(schema().attributes[field.attribute].type);
  type = type->is_aggregate() ? &schema().resolve(type->target) : type;
  const auto is_kind = [&](EntityId kind) { return schema().is_kind_of(entity, kind); };
  return type->kind == TypeKind::select
             ? std::ranges::any_of(schema().defined_types[type->target].selectable_entities,
                                   is_kind)
             : type->kind == TypeKind::entity && is_kind(type->target);
}

bool IfcTerms::can_have(EntityId entity, const Facet& facet) const {
  const auto is_owner = [&](const ifc::Field& field) { return admits(field, entity); };
  switch (facet.kind) {
  case FacetKind::part_of:
    return std::ranges::any_of(links_of(facet.relation), is_owner, &ifc::Link::related);
  case FacetKind::classification:
    return std::ranges::any_of(names_.classifying, is_owner, &ifc::Link::related);
  case FacetKind::property:
    return is_owner(names_.defining.related) || is_owner(names_.typing.relating) ||
           std::ranges::any_of(names_.set_owners, is_owner);
  case FacetKind::material: return is_owner(names_.material_link.related);
  default: return true;
  }
}

bool IfcTerms::can_be_whole(EntityId entity, Relation relation) const {
  return std::ranges::any_of(links_of(relation),
                             [&](const ifc::Link& link) { return admits(link.relating, entity); });
}

std::vector<bool> IfcTerms::candidates(const std::vector<Facet>& applicability) const {
  const std::vector<Entity>& entities = schema().entities;
  std::vector<bool> possible(entities.size(), true);
  const bool names_entity =
      std::ranges::find(applicability, FacetKind::entity, &Facet::kind) != applicability.end();
  for (const Facet& facet : applicability) {
    std::vector<bool> named(entities.size());
    if (facet.kind == FacetKind::entity) {
      ValueMatcher name(facet.entity);
      for (const EntityName* each : entities_matching(name)) {
        named[each->entity] = true;
      }
    } else if (names_entity) {
      // A model need not be valid, so what is named is looked at whatever the schema allows it.
      continue;
    } else if (facet.kind == FacetKind::attribute) {
      ValueMatcher name(facet.name);
      for (const AttributeId attribute : attributes_matching(name)) {
        named[schema().attributes[attribute].owner] = true;
      }
    }
    for (EntityId id = 0; id < entities.size(); ++id) {
      possible[id] =
          possible[id] &&
          (facet.kind == FacetKind::entity ? named[id]
           : facet.kind == FacetKind::attribute
               ? std::ranges::any_of(entities[id].lineage, [&](EntityId at) { return named[at]; })
               : can_have(id, facet));
    }
  }
  return possible;
}

const EntityName* IfcTerms::owner_of_standard_set(std::string_view set) const {
  using Ends = std::pair<std::string_view, std::string_view>;
  for (const auto& [start, end] :
       {Ends("Pset_", "TypeCommon"), Ends("Pset_", "Common"), Ends("Qto_", "BaseQuantities")}) {
    if (set.starts_with(start) && set.ends_with(end)) {
      return find("IFC" +
                  to_upper(set.substr(start.size(), set.size() - start.size() - end.size())));
    }
  }
  return nullptr;
}

} // namespace expressdb::ids
