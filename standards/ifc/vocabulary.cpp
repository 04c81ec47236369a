#include "standards/ifc/vocabulary.hpp"

#include <algorithm>

namespace expressdb::ifc {
namespace {

std::string kind_of_measure(std::string_view type) {
  // A compound angle is degrees, minutes and seconds whatever the project's units.
  if (!type.starts_with("IFC") || !type.ends_with("MEASURE") ||
      type == "IFCCOMPOUNDPLANEANGLEMEASURE") {
    return {};
  }
  type.remove_suffix(std::string_view("MEASURE").size());
  for (const std::string_view prefix : {"IFC", "POSITIVE", "NONNEGATIVE"}) {
    type.remove_prefix(type.starts_with(prefix) ? prefix.size() : 0);
  }
  if (type == "THERMALCONDUCTIVITY") {
    return "THERMALCONDUCTANCEUNIT";
  }
  return type == "SECTIONALAREAINTEGRAL" ? "SECTIONAREAINTEGRALUNIT" : std::string(type) + "UNIT";
}

} // namespace

Vocabulary::Vocabulary(const Schema& dictionary)
    : schema(dictionary), predefined_types(schema.entities.size(), no_id),
      measure_kinds(schema.defined_types.size()), describes(schema.attributes.size()) {
  for (AttributeId id = 0; id < schema.attributes.size(); ++id) {
    if (equal_ignoring_case(schema.attributes[id].name, "PredefinedType")) {
      predefined_types[schema.attributes[id].owner] = schema.original(id);
    }
  }
  for (const auto& [type_name, id] : schema.defined_type_index) {
    types_.emplace(type_name, id);
    measure_kinds[id] = kind_of_measure(type_name);
  }
  std::vector<Field> describing = set_owners;
  for (const Link& each : {typing, grouping, material_link, defining}) {
    describing.push_back(each.related);
  }
  for (const Link& each : classifying) {
    describing.push_back(each.related);
  }
  for (const auto& [relation, each] : parents) {
    describing.push_back(each.related);
  }
  for (const Field& each : describing) {
    if (each.attribute != no_id) {
      describes[each.attribute] = true;
    }
  }
}

DefinedTypeId Vocabulary::type_named(std::string_view upper_case) const {
  const auto found = types_.find(upper_case);
  return found == types_.end() ? no_id : found->second;
}

const Field* field_in(const Record& record, std::span<const Field> fields) {
  const auto found =
      std::ranges::find_if(fields, [&](const Field& field) { return field.is_in(record); });
  return found == fields.end() ? nullptr : &*found;
}

ValueView value_in(const Record& record, std::span<const Field> fields) {
  const Field* field = field_in(record, fields);
  return field == nullptr ? ValueView() : field->of(record);
}

} // namespace expressdb::ifc
