#include "standards/ifc/editing/unit_conversion.hpp"

#include "core/text/text.hpp"
#include "runtime/model/evaluator_support.hpp"
#include "standards/ifc/units.hpp"

#include <fmt/core.h>

#include <cmath>
#include <set>

namespace expressdb::ifc {
namespace {

/// Their numbers are lengths or angles, or in units of their own, in ways that types do not tell.
constexpr std::array unconvertible_entities{
    "IfcCoordinateOperation", "IfcPcurve",
    "IfcPointOnCurve",        "IfcPointOnSurface",
    "IfcTimeSeries",          "IfcPolynomialCurve",
    "IfcTableColumn",         "IfcRectangularTrimmedSurface"};

/// From one unit to the other, with no scale if either is not defined. Nothing if they are alike.
std::optional<Unit> step_between(const std::optional<Unit>& from, const std::optional<Unit>& into) {
  const Unit si{.scale = 1};
  const Unit& before = from ? *from : si;
  const Unit& after = into ? *into : si;
  const std::string symbol =
      fmt::format("{} to {}", from ? before.symbol : "SI", into ? after.symbol : "SI");
  if (!before.scale || !after.scale) {
    return !from || !into || before.symbol == after.symbol ? std::nullopt
                                                           : std::optional(Unit{symbol});
  }
  // Programs write a degree with six to seventeen digits.
  constexpr double tolerance = 1e-5;
  const double scale = *before.scale / *after.scale;
  const double offset = (before.offset - after.offset) / *after.scale;
  return std::abs(scale - 1) < tolerance && offset == 0
             ? std::nullopt
             : std::optional(Unit{symbol, scale, offset});
}

class UnitConverter {
public:
  UnitConverter(Model into, Model from) : model_(from), schema_(*from.schema()) {
    const Project before(from);
    const Project after(into);
    for (DefinedTypeId type = 0; type < schema_.defined_types.size(); ++type) {
      const std::string& name = schema_.defined_types[type].name;
      if (auto step = step_between(before.unit(name), after.unit(name))) {
        steps_[type] = std::move(*step);
      }
    }
  }

  [[nodiscard]] bool is_idle() const { return steps_.empty(); }

  void require_convertible() const {
    const Unit* step = step_for("IfcLengthMeasure");
    step = step != nullptr ? step : step_for("IfcPlaneAngleMeasure");
    for (const char* name : unconvertible_entities) {
      const EntityId entity = schema_.find_entity(name);
      if (step != nullptr && entity != no_id && model_.count(name) != 0) {
        refuse(*model_.record(model_.first(name)->id()), *step);
      }
    }
    ValueWriter buffer;
    model_.scan([&](const Record& record) { static_cast<void>(converted(record, buffer)); });
  }

  Record converted(const Record& record, ValueWriter& out) const {
    out.clear();
    auto slot = record.shape->slots.begin();
    for (const ValueView value : record.values) {
      const AttributeId attribute = (slot++)->effective;
      if (attribute == no_id || has_own_unit(record, schema_.attributes[attribute].name)) {
        out.copy(value);
      } else {
        write(record, schema_.attributes[attribute], schema_.attributes[attribute].type, value,
              out);
      }
    }
    Record result = record;
    result.values = out.values();
    return result;
  }

private:
  [[nodiscard]] const Unit* step_for(DefinedTypeId type) const {
    const auto found = steps_.find(type);
    return found == steps_.end() ? nullptr : &found->second;
  }
  [[nodiscard]] const Unit* step_for(std::string_view type) const {
    return step_for(schema_.find_defined_type(type));
  }

  [[noreturn]] void refuse(const Record& record, const Unit& step) const {
    throw InputError("different-units",
                     fmt::format("'{}' has other units than the model that it joins, and #{} ({}) "
                                 "cannot be converted from {}",
                                 model_.name(), record.id, record.shape->name, step.symbol));
  }

