#include "core/text/text.hpp"
#include "report/json.hpp"

#include <expressdb/query/query.hpp>

#include <algorithm>

namespace expressdb {
namespace {

/// An entity that an expression constructed has no number worth showing.
std::optional<Record> constructed_record(ValueView value, Model model) {
  return value.kind() == ValueKind::reference && value.as_reference() > max_instance_id
             ? model.record(value.as_reference())
             : std::nullopt;
}

std::string nested_cell_text(ValueView value, Model model) {
  const std::optional<Record> record = constructed_record(value, model);
  if (!record && value.kind() != ValueKind::list) {
    return to_string(value);
  }
  std::vector<std::string> parts;
  for (const ValueView element : record ? record->values : value.as_list()) {
    parts.push_back(nested_cell_text(element, model));
  }
  return (record ? record->shape->name : "") + "(" + join(parts, ",") + ")";
}

Json cell_json(ValueView typed, Model model) {
  const ValueView value = typed.untyped();
  const auto array_of = [&](ValueSequence values) {
    std::vector<Json> elements;
    for (const ValueView element : values) {
      elements.push_back(cell_json(element, model));
    }
    return Json::array(elements);
  };
  switch (value.kind()) {
  case ValueKind::unset: return {};
  case ValueKind::integer: return value.as_integer();
  case ValueKind::real: return value.as_real();
  case ValueKind::logical:
    return value.as_logical() == Logical::unknown ? Json("UNKNOWN") : Json(value.as_boolean());
  case ValueKind::binary: return value.as_binary().bits();
  case ValueKind::list: return array_of(value.as_list());
  case ValueKind::reference:
    if (const std::optional<Record> record = constructed_record(value, model)) {
      return Json::object({{"type", record->shape->name}, {"values", array_of(record->values)}});
    }
    return Json::object({{"ref", value.as_reference()}});
  case ValueKind::string: return value.as_string();
  case ValueKind::enumeration: return value.as_enumeration();
  default: return to_string(value);
  }
}

/// Of a nested value, it makes only the spelling that will be written.
report::Cell cell_of(ValueView typed, Model model, bool for_json) {
  const ValueView value = typed.untyped();
  switch (value.kind()) {
  case ValueKind::unset: return {};
  case ValueKind::integer: return value.as_integer();
  case ValueKind::real: return value.as_real();
  case ValueKind::string: return std::string(value.as_string());
  case ValueKind::enumeration: return std::string(value.as_enumeration());
  case ValueKind::logical:
    return value.as_logical() == Logical::unknown ? report::Cell("UNKNOWN") : value.as_boolean();
  default:
    return for_json ? report::Nested{.json = cell_json(value, model).text()}
                    : report::Nested{.text = nested_cell_text(value, model)};
  }
}

} // namespace

std::vector<std::string> row_columns(const Query& query) {
  std::vector<std::string> headings{"id", "type"};
  for (const std::string& column : query.columns()) {
    std::string heading = column == "id" || column == "type" ? "SELF." + column : column;
    while (std::ranges::find(headings, heading) != headings.end()) {
      heading += '_';
    }
    headings.push_back(std::move(heading));
  }
  return headings;
}

void add_rows(const Query& query, report::RowWriter& writer) {
  const bool for_json =
      writer.format() == report::Format::json || writer.format() == report::Format::jsonl;
  report::Row row;
  query.for_each([&](Instance instance, std::span<const Value> values) {
    row.clear();
    row.emplace_back(report::InstanceNumber{instance.id()});
    row.emplace_back(instance.type_name());
    for (const Value& value : values) {
      row.push_back(cell_of(value, instance.model(), for_json));
    }
    writer.add(row);
  });
}

} // namespace expressdb
