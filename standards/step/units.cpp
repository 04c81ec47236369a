#include "standards/step/units.hpp"

#include "standards/step/si_prefix.hpp"

#include <cmath>

namespace expressdb::step {
namespace {

std::optional<double> metres_in(const Vocabulary& names, std::optional<Record> unit) {
  // More steps than this are a unit that is defined by itself.
  constexpr int most_conversions = 16;
  double factor = 1;
  for (int step = 0; unit && step < most_conversions; ++step) {
    const SiPrefix* prefix = find_si_prefix(text_in(names.si_prefix.of(*unit)));
    if (text_in(names.si_name.of(*unit)) == "METRE" && prefix != nullptr) {
      const double metres = factor / std::pow(10.0, -prefix->exponent);
      return std::isnormal(metres) ? std::optional(metres) : std::nullopt;
    }
    const std::optional<Record> measure = names.follow(unit, names.conversion);
    factor *= measure ? number_in(names.measure_value.of(*measure)).value_or(0) : 0;
    unit = names.follow(measure, names.measure_unit);
  }
  return std::nullopt;
}

} // namespace

std::string unit_name(const Vocabulary& names, const Record& unit) {
  std::string name;
  for (const Field& field :
       {names.si_prefix, names.si_name, names.converted_name, names.own_unit_name}) {
    name += to_lower(text_in(field.of(unit)));
  }
  return name;
}

std::unordered_map<InstanceId, LengthUnit> length_units(const Vocabulary& names) {
  std::unordered_map<InstanceId, LengthUnit> found;
  for (const Record& link : names.all(names.shape.entity)) {
    const std::optional<Record> owner =
        names.follow(names.follow(link, names.shape_property), names.property_owner);
    const std::optional<Record> context =
        names.follow(names.follow(link, names.shape), names.context);
    if (!owner || !context) {
      continue;
    }
    for (const ValueView each : elements_in(names.units.of(*context))) {
      const std::optional<Record> unit = names.follow(each);
      const std::optional<double> metres = metres_in(names, unit);
      if (metres || (unit && unit->shape->is_a(names.length_unit))) {
        found.emplace(owner->id, LengthUnit{unit_name(names, *unit), metres});
      }
    }
  }
  return found;
}

} // namespace expressdb::step