  [[nodiscard]] std::optional<Record> follow(const Record& record, std::string_view name) const {
    for (std::uint32_t position = 0; position < record.shape->slots.size(); ++position) {
      const AttributeId attribute = record.shape->slots[position].effective;
      if (attribute != no_id && schema_.attributes[attribute].name == name) {
        const std::optional<InstanceId> target = reference_in(record.values[position]);
        return target ? model_.record(*target) : std::nullopt;
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] bool has_own_unit(const Record& record, std::string_view attribute) const {
    if (attribute == "EnumerationValues") {
      if (const std::optional<Record> choices = follow(record, "EnumerationReference")) {
        return follow(*choices, "Unit").has_value();
      }
    }
    return follow(record, attribute == "DefiningValues"   ? "DefiningUnit"
                          : attribute == "DefinedValues"  ? "DefinedUnit"
                          : attribute == "ValueComponent" ? "UnitComponent"
                                                          : "Unit")
        .has_value();
  }

  /// For the numbers whose unit is not in their type.
  [[nodiscard]] const Unit* hidden_step(const Record& record, const Attribute& attribute) const {
    if (attribute.name == "Precision") {
      return step_for("IfcLengthMeasure");
    }
    const Unit* angle = step_for("IfcPlaneAngleMeasure");
    if (angle != nullptr && attribute.name.starts_with("Trim")) {
      const std::optional<Record> basis = follow(record, "BasisCurve");
      return basis && basis->shape->is_a(schema_.find_entity("IfcConic")) ? angle : nullptr;
    }
    if (angle != nullptr && attribute.name == "EndParam") {
      const std::optional<Record> path = follow(record, "Directrix");
      if (path && path->shape->name != "IfcPolyline" && path->shape->name != "IfcLine") {
        refuse(record, *angle);
      }
    }
    return nullptr;
  }

  void write(const Record& record, const Attribute& attribute, TypeId declared, ValueView value,
             ValueWriter& out) const {
    const Unit* step = nullptr;
    if (value.kind() == ValueKind::typed) {
      const DefinedTypeId named = schema_.find_defined_type(value.type_name());
      step = step_for(named);
      if (step == nullptr && named != no_id) {
        out.type_name(value.type_name());
        write(record, attribute, schema_.defined_types[named].underlying, value.typed_value(), out);
        return;
      }
    } else if (value.kind() == ValueKind::list && schema_.resolve(declared).is_aggregate()) {
      const std::size_t start = out.begin_list();
      for (const ValueView element : value.as_list()) {
        write(record, attribute, schema_.resolve(declared).target, element, out);
      }
      out.end_list(start, value.as_list().size());
      return;
    } else if (number_in(value)) {
      const Type& type = schema_.types[declared];
      step = type.kind == TypeKind::defined ? step_for(type.target) : nullptr;
      step = step != nullptr ? step : hidden_step(record, attribute);
    }
    if (step != nullptr && !step->scale) {
      refuse(record, *step);
    }
    out.copy(step != nullptr ? scaled(value, *step) : Value(value));
  }

  Model model_;
  const Schema& schema_;
  /// By the type of measure. Their symbols name both units.
  std::unordered_map<DefinedTypeId, Unit> steps_;
};

} // namespace

std::function<Record(const Record&, ValueWriter&)> unit_conversion(Model into, Model from) {
  const auto converter = std::make_shared<const UnitConverter>(into, from);
  if (converter->is_idle()) {
    return {};
  }
  converter->require_convertible();
  return [converter](const Record& record, ValueWriter& buffer) {
    return converter->converted(record, buffer);
  };
}

std::vector<Instance> units_to_adopt(Instance own, Instance other) {
  const Context context(own.model());
  Walker walker(context);
  const auto units_in = [&](const Instance& assignment) {
    return walker.follow_all(walker.names.assigned_units.of(assignment.record()));
  };
  std::set<std::string> kinds;
  for (const Record& unit : units_in(own)) {
    kinds.insert(kind_of_unit(walker, unit));
  }
  std::vector<Instance> adopted;
  for (const Record& record : units_in(other)) {
    const Unit unit = *unit_for(walker, Value::reference(record.id), no_id);
    if (unit.scale.value_or(1) == 1 && unit.offset == 0 &&
        kinds.insert(kind_of_unit(walker, record)).second) {
      adopted.emplace_back(own.link(), record.id);
    }
  }
  return adopted;
}

} // namespace expressdb::ifc
