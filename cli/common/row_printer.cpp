#include "cli/common/row_printer.hpp"

#include "cli/common/json.hpp"
#include "cli/common/table.hpp"
#include "core/text/text.hpp"

#include <algorithm>

namespace expressdb::cli {
namespace {

using RowCells = std::vector<std::string>;

/// `id`, `type` and the query's columns, all different.
RowCells row_headings(const Query& query) {
  RowCells headings{"id", "type"};
  for (const std::string& column : query.columns()) {
    std::string heading = column == "id" || column == "type" ? "SELF." + column : column;
    while (std::ranges::find(headings, heading) != headings.end()) {
      heading += '_';
    }
    headings.push_back(std::move(heading));
  }
  return headings;
}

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
  RowCells parts;
  for (const ValueView element : record ? record->values : value.as_list()) {
    parts.push_back(nested_cell_text(element, model));
  }
  return (record ? record->shape->name : "") + "(" + join(parts, ",") + ")";
}

std::string cell_text(ValueView typed, Model model) {
  const ValueView value = typed.untyped();
  switch (value.kind()) {
  case ValueKind::unset: return {};
  case ValueKind::string: return std::string(value.as_string());
  case ValueKind::enumeration: return std::string(value.as_enumeration());
  case ValueKind::real: return Json(value.as_real()).text();
  case ValueKind::logical:
    return value.as_logical() == Logical::unknown ? "UNKNOWN"
           : value.as_boolean()                   ? "TRUE"
                                                  : "FALSE";
  default: return nested_cell_text(value, model);
  }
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
  default: return cell_text(value, model);
  }
}

void print_json_rows(const Query& query, bool as_lines, Console& console) {
  RowCells keys = row_headings(query);
  for (std::string& key : keys) {
    key = "," + Json(key).text() + ":";
  }
  bool is_first = true;
  query.for_each([&](Instance instance, std::span<const Value> values) {
    std::string row = as_lines ? "" : is_first ? "[\n" : ",\n";
    row += "{\"id\":" + std::to_string(instance.id()) + keys[1] + Json(instance.type_name()).text();
    for (std::size_t at = 0; at < values.size(); ++at) {
      row += keys[at + 2] + cell_json(values[at], instance.model()).text();
    }
    console.print(row + (as_lines ? "}\n" : "}"));
    is_first = false;
  });
  console.print(as_lines ? "" : is_first ? "[]\n" : "\n]\n");
}

void print_csv_rows(const Query& query, Console& console) {
  RowCells fields;
  for (const std::string& heading : row_headings(query)) {
    fields.push_back(to_csv_field(heading));
  }
  console.print_line(join(fields, ","));
  query.for_each([&](Instance instance, std::span<const Value> values) {
    fields = {std::to_string(instance.id()), to_csv_field(instance.type_name())};
    for (const Value& value : values) {
      const ValueKind kind = value.view().untyped().kind();
      fields.push_back(to_csv_field(cell_text(value, instance.model()),
                                    kind == ValueKind::integer || kind == ValueKind::real));
    }
    console.print_line(join(fields, ","));
  });
}

void print_table_rows(const Query& query, Console& console) {
  TablePrinter table(console);
  table.add(row_headings(query));
  query.for_each([&](Instance instance, std::span<const Value> values) {
    RowCells row{"#" + std::to_string(instance.id()), instance.type_name()};
    for (const Value& value : values) {
      row.push_back(cell_text(value, instance.model()));
    }
    table.add(std::move(row));
  });
  table.finish();
}

} // namespace

void print_rows(const Query& query, std::string_view format, Console& console) {
  if (format == "table") {
    print_table_rows(query, console);
  } else if (format == "csv") {
    print_csv_rows(query, console);
  } else {
    print_json_rows(query, format == "jsonl", console);
  }
}

} // namespace expressdb::cli
