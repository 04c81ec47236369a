#pragma once

#include "standards/step/field.hpp"

#include <expressdb/ifc/project.hpp>

namespace expressdb::ifc {

using step::elements_in;
using step::Field;
using step::number_in;
using step::reference_in;
using step::text_in;

/// A relationship: the objects that it says something of, and what it gives them.
struct Link {
  Field related;
  Field relating;
};

/// The names of every edition of IFC, as one schema has them. Those that it lacks match nothing.
struct Vocabulary {
  explicit Vocabulary(const Schema& dictionary);

  [[nodiscard]] Field field(std::string_view entity, std::string_view attribute) const {
    return {schema, entity, attribute};
  }
  [[nodiscard]] Link link(std::string_view entity, std::string_view related,
                          std::string_view relating) const {
    return {field(entity, related), field(entity, relating)};
  }
  /// By the name that a typed value has; `no_id` if there is none.
  [[nodiscard]] DefinedTypeId type_named(std::string_view upper_case) const;

  const Schema& schema;

  Field global_id = field("IfcRoot", "GlobalId");
  Field name = field("IfcRoot", "Name");
  Field owner_history = field("IfcRoot", "OwnerHistory");
  EntityId project = schema.find_entity("IfcProject");
  EntityId product = schema.find_entity("IfcProduct");
  EntityId type_object = schema.find_entity("IfcTypeObject");
  EntityId storey = schema.find_entity("IfcBuildingStorey");
  EntityId material = schema.find_entity("IfcMaterial");
  std::vector<Field> user_types{
      field("IfcObject", "ObjectType"), field("IfcElementType", "ElementType"),
      field("IfcSpatialElementType", "ElementType"), field("IfcTypeProcess", "ProcessType"),
      field("IfcTypeResource", "ResourceType")};
  /// By entity, as each declares its own.
  std::vector<AttributeId> predefined_types;

  Link typing = link("IfcRelDefinesByType", "RelatedObjects", "RelatingType");
  Link grouping = link("IfcRelAssignsToGroup", "RelatedObjects", "RelatingGroup");
  std::vector<std::pair<Relation, Link>> parents{
      {Relation::containment,
       link("IfcRelContainedInSpatialStructure", "RelatedElements", "RelatingStructure")},
      {Relation::aggregation, link("IfcRelAggregates", "RelatedObjects", "RelatingObject")},
      {Relation::nesting, link("IfcRelNests", "RelatedObjects", "RelatingObject")},
      {Relation::filling,
       link("IfcRelFillsElement", "RelatedBuildingElement", "RelatingOpeningElement")},
      {Relation::voiding,
       link("IfcRelVoidsElement", "RelatedOpeningElement", "RelatingBuildingElement")},
      {Relation::feature,
       link("IfcRelProjectsElement", "RelatedFeatureElement", "RelatingElement")},
      {Relation::feature,
       link("IfcRelAdheresToElement", "RelatedSurfaceFeatures", "RelatingElement")}};

  Link material_link = link("IfcRelAssociatesMaterial", "RelatedObjects", "RelatingMaterial");
  /// The steps from what is assigned down to materials: usages, then sets, then their members.
  std::vector<std::vector<Field>> material_steps{
      {field("IfcMaterialLayerSetUsage", "ForLayerSet"),
       field("IfcMaterialProfileSetUsage", "ForProfileSet")},
      {field("IfcMaterialLayerSet", "MaterialLayers"),
       field("IfcMaterialProfileSet", "MaterialProfiles"),
       field("IfcMaterialConstituentSet", "MaterialConstituents"),
       field("IfcMaterialList", "Materials")},
      {field("IfcMaterialLayer", "Material"), field("IfcMaterialProfile", "Material"),
       field("IfcMaterialConstituent", "Material")}};

  std::vector<Link> classifying{
      link("IfcRelAssociatesClassification", "RelatedObjects", "RelatingClassification"),
      link("IfcExternalReferenceRelationship", "RelatedResourceObjects", "RelatingReference"),
      link("IfcMaterialClassificationRelationship", "ClassifiedMaterial",
           "MaterialClassifications")};
  Field system_name = field("IfcClassification", "Name");
  Field reference_name = field("IfcClassificationReference", "Name");
  Field reference_source = field("IfcClassificationReference", "ReferencedSource");
  std::vector<Field> reference_codes{field("IfcClassificationReference", "Identification"),
                                     field("IfcClassificationReference", "ItemReference")};

