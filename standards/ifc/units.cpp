#include "standards/ifc/units.hpp"

#include "standards/step/si_prefix.hpp"

#include <cmath>

namespace expressdb::ifc {
namespace {

constexpr std::array<std::pair<std::string_view, std::string_view>, 30> si_symbols{
    {{"METRE", "m"},  {"SQUARE_METRE", "m2"}, {"CUBIC_METRE", "m3"}, {"GRAM", "g"},
     {"SECOND", "s"}, {"AMPERE", "A"},        {"KELVIN", "K"},       {"DEGREE_CELSIUS", "°C"},
     {"MOLE", "mol"}, {"CANDELA", "cd"},      {"RADIAN", "rad"},     {"STERADIAN", "sr"},
     {"HERTZ", "Hz"}, {"NEWTON", "N"},        {"PASCAL", "Pa"},      {"JOULE", "J"},
     {"WATT", "W"},   {"COULOMB", "C"},       {"VOLT", "V"},         {"FARAD", "F"},
     {"OHM", "Ω"},    {"SIEMENS", "S"},       {"WEBER", "Wb"},       {"TESLA", "T"},
     {"HENRY", "H"},  {"LUMEN", "lm"},        {"LUX", "lx"},         {"BECQUEREL", "Bq"},
     {"GRAY", "Gy"},  {"SIEVERT", "Sv"}}};

Unit si_unit(std::string_view prefix_name, std::string_view name) {
  const step::SiPrefix* prefix = step::find_si_prefix(prefix_name);
  const auto* known =
      std::ranges::find_if(si_symbols, [&](const auto& entry) { return entry.first == name; });
  if (prefix == nullptr || known == si_symbols.end()) {
    return {.symbol = to_lower(prefix_name) + to_lower(name)};
  }
  // The prefix belongs to the metre: a milli square metre is a square millimetre.
  const int power = name == "SQUARE_METRE" ? 2 : name == "CUBIC_METRE" ? 3 : 1;
  const bool is_mass = name == "GRAM";
  const bool is_celsius = name == "DEGREE_CELSIUS";
  return {.symbol = std::string(prefix->symbol).append(known->second),
          .scale = std::pow(10.0, prefix->exponent * power - (is_mass ? 3 : 0)),
          .offset = is_celsius ? 273.15 : 0,
          .si_symbol = std::string(is_mass      ? "kg"
                                   : is_celsius ? "K"
                                                : known->second)};
}

/// Writes `W/(m2 K)`, with each symbol once.
class Product {
public:
  void multiply(std::string symbol, double exponent) {
    if (symbol.size() > 1 && (symbol.ends_with("m2") || symbol.ends_with("m3")) &&
        symbol.find_first_of("/ ") == std::string::npos) {
      exponent *= symbol.back() - '0';
      symbol.pop_back();
    }
    const auto same = std::ranges::find(factors_, symbol, &Factor::first);
    (same == factors_.end() ? factors_.emplace_back(symbol, 0) : *same).second += exponent;
  }

  [[nodiscard]] std::string text() const {
    std::vector<std::string> above;
    std::vector<std::string> below;
    for (const auto& [symbol, exponent] : factors_) {
      if (const auto size = static_cast<int>(std::min(std::abs(exponent), 999.0)); size != 0) {
        const bool is_compound = symbol.find_first_of("/ ") != std::string::npos;
        (exponent > 0 ? above : below)
            .push_back((is_compound ? '(' + symbol + ')' : symbol) +
                       (size == 1 ? "" : std::to_string(size)));
      }
    }
    std::string text = above.empty() ? "1" : join(above, " ");
    if (!below.empty()) {
      text += below.size() == 1 ? '/' + below.front() : "/(" + join(below, " ") + ')';
    }
    return text;
  }

private:
  using Factor = std::pair<std::string, double>;
  std::vector<Factor> factors_;
};

class UnitReader {
public:
  explicit UnitReader(const Walker& walker) : walker_(walker), names_(walker.names) {}

  Unit read(const std::optional<Record>& record) {
    if (!record || steps_left_-- <= 0) {
      return {};
    }
    Unit unit = names_.si_name.is_in(*record) ? si_unit(text_in(names_.si_prefix.of(*record)),
                                                        text_in(names_.si_name.of(*record)))
                : names_.unit_elements.is_in(*record) ? derived(*record)
                                                      : named(*record);
    if (!unit.scale || !std::isnormal(*unit.scale) || !std::isfinite(unit.offset)) {
      return {.symbol = std::move(unit.symbol)};
    }
    return unit;
  }

private:
  Unit named(const Record& record) {
    Unit unit{.symbol = std::string(text_in(value_in(record, names_.unit_names)))};
    const std::optional<Record> measure = walker_.follow(names_.conversion.of(record));
    if (!measure) {
      return unit;
    }
    const Unit base = read(walker_.follow(names_.measure_unit.of(*measure)));
    std::optional<double> factor = number_in(names_.measure_value.of(*measure));
    if (factor && base.scale) {
      const double offset = number_in(names_.conversion_offset.of(record)).value_or(0);
      // The standard's example of Fahrenheit has 1.8 in some editions and 1/1.8 in others.
      if (offset != 0 && base.si_symbol == "K" && *factor > 1) {
        factor = 1 / *factor;
      }
      unit.scale = *factor * *base.scale;
      unit.offset = base.offset - offset * *unit.scale;
      unit.si_symbol = base.si_symbol;
    }
    return unit;
  }

