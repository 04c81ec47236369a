#include "standards/ifc/property_table.hpp"

#include "core/system/parallel.hpp"
#include "query/cell.hpp"
#include "query/typed/column_filling.hpp"
#include "report/form.hpp"
#include "runtime/model/model_use.hpp"
#include "standards/ifc/vocabulary.hpp"

#include <set>

namespace expressdb::ifc {
namespace {

struct Described {
  Instance object;
  std::vector<PropertySet> sets;
};

/// The parts of a complex property take its place, named `Outer.Inner`.
void add_flat(std::vector<Property> properties, const std::string& prefix,
              std::vector<Property>& out) {
  for (Property& property : properties) {
    property.name.insert(0, prefix);
    if (property.parts.empty()) {
      out.push_back(std::move(property));
    } else {
      add_flat(std::move(property.parts), property.name + '.', out);
    }
  }
}

std::vector<PropertySet> flat_sets(const Project& project, Instance object, bool in_si) {
  std::vector<PropertySet> sets = project.property_sets(object);
  for (PropertySet& set : sets) {
    bool is_nested = false;
    for (Property& property : set.properties) {
      if (in_si) {
        property = to_si(std::move(property));
      }
      is_nested |= !property.parts.empty();
    }
    if (is_nested) {
      add_flat(std::exchange(set.properties, {}), "", set.properties);
    }
  }
  return sets;
}

struct Reading {
  const Project& project;
  const Extent<Instance>& objects;
  bool in_si;
  std::function<void(const Described&)> visit;
  std::size_t next = 0;
  std::size_t end = objects.size();
};

class DescribingWorker final : public PipelineWorker {
public:
  explicit DescribingWorker(Reading& reading) : reading_(reading) {}