  Link defining = link("IfcRelDefinesByProperties", "RelatedObjects", "RelatingPropertyDefinition");
  Field overriding = field("IfcRelOverridesProperties", "OverridingProperties");
  Field type_sets = field("IfcTypeObject", "HasPropertySets");
  EntityId set_definition = schema.find_entity("IfcPropertySetDefinition");
  /// Sets that name their owner themselves.
  std::vector<Field> set_owners{field("IfcMaterialProperties", "Material"),
                                field("IfcProfileProperties", "ProfileDefinition")};
  std::vector<Field> set_names{name, field("IfcExtendedProperties", "Name"),
                               field("IfcExtendedMaterialProperties", "Name")};
  Field properties = field("IfcPropertySet", "HasProperties");
  Field quantities = field("IfcElementQuantity", "Quantities");
  std::vector<Field> set_members{properties, quantities,
                                 field("IfcExtendedProperties", "Properties"),
                                 field("IfcExtendedMaterialProperties", "ExtendedProperties")};

  std::vector<Field> property_names{field("IfcProperty", "Name"),
                                    field("IfcPhysicalQuantity", "Name")};
  Field single_value = field("IfcPropertySingleValue", "NominalValue");
  std::vector<Field> quantity_values{
      field("IfcQuantityLength", "LengthValue"), field("IfcQuantityArea", "AreaValue"),
      field("IfcQuantityVolume", "VolumeValue"), field("IfcQuantityCount", "CountValue"),
      field("IfcQuantityWeight", "WeightValue"), field("IfcQuantityTime", "TimeValue"),
      field("IfcQuantityNumber", "NumberValue")};
  Field enumerated_values = field("IfcPropertyEnumeratedValue", "EnumerationValues");
  Field enumeration = field("IfcPropertyEnumeratedValue", "EnumerationReference");
  Field list_values = field("IfcPropertyListValue", "ListValues");
  Field lower_bound = field("IfcPropertyBoundedValue", "LowerBoundValue");
  Field upper_bound = field("IfcPropertyBoundedValue", "UpperBoundValue");
  Field set_point = field("IfcPropertyBoundedValue", "SetPointValue");
  Field defining_values = field("IfcPropertyTableValue", "DefiningValues");
  Field defined_values = field("IfcPropertyTableValue", "DefinedValues");
  Field defining_unit = field("IfcPropertyTableValue", "DefiningUnit");
  Field referenced_value = field("IfcPropertyReferenceValue", "PropertyReference");
  std::vector<Field> complex_parts{field("IfcComplexProperty", "HasProperties"),
                                   field("IfcPhysicalComplexQuantity", "HasQuantities")};
  std::vector<Field> own_units{
      field("IfcPropertySingleValue", "Unit"),       field("IfcPhysicalSimpleQuantity", "Unit"),
      field("IfcPropertyListValue", "Unit"),         field("IfcPropertyBoundedValue", "Unit"),
      field("IfcPropertyTableValue", "DefinedUnit"), field("IfcPropertyEnumeration", "Unit")};

  Field project_units = field("IfcProject", "UnitsInContext");
  Field library_units = field("IfcProjectLibrary", "UnitsInContext");
  Field assigned_units = field("IfcUnitAssignment", "Units");
  std::vector<Field> unit_kinds{field("IfcNamedUnit", "UnitType"),
                                field("IfcDerivedUnit", "UnitType")};
  Field si_prefix = field("IfcSIUnit", "Prefix");
  Field si_name = field("IfcSIUnit", "Name");
  Field currency = field("IfcMonetaryUnit", "Currency");
  std::vector<Field> unit_names{field("IfcConversionBasedUnit", "Name"),
                                field("IfcContextDependentUnit", "Name"), currency};
  Field conversion = field("IfcConversionBasedUnit", "ConversionFactor");
  Field conversion_offset = field("IfcConversionBasedUnitWithOffset", "ConversionOffset");
  Field measure_value = field("IfcMeasureWithUnit", "ValueComponent");
  Field measure_unit = field("IfcMeasureWithUnit", "UnitComponent");
  Field unit_elements = field("IfcDerivedUnit", "Elements");
  Field element_unit = field("IfcDerivedUnitElement", "Unit");
  Field element_exponent = field("IfcDerivedUnitElement", "Exponent");
  /// By defined type: `LENGTHUNIT` for IfcLengthMeasure, and empty for what is no measure.
  std::vector<std::string> measure_kinds;

  /// By attribute: whether a reference in it says something of its target.
  std::vector<bool> describes;

private:
  std::unordered_map<std::string_view, DefinedTypeId> types_;
};

/// The first of the fields that the record has; null if it has none.
[[nodiscard]] const Field* field_in(const Record& record, std::span<const Field> fields);
[[nodiscard]] ValueView value_in(const Record& record, std::span<const Field> fields);

} // namespace expressdb::ifc