  Unit derived(const Record& record) {
    const ValueSequence elements = elements_in(names_.unit_elements.of(record));
    Product symbol;
    Product si_symbol;
    double scale = elements.empty() ? NAN : 1;
    for (const ValueView each : elements) {
      const std::optional<Record> element = walker_.follow(each);
      const std::optional<double> exponent =
          element ? number_in(names_.element_exponent.of(*element)) : std::nullopt;
      if (!exponent || steps_left_ <= 0) {
        return {};
      }
      const Unit factor = read(walker_.follow(names_.element_unit.of(*element)));
      symbol.multiply(factor.symbol, *exponent);
      si_symbol.multiply(factor.si_symbol, *exponent);
      scale *= std::pow(factor.scale.value_or(NAN), *exponent);
    }
    return {.symbol = symbol.text(), .scale = scale, .si_symbol = si_symbol.text()};
  }

  const Walker& walker_;
  const Vocabulary& names_;
  /// Ends units that are defined by themselves.
  int steps_left_ = 64;
};

/// Of the first project that has any. A file of types may have a library in its place.
UnitsByKind read_project_units(const Walker& walker) {
  const Vocabulary& names = walker.names;
  UnitsByKind units;
  for (const Field& field : {names.project_units, names.library_units}) {
    for (const InstanceId id : walker.model().ids_of(field.entity)) {
      const std::optional<Record> assignment = walker.follow(field.of(*walker.model().record(id)));
      if (!assignment) {
        continue;
      }
      for (const Record& unit : walker.follow_all(names.assigned_units.of(*assignment))) {
        units.emplace(kind_of_unit(walker, unit), UnitReader(walker).read(unit));
      }
      return units;
    }
  }
  return units;
}

std::optional<Unit> project_unit(Walker& walker, std::string_view kind) {
  if (kind.empty()) {
    return std::nullopt;
  }
  Memo& memo = walker.memo();
  const std::scoped_lock lock(memo.mutex);
  if (!memo.units) {
    memo.units = read_project_units(walker);
  }
  const auto found = memo.units->find(kind);
  return found == memo.units->end() ? std::nullopt : std::optional(found->second);
}

void make_si(std::optional<Unit>& unit) {
  if (unit && unit->scale) {
    unit = Unit{.symbol = unit->si_symbol, .scale = 1, .si_symbol = unit->si_symbol};
  }
}

} // namespace

std::string kind_of_unit(const Walker& walker, const Record& unit) {
  return std::string(walker.names.currency.is_in(unit)
                         ? "MONETARYUNIT"
                         : text_in(value_in(unit, walker.names.unit_kinds)));
}

Value scaled(ValueView value, const std::optional<Unit>& unit) {
  if (!unit || !unit->scale || (*unit->scale == 1 && unit->offset == 0)) {
    return value;
  }
  if (value.kind() == ValueKind::typed) {
    return Value::typed(value.type_name(), scaled(value.typed_value(), unit));
  }
  if (value.kind() == ValueKind::list) {
    std::vector<Value> elements;
    for (const ValueView element : value.as_list()) {
      elements.push_back(scaled(element, unit));
    }
    return Value::list(elements);
  }
  const std::optional<double> number = number_in(value);
  return number ? Value(number_in_si(*number, *unit)) : Value(value);
}

double number_in_si(double number, const Unit& unit) {
  const double scale = unit.scale.value_or(1);
  // 350 / 1000 is 0.35, but 350 * 0.001 is not.
  const double divisor = std::round(1 / scale);
  return (1 / divisor == scale ? number / divisor : number * scale) + unit.offset;
}

std::optional<Unit> unit_for(Walker& walker, ValueView own, DefinedTypeId type) {
  if (!own.is_unset()) {
    return UnitReader(walker).read(walker.follow(own));
  }
  return type == no_id ? std::nullopt : project_unit(walker, walker.names.measure_kinds[type]);
}

std::optional<Unit> Project::unit(std::string_view kind) const {
  Walker walker(*context_);
  const std::string upper_case = to_upper(kind);
  const DefinedTypeId type = walker.names.type_named(upper_case);
  return type == no_id ? project_unit(walker, upper_case) : unit_for(walker, {}, type);
}

Property to_si(Property property) {
  if (property.kind == PropertyKind::table) {
    std::vector<Value> rows;
    for (const ValueView row : elements_in(property.value)) {
      rows.push_back(Value::list({scaled(elements_in(row)[0], property.defining_unit),
                                  scaled(elements_in(row)[1], property.unit)}));
    }
    property.value = Value::list(rows);
  } else if (property.unit) {
    property.value = scaled(property.value, property.unit);
  }
  make_si(property.unit);
  make_si(property.defining_unit);
  for (Property& part : property.parts) {
    part = to_si(std::move(part));
  }
  return property;
}

} // namespace expressdb::ifc