  bool take() override {
    constexpr std::size_t objects_in_piece = 64;
    first_ = reading_.next;
    last_ = reading_.next = std::min(first_ + objects_in_piece, reading_.end);
    return first_ != last_;
  }
  void work() override {
    described_.clear();
    for (std::size_t at = first_; at < last_; ++at) {
      const Instance object = reading_.objects[at];
      described_.push_back({object, flat_sets(reading_.project, object, reading_.in_si)});
    }
  }
  void deliver() override { std::ranges::for_each(described_, std::cref(reading_.visit)); }

private:
  Reading& reading_;
  std::size_t first_ = 0;
  std::size_t last_ = 0;
  std::vector<Described> described_;
};

/// On every core, and visited in order.
void read_all(Reading reading) {
  const detail::ModelVisit visit(reading.project.model().link());
  run_pipeline([&] { return std::make_unique<DescribingWorker>(reading); }, WorkerWeight::light);
}

std::string joined_text(ValueView values, Model model, std::string_view separator) {
  std::vector<std::string> texts;
  for (const ValueView value : elements_in(values)) {
    texts.push_back(value.kind() == ValueKind::list
                        ? joined_text(value, model, ": ")
                        : report::text_of(cell_of(value, model, false)));
  }
  return join(texts, separator);
}

bool has_parts(const Property& property) {
  return property.value.view().untyped().kind() == ValueKind::list;
}

report::Cell value_cell(const Property& property, Model model, bool for_json) {
  if (for_json || !has_parts(property)) {
    return cell_of(property.value, model, for_json);
  }
  if (property.kind != PropertyKind::bounded) {
    return joined_text(property.value, model, "; ");
  }
  const ValueSequence values = property.value.as_list();
  const auto text = [&](std::size_t at) { return joined_text(values[at], model, "; "); };
  return text(0) + ".." + text(1) + (values[2].is_unset() ? "" : " (" + text(2) + ')');
}

std::string unit_text(const Property& property) {
  std::string text = property.unit ? property.unit->symbol : "";
  return property.defining_unit ? property.defining_unit->symbol + ": " + text : text;
}

/// Keeps the memory of the text that is there.
void put_text(report::Cell& cell, std::string_view text) {
  if (text.empty()) {
    cell = {};
  } else if (auto* present = std::get_if<std::string>(&cell)) {
    present->assign(text);
  } else {
    cell = std::string(text);
  }
}

void add_text_or_null(report::ColumnValues* values, std::string_view text) {
  if (values != nullptr) {
    text.empty() ? values->add_null() : values->add_text(text);
  }
}

void add_property_value(report::ColumnValues& values, const Property& property, Instance object) {
  if (has_parts(property) && values.type() == report::ColumnType{}) {
    values.add(value_cell(property, object.model(), false));
  } else {
    add_value(values, property.value, object, property.name);
  }
}

void fill_long(std::span<report::ColumnValues* const> targets, Instance object,
               const PropertySet& set, const Property& property) {
  add_text_or_null(targets[0], set.name);
  add_text_or_null(targets[1], property.name);
  if (targets[2] != nullptr) {
    add_property_value(*targets[2], property, object);
  }
  add_text_or_null(targets[3], property.value_type);
  add_text_or_null(targets[4], targets[4] != nullptr ? unit_text(property) : "");
  if (targets[5] != nullptr) {
    targets[5]->add(property.inherited);
  }
  if (targets[6] != nullptr) {
    const ValueKind kind = property.value.view().untyped().kind();
    kind == ValueKind::real || kind == ValueKind::integer
        ? targets[6]->add(property.value.as_real())
        : targets[6]->add_null();
  }
}

} // namespace

PropertyTable::PropertyTable(Project project, Extent<Instance> objects, TableOptions options)
    : project_(std::move(project)), objects_(std::move(objects)), options_(options) {
  if (options_.is_wide) {
    find_wide_columns();
  } else {
    columns_.insert(columns_.end(), {"set", "name", "value", "value_type", "unit", "inherited"});
  }
}

void PropertyTable::find_wide_columns() {
  std::set<std::array<std::string, 3>> unset;
  read_all({project_, objects_, options_.in_si, [&](const Described& described) {
              for (const PropertySet& set : described.sets) {
                for (const Property& property : set.properties) {
                  if (property.value.is_unset()) {
                    unset.insert({set.name, property.name, ""});
                  } else {
                    TypeSurvey& values =
                        positions_[{set.name, property.name, unit_text(property)}].values;
                    has_parts(property) ? values.add_leaf(TypeSurvey::text)
                                        : values.add(property.value);
                  }
                }
              }
            }});
  for (const auto& key : unset) {
    const auto next = positions_.lower_bound(key);
    if (next == positions_.end() || next->first[0] != key[0] || next->first[1] != key[1]) {
      positions_.try_emplace(key);
    }
  }
  std::map<std::string, std::size_t> uses;
  for (const auto& [key, column] : positions_) {
    ++uses[key[0] + '.' + key[1]];
  }
  std::set<std::string> taken;
  for (auto& [key, column] : positions_) {
    // Numbers in different units must not share a column.
    std::string heading = key[0] + '.' + key[1];
    heading += uses[heading] > 1 && !key[2].empty() ? " [" + key[2] + ']' : "";
    while (!taken.insert(heading).second) {
      heading += '_';
    }
    column.position = columns_.size();
    columns_.push_back(std::move(heading));
  }
}

void PropertyTable::add_rows(report::RowWriter& writer) const {
  const bool for_json =
      writer.format() == report::Format::json || writer.format() == report::Format::jsonl;
  const Model model = project_.model();
  const Field global_id(*model.schema(), "IfcRoot", "GlobalId");
  report::Row row(columns_.size());
  const auto add = [&](const Described& described) {
    const Record record = described.object.record();
    row[0] = report::InstanceNumber{record.id};
    put_text(row[1], record.shape->name);
    put_text(row[2], text_in(global_id.of(record)));
    for (const PropertySet& set : described.sets) {
      for (const Property& property : set.properties) {
        if (options_.is_wide) {
          const auto column = positions_.find({set.name, property.name, unit_text(property)});
          if (column != positions_.end()) {
            row[column->second.position] = value_cell(property, model, for_json);
          }
          continue;
        }
        put_text(row[3], set.name);
        put_text(row[4], property.name);
        row[5] = value_cell(property, model, for_json);
        put_text(row[6], property.value_type);
        put_text(row[7], unit_text(property));
        row[8] = property.inherited;
        writer.add(row);
      }
    }
    if (options_.is_wide) {
      writer.add(row);
      std::ranges::fill(row, report::Cell());
    }
  };
  read_all({project_, objects_, options_.in_si, add});
}

std::vector<report::TypedColumn> PropertyTable::typed_columns() const {
  std::vector<report::TypedColumn> typed;
  for (const std::string& name : columns_) {
    typed.push_back({name});
  }
  typed.front().type.kind = report::ColumnKind::integer;
  for (const auto& [key, column] : positions_) {
    typed[column.position].type = column.values.column_type();
  }
  if (!options_.is_wide) {
    typed.back().type.kind = report::ColumnKind::boolean;
    typed.push_back({"number", {report::ColumnKind::real}});
  }
  return typed;
}

void PropertyTable::fill_wide(const Targets& targets, Instance object,
                              const std::vector<PropertySet>& sets) const {
  std::vector<const Property*> row(targets.size());
  for (const PropertySet& set : sets) {
    for (const Property& property : set.properties) {
      const auto column = positions_.find({set.name, property.name, unit_text(property)});
      if (column != positions_.end()) {
        row[column->second.position] = &property;
      }
    }
  }
  for (std::size_t at = 3; at < targets.size(); ++at) {
    if (targets[at] != nullptr) {
      row[at] != nullptr ? add_property_value(*targets[at], *row[at], object)
                         : targets[at]->add_null();
    }
  }
}

std::size_t PropertyTable::fill(const Targets& targets, std::size_t first) const {
  constexpr std::size_t objects_in_batch = 8192;
  const std::size_t end = std::min(first + objects_in_batch, objects_.size());
  const detail::ModelVisit steady(project_.model().link());
  const Field global_id(*project_.model().schema(), "IfcRoot", "GlobalId");
  const auto add = [&](const Described& described) {
    const Record record = described.object.record();
    const std::string_view guid = text_in(global_id.of(record));
    const auto begin_row = [&] {
      if (targets[0] != nullptr) {
        targets[0]->add(report::InstanceNumber{record.id});
      }
      add_text_or_null(targets[1], record.shape->name);
      add_text_or_null(targets[2], guid);
    };
    if (options_.is_wide) {
      begin_row();
      fill_wide(targets, described.object, described.sets);
      return;
    }
    for (const PropertySet& set : described.sets) {
      for (const Property& property : set.properties) {
        begin_row();
        fill_long(std::span(targets).subspan(3), described.object, set, property);
      }
    }
  };
  read_all({project_, objects_, options_.in_si, add, first, end});
  return end;
}

} // namespace expressdb::ifc
