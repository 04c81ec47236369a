#pragma once

#include <expressdb/ifc/property.hpp>
#include <expressdb/runtime/model.hpp>

#include <memory>

namespace expressdb::ifc {

/// Whether the model has a schema of IFC, in any edition.
[[nodiscard]] bool recognises(Model model);

/// Whether an object also has what its type object has.
enum class Inherit : std::uint8_t { no, yes };

/// How an object belongs to its parent. `any` takes the first of the others that it has.
enum class Relation : std::uint8_t {
  any,
  containment, ///< a wall in a storey
  aggregation, ///< a storey in a building, a flight in a stair
  nesting,     ///< a port in a pump
  filling,     ///< a door in an opening
  voiding,     ///< an opening in a wall
  feature      ///< a projection or a surface feature on its element
};

struct Classification {
  /// The name of the IfcClassification.
  std::string system{};
  std::string code{};
  std::string name{};
  bool inherited = false;
  /// The reference, or the system where an object is classified by that alone.
  InstanceId id = 0;
};

class Context;

/// A model read as IFC. Make one and keep it: it looks up the schema's names once, and follows
/// changes to the model. It is cheap to copy, and any number of threads may read through it.
///
/// An instance of the wrong kind has no answers, and references that lead nowhere are passed over.
/// An instance of another model throws `UsageError`.
class Project {
public:
  /// Throws `InputError` unless `recognises(model)`.
  explicit Project(Model model);

  [[nodiscard]] Model model() const;

  /// The properties and quantities of an object, a type object, a material or a profile.
  [[nodiscard]] std::vector<PropertySet> property_sets(Instance object,
                                                       Inherit inherit = Inherit::yes) const;
  /// Names match exactly. `Outer.Inner` names a part of a complex property.
  [[nodiscard]] std::optional<Property> property(Instance object, std::string_view set,
                                                 std::string_view name) const;
  /// From any set of quantities.
  [[nodiscard]] std::optional<Property> quantity(Instance object, std::string_view name) const;
  /// Gives the object alone this value, and makes the property and the set if it lacks them. A
  /// value with no type name takes that of the property, or else IfcLabel, IfcReal and the like.
  /// Throws `InputError`, having changed nothing, if the property cannot hold the value.
  void set_property(MutableInstance object, std::string_view set, std::string_view name,
                    const Value& value) const;

  /// A type object is its own.
  [[nodiscard]] std::optional<Instance> type_object(Instance object) const;
  /// Its type object's or else its own, with the user's word in place of USERDEFINED; or empty.
  [[nodiscard]] std::string predefined_type(Instance object) const;

  [[nodiscard]] std::optional<Instance> parent(Instance object,
                                               Relation relation = Relation::any) const;
  [[nodiscard]] Extent<Instance> children(Instance object, Relation relation = Relation::any) const;
  /// The spatial element that contains it, or else the nearest of its parents.
  [[nodiscard]] std::optional<Instance> container(Instance object) const;
  /// The nearest IfcBuildingStorey among its parents.
  [[nodiscard]] std::optional<Instance> storey(Instance object) const;
  /// With systems and zones.
  [[nodiscard]] Extent<Instance> groups(Instance object) const;

  /// As assigned: a material, a list, a set of layers, profiles or constituents, or its usage.
  [[nodiscard]] std::optional<Instance> material(Instance object,
                                                 Inherit inherit = Inherit::yes) const;
  /// The IfcMaterial of each layer, profile or constituent, in their order.
  [[nodiscard]] Extent<Instance> materials(Instance object, Inherit inherit = Inherit::yes) const;
  /// Its own, then its type object's in other systems.
  [[nodiscard]] std::vector<Classification> classifications(Instance object,
                                                            Inherit inherit = Inherit::yes) const;

  /// The project's unit of a kind such as `LENGTHUNIT`, or for a type such as `IfcAreaMeasure`.
  [[nodiscard]] std::optional<Unit> unit(std::string_view kind) const;

private:
  std::shared_ptr<const Context> context_;
};

} // namespace expressdb::ifc
