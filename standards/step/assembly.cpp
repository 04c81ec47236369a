#include "runtime/model/model_use.hpp"
#include "standards/step/units.hpp"

#include <expressdb/core/diagnostics.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

namespace expressdb::step {
namespace {

[[noreturn]] void refuse(Model model, const Record& at, std::string_view code,
                         std::string message) {
  const auto source = model.properties().find("source");
  throw InputError(code, std::move(message),
                   source == model.properties().end() ? Place() : Place{source->second, at.line});
}

/// Gathers parts in the order it meets them.
class StructureReader {
public:
  explicit StructureReader(Model model) : names_(model), length_units_(length_units(names_)) {}

  std::vector<Part> read() && {
    for (const Record& use : names_.all(names_.whole.entity)) {
      if (std::ranges::none_of(names_.indirect_uses,
                               [&](EntityId kind) { return use.shape->is_a(kind); })) {
        add_use(use);
      }
    }
    add_loose_parts();
    return std::move(parts_);
  }

private:
  void add_use(const Record& use) {
    Component component;
    multiply(component, use, names_.quantity);
    Component whole;
    whole.part = part_at(use, names_.whole, whole);
    component.part = part_at(use, names_.component, component);
    std::vector<Component>& components = parts_[whole.part].components;
    const auto [entry, is_new] =
        uses_.try_emplace({whole.part, component.part, component.unit}, components.size());
    if (is_new) {
      components.push_back(std::move(component));
    } else {
      components[entry->second].quantity += component.quantity;
    }
  }

  void multiply(Component& component, const Record& holder, const Field& field) const {
    if (field.of(holder).is_unset()) {
      return;
    }
    const std::optional<Record> measure = names_.follow(holder, field);
    const ValueView value = measure ? names_.measure_value.of(*measure) : ValueView();
    if (!number_in(value)) {
      refuse(names_.model, holder, "assembly-use",
             fmt::format("the quantity of #{} {} is no number", holder.id, holder.shape->name));
    }
    component.quantity *= value.as_real();
    const std::optional<Record> unit = names_.follow(measure, names_.measure_unit);
    if (unit && (value.kind() != ValueKind::typed || value.type_name() != "COUNT_MEASURE")) {
      component.unit = unit_name(names_, *unit);
    }
  }

  /// AP242 may put occurrences, with quantities of their own, between a use and its part.
  std::size_t part_at(const Record& use, const Field& end, Component& component) {
    constexpr int most_occurrences = 64;
    std::optional<Record> at = names_.follow(use, end);
    for (int step = 0; at && names_.occurrence_of.is_in(*at) && step < most_occurrences; ++step) {
      multiply(component, *at, names_.occurrence_quantity);
      at = names_.follow(at, names_.occurrence_of);
    }
    if (!at || !(names_.formation.is_in(*at) || names_.external_id.is_in(*at))) {
      refuse(names_.model, use, "assembly-use",
             fmt::format("the {} of #{} {} is {}, which leads to no product_definition",
                         names_.schema.attributes[end.attribute].name, use.id, use.shape->name,
                         abbreviated(to_string(end.of(use)), 40)));
    }
    return part_of(*at);
  }

  std::size_t part_of(const Record& definition) {
    const auto [entry, is_new] = positions_.try_emplace(definition.id, parts_.size());
    if (is_new) {
      Part& part = parts_.emplace_back();
      part.definition = definition.id;
      part.number = text_in(names_.external_id.of(definition));
      if (const auto product =
              names_.follow(names_.follow(definition, names_.formation), names_.product)) {
        part.number = text_in(names_.product_id.of(*product));
        part.name = text_in(names_.product_name.of(*product));
      }
      if (const auto unit = length_units_.find(definition.id); unit != length_units_.end()) {
        part.length_unit = unit->second;
      }
    }
    return entry->second;
  }

  /// Documents, and the stock that a part is made from, are product definitions too.
  void add_loose_parts() {
    std::unordered_set<InstanceId> stock;
    for (const Record& option : names_.all(names_.stock.entity)) {
      if (const std::optional<InstanceId> id = reference_in(names_.stock.of(option))) {
        stock.insert(*id);
      }
    }
    for (const Record& definition : names_.all(names_.formation.entity)) {
      const std::optional<Record> frame = names_.follow(definition, names_.frame);
      const bool is_document =
          frame && text_in(names_.frame_name.of(*frame)).ends_with("document definition");
      if (!is_document && !stock.contains(definition.id)) {
        part_of(definition);
      }
    }
  }

  Vocabulary names_;
  std::unordered_map<InstanceId, LengthUnit> length_units_;
  std::vector<Part> parts_;
  std::unordered_map<InstanceId, std::size_t> positions_;
  std::map<std::tuple<std::size_t, std::size_t, std::string>, std::size_t> uses_;
};

/// Each part that still waits for an assembly has one that waits too, so going up must come round.
[[noreturn]] void refuse_cycle(Model model, const std::vector<Part>& parts,
                               const std::vector<std::size_t>& waiting) {
  std::vector<std::size_t> above(parts.size());
  std::size_t start = 0;
  for (std::size_t at = 0; at < parts.size(); ++at) {
    if (waiting[at] != 0) {
      start = at;
      for (const Component& component : parts[at].components) {
        above[component.part] = at;
      }
    }
  }
  for (std::size_t step = 0; step < parts.size(); ++step) {
    start = above[start];
  }
  const auto named = [&](std::size_t at) {
    return fmt::format("'{}' (#{})", printable(parts[at].number), parts[at].definition);
  };
  std::string chain = named(start);
  for (std::size_t at = above[start]; at != start; at = above[at]) {
    chain += " is in " + named(at) + ", which";
  }
  refuse(model, *model.record(parts[start].definition), "assembly-cycle",
         "an assembly contains itself: " + abbreviated(chain, 400) + " is in " + named(start));
}

/// Puts each part before its components.
Assembly in_order(Model model, std::vector<Part> parts) {
  std::vector<std::size_t> waiting(parts.size());
  for (const Part& part : parts) {
    for (const Component& component : part.components) {
      ++waiting[component.part];
    }
  }
  Assembly result;
  std::vector<std::size_t> order;
  for (std::size_t at = 0; at < parts.size(); ++at) {
    if (waiting[at] == 0) {
      result.roots.push_back(order.size());
      order.push_back(at);
    }
  }
  std::vector<std::size_t> positions(parts.size());
  for (std::size_t next = 0; next < order.size(); ++next) {
    positions[order[next]] = next;
    for (const Component& component : parts[order[next]].components) {
      if (--waiting[component.part] == 0) {
        order.push_back(component.part);
      }
    }
  }
  if (order.size() != parts.size()) {
    refuse_cycle(model, parts, waiting);
  }
  for (const std::size_t at : order) {
    for (Component& component : result.parts.emplace_back(std::move(parts[at])).components) {
      component.part = positions[component.part];
    }
  }
  return result;
}

} // namespace

bool recognises(Model model) {
  const SchemaPtr& schema = model.schema();
  return schema && schema->find_entity("product_definition") != no_id &&
         schema->find_entity("assembly_component_usage") != no_id;
}

Assembly assembly(Model model) {
  const detail::ModelUse use(model.link());
  if (!recognises(model)) {
    throw InputError("not-step",
                     fmt::format("model '{}' {}", model.name(),
                                 model.schema()
                                     ? "has the schema " + model.schema_name() +
                                           ", which has no assembly_component_usage"
                                     : "was read without its schema " + model.schema_name() +
                                           ", so its assemblies cannot be found"));
  }
  return in_order(model, StructureReader(model).read());
}

} // namespace expressdb::step
