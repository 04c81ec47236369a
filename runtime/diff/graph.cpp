#include "runtime/diff/graph.hpp"

#include "core/text/text.hpp"
#include "core/values/bytes.hpp"

#include <expressdb/core/diagnostics.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

namespace expressdb::matching {
namespace {

Hash number_hash(ValueView number) {
  if (number.kind() == ValueKind::integer) {
    return mix(1, static_cast<Hash>(number.as_integer()));
  }
  const double real = number.as_real();
  return real == std::trunc(real) && std::abs(real) < 9e18
             ? mix(1, static_cast<Hash>(static_cast<std::int64_t>(real)))
             : mix(2, std::bit_cast<Hash>(real));
}

/// `type` may be `no_id`. `of_reference` gets the number referred to and a hash of its place.
template <class OfReference>
Hash value_hash(ValueView value, const Schema* schema, TypeId type, Hash place,
                const OfReference& of_reference) {
  switch (value.kind()) {
  case ValueKind::integer:
  case ValueKind::real: return number_hash(value);
  case ValueKind::reference: return mix(3, of_reference(value.as_reference(), place));
  case ValueKind::typed: {
    const DefinedTypeId named = schema != nullptr && value.typed_value().kind() == ValueKind::list
                                    ? schema->find_defined_type(value.type_name())
                                    : no_id;
    return mix(hash_bytes(value.type_name()),
               value_hash(value.typed_value(), schema,
                          named == no_id ? no_id : schema->defined_types[named].underlying, place,
                          of_reference));
  }
  case ValueKind::list: {
    const Type* declared = type == no_id ? nullptr : &schema->resolve(type);
    const bool is_known = declared != nullptr && declared->is_aggregate();
    const bool is_ordered =
        !is_known || (declared->kind != TypeKind::set && declared->kind != TypeKind::bag);
    Hash sum = 0;
    Hash index = 0;
    for (const ValueView element : value.as_list()) {
      index += is_ordered ? 1 : 0;
      sum += mix(index, value_hash(element, schema, is_known ? declared->target : no_id,
                                   mix(place, index), of_reference));
    }
    return mix(4, sum);
  }
  default: return hash_bytes(value.encoded());
  }
}

template <class OfReference>
void hash_record(const Record& record, const Schema* schema, std::vector<Hash>& hashes,
                 const OfReference& of_reference) {
  hashes.clear();
  for (const ValueView value : record.values) {
    const std::size_t position = hashes.size();
    const AttributeId attribute =
        position < record.shape->slots.size() ? record.shape->slots[position].effective : no_id;
    hashes.push_back(value_hash(value, schema,
                                attribute == no_id ? no_id : schema->attributes[attribute].type,
                                position, of_reference));
  }
}

struct KeyRule {
  Hash name = 0;
  std::vector<std::uint32_t> positions{};
};

/// The UNIQUE rules of a shape that name stored attributes only, the most general entity's first.
std::vector<KeyRule> key_rules(const Schema& schema, const Shape& shape) {
  std::vector<EntityId> entities = shape.entities;
  std::ranges::stable_sort(entities, {},
                           [&](EntityId entity) { return schema.entities[entity].lineage.size(); });
  std::vector<KeyRule> rules;
  for (const EntityId entity : entities) {
    for (const UniqueRule& unique : schema.entities[entity].unique_rules) {
      KeyRule rule{hash_bytes(to_upper(schema.entities[entity].name))};
      for (const AttributeId attribute : unique.attributes) {
        rule.name = hash_bytes(to_upper(schema.attributes[attribute].name), rule.name);
        rule.positions.push_back(shape.position_of(attribute));
      }
      if (std::ranges::count(rule.positions, no_id) == 0) {
        rules.push_back(std::move(rule));
      }
    }
  }
  return rules;
}

} // namespace

Graph::Graph(Model first, Model second, const DiffOptions& options) : models_{first, second} {
  if (first.size() + second.size() >= no_vertex) {
    throw InputError("too-many-instances", "the two models have over 4 billion instances");
  }
  for (const Model model : models_) {
    first_size_ = size();
    const Extent<Instance> all = model.all();
    ids_.insert(ids_.end(), all.ids().begin(), all.ids().end());
  }
  std::vector<std::pair<Vertex, Edge>> references;
  std::vector<Hash> hashes;
  for (std::size_t side = 0; side < 2; ++side) {
    std::vector<Hash> shape_names;
    for (const Shape* shape : models_[side].shapes()) {
      shape_names.push_back(0);
      for (const ShapePart& part : shape->parts) {
        shape_names.back() += hash_bytes(part.name);
      }
    }
    const Schema* schema = models_[side].schema().get();
    models_[side].scan([&](const Record& record) {
      const auto source = static_cast<Vertex>(types.size());
      hash_record(record, schema, hashes, [&](InstanceId id, Hash place) {
        const Vertex target = find(side, id);
        if (target != no_vertex) {
          references.push_back({source, {target, static_cast<std::uint32_t>(place) * 2}});
        }
        return target == no_vertex ? Hash{1} : Hash{0};
      });
      types.push_back(shape_names[record.shape->id]);
      values.push_back(std::accumulate(hashes.begin(), hashes.end(), types.back(), mix));
    });
  }
  link_both_ways(references);
  hash_contents();
  keys.resize(size());
  hash_keys(0);
  hash_keys(1);
  hash_names(options);
}

Vertex Graph::find(std::size_t side, InstanceId id) const {
  const auto begin = ids_.begin() + (side == 0 ? 0 : first_size_);
  const auto end = side == 0 ? ids_.begin() + first_size_ : ids_.end();
  const auto found = std::lower_bound(begin, end, id);
  return found != end && *found == id ? static_cast<Vertex>(found - ids_.begin()) : no_vertex;
}

std::vector<Hash> Graph::value_hashes(Vertex vertex,
                                      const std::function<Hash(Vertex)>& of_target) const {
  std::vector<Hash> hashes;
  hash_record(instance(vertex).record(), models_[side(vertex)].schema().get(), hashes,
              [&](InstanceId id, Hash) {
                const Vertex target = find(side(vertex), id);
                return target == no_vertex ? ~Hash{0} : of_target(target);
              });
  return hashes;
}

void Graph::link_both_ways(const std::vector<std::pair<Vertex, Edge>>& references) {
  edge_starts_.assign(size() + 1, 0);
  for (const auto& [source, edge] : references) {
    ++edge_starts_[source];
    ++edge_starts_[edge.other];
  }
  std::partial_sum(edge_starts_.begin(), edge_starts_.end(), edge_starts_.begin());
  edges_.resize(2 * references.size());
  for (const auto& [source, edge] : references) {
    edges_[--edge_starts_[source]] = edge;
    edges_[--edge_starts_[edge.other]] = {source, edge.label + 1};
  }
}

/// From the leaves up. What is in a cycle, or leads to one, counts with its own values only.
void Graph::hash_contents() {
  contents = values;
  std::vector<std::uint32_t> waiting(size());
  std::vector<Vertex> ready;
  for (Vertex vertex = 0; vertex < size(); ++vertex) {
    waiting[vertex] = std::ranges::count_if(edges(vertex), &Edge::is_outgoing);
    if (waiting[vertex] == 0) {
      ready.push_back(vertex);
    }
  }
  while (!ready.empty()) {
    const Vertex done = ready.back();
    ready.pop_back();
    for (const Edge edge : edges(done)) {
      if (!edge.is_outgoing()) {
        contents[edge.other] += mix(edge.label, contents[done]);
        if (--waiting[edge.other] == 0) {
          ready.push_back(edge.other);
        }
      }
    }
  }
}

void Graph::hash_keys(std::size_t side) {
  const Model model = models_[side];
  if (!model.schema()) {
    return;
  }
  for (const Shape* shape : model.shapes()) {
    const std::vector<KeyRule> rules = key_rules(*model.schema(), *shape);
    for (const InstanceId id :
         rules.empty() ? std::vector<InstanceId>() : model.ids_of({&shape, 1})) {
      const Vertex vertex = find(side, id);
      const ValueSequence stored = model.record(id)->values;
      const auto rule = std::ranges::find_if(rules, [&](const KeyRule& candidate) {
        return std::ranges::none_of(candidate.positions,
                                    [&](std::uint32_t at) { return stored[at].is_unset(); });
      });
      if (rule != rules.end()) {
        const auto hashes = value_hashes(vertex, [&](Vertex target) { return contents[target]; });
        keys[vertex] = rule->name;
        for (const std::uint32_t position : rule->positions) {
          keys[vertex] = mix(keys[vertex], hashes[position]);
        }
      }
    }
  }
}

void Graph::hash_names(const DiffOptions& options) {
  if (!options.is_named_by_id || !models_[0].schema() || !models_[1].schema()) {
    return;
  }
  std::vector<Hash> names(size());
  for (std::size_t side = 0; side < 2; ++side) {
    const Model model = models_[side];
    std::vector<const Shape*> named = model.shapes();
    std::erase_if(named, [&](const Shape* shape) {
      return !options.is_named_by_id(*model.schema(), *shape);
    });
    bool has_names = false;
    for (const InstanceId id : model.ids_of(named)) {
      if (const std::string_view name = model.record(id)->text_id; !name.empty()) {
        names[find(side, id)] = hash_bytes(name);
        has_names = true;
      }
    }
    if (!has_names) {
      return;
    }
  }
  for (Vertex vertex = 0; vertex < size(); ++vertex) {
    keys[vertex] = names[vertex] != 0 ? names[vertex] : keys[vertex];
  }
  names_ = std::move(names);
}

} // namespace expressdb::matching
