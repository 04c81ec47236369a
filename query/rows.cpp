#include "core/text/text.hpp"
#include "query/cell.hpp"
#include "report/json.hpp"
#include "runtime/query/search.hpp"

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

} // namespace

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

namespace {

void append_cells(report::Row& row, const Query& query, const FoundRow& found,
                  report::Format format) {
  const bool for_json = format == report::Format::json || format == report::Format::jsonl;
  if (query.has_instance_rows()) {
    row.emplace_back(report::InstanceNumber{found.id});
    row.emplace_back(Instance(query.model().link(), found.id).type_name());
  }
  for (const Value& value : found.values) {
    row.push_back(cell_of(value, query.model(), for_json));
  }
}

std::vector<std::string> headings_after(std::vector<std::string> headings, const Query& query) {
  if (query.has_instance_rows()) {
    headings.insert(headings.end(), {"id", "type"});
  }
  const auto own_count = std::ssize(headings);
  for (const std::string& column : query.columns()) {
    const bool is_taken = std::count(headings.begin(), headings.begin() + own_count, column) != 0 &&
                          std::ranges::count(query.definition().names, column) == 0;
    std::string heading = is_taken ? "SELF." + column : column;
    while (std::ranges::find(headings, heading) != headings.end()) {
      heading += '_';
    }
    headings.push_back(std::move(heading));
  }
  return headings;
}

} // namespace

std::vector<std::string> row_columns(const Query& query) {
  return headings_after({}, query);
}

void add_rows(const Query& query, report::RowWriter& writer) {
  report::Row row;
  Search(query).run(true, [&](const FoundRow& found) {
    row.clear();
    append_cells(row, query, found, writer.format());
    writer.add(row);
  });
}

void JoinedRows::add(const std::string& source, const Query& query) {
  std::vector<std::size_t> places;
  for (const std::string& heading : headings_after({"source"}, query)) {
    places.push_back(std::ranges::find(columns_, heading) - columns_.begin());
    if (places.back() == columns_.size()) {
      columns_.push_back(heading);
    }
  }
  Search(query).run(true, [&](FoundRow& found) {
    report::Row own{source};
    append_cells(own, query, found, format_);
    report::Row row(columns_.size());
    for (std::size_t at = 0; at < own.size(); ++at) {
      row[places[at]] = std::move(own[at]);
    }
    rows_.emplace(std::move(found.order), std::move(row));
    if (rows_.size() > query.definition().limit.value_or(UINT64_MAX)) {
      rows_.erase(std::prev(rows_.end()));
    }
  });
}

void JoinedRows::write(report::RowWriter& writer) const {
  for (const auto& [order, row] : rows_) {
    writer.add(row);
  }
}

} // namespace expressdb
