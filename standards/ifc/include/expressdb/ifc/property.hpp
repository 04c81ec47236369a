#pragma once

#include <expressdb/core/value.hpp>

#include <optional>
#include <string>
#include <vector>

namespace expressdb::ifc {

/// A number in this unit is `number * scale + offset` in SI, where mass is in kilograms and
/// temperature in kelvins.
struct Unit {
  /// `mm`, `W/(m2 K)`, or the name that the file gives it, such as `inch`.
  std::string symbol{};
  /// Nothing for money, and for a unit that the file does not define in terms of SI.
  std::optional<double> scale{};
  double offset = 0;
  std::string si_symbol{};
};

/// What the `value` of a property holds.
enum class PropertyKind : std::uint8_t {
  single,     ///< one value; also a quantity, and an attribute of a predefined set
  enumerated, ///< a list of the items chosen
  list,
  bounded, ///< a list of the lower bound, the upper bound and the set point, each perhaps unset
  table,   ///< a list of pairs: a defining value and its defined value
  reference,
  complex ///< nothing: see `parts`
};

/// A property or a quantity.
struct Property {
  std::string name{};
  PropertyKind kind = PropertyKind::single;
  Value value{};
  /// As the schema spells it: `IfcLengthMeasure`. In a table, that of the defined values.
  std::string value_type{};
  /// Its own, or else the project's for that type.
  std::optional<Unit> unit{};
  /// Of the defining values of a table.
  std::optional<Unit> defining_unit{};
  std::vector<Property> parts{};
  /// Whether it comes from the type object.
  bool inherited = false;
  /// The instance that holds the value.
  InstanceId id = 0;
};

/// What an object has under one name, from one set or several.
struct PropertySet {
  std::string name{};
  /// Its own, then those it inherits. Where a file repeats a name, the last counts.
  std::vector<Property> properties{};
  bool has_quantities = false;
  /// The object's own set if it has one, and else its type's.
  InstanceId id = 0;
};

/// With its numbers and units in SI, as far as its units have a scale.
/// Throws `InputError` if a number becomes too large for a `double`.
[[nodiscard]] Property to_si(Property property);

} // namespace expressdb::ifc
