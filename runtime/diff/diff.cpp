#include "core/text/text.hpp"
#include "runtime/diff/pairing.hpp"
#include "runtime/model/model_use.hpp"

#include <expressdb/runtime/diff.hpp>

#include <algorithm>

namespace expressdb {
namespace {

using matching::Graph;
using matching::Hash;
using matching::no_vertex;
using matching::Partners;
using matching::Vertex;

struct ComparedValue {
  std::string name;
  ValueView value;
  Hash hash;
};

std::vector<ComparedValue> compared_values(const Graph& graph, const Partners& partners,
                                           Vertex vertex, bool by_name) {
  const Instance instance = graph.instance(vertex);
  const Record record = instance.record();
  const std::vector<Hash> hashes = graph.value_hashes(
      vertex, [&](Vertex target) { return matching::identity_of(partners, target); });
  std::vector<ComparedValue> values;
  for (const ValueView value : record.values) {
    const std::size_t position = values.size();
    const AttributeId attribute = by_name && position < record.shape->slots.size()
                                      ? record.shape->slots[position].original
                                      : no_id;
    values.push_back({attribute == no_id ? std::to_string(position + 1)
                                         : instance.model().schema()->attributes[attribute].name,
                      value, hashes[position]});
  }
  return values;
}

std::vector<ChangedAttribute> changed_attributes(const Graph& graph, const Partners& partners,
                                                 Vertex first) {
  const Vertex second = partners[first];
  const bool by_name =
      graph.instance(first).model().schema() && graph.instance(second).model().schema();
  std::vector<ComparedValue> after = compared_values(graph, partners, second, by_name);
  std::vector<ChangedAttribute> changes;
  if (graph.is_renamed(first, second)) {
    changes.push_back({"id", graph.instance(first).text_id(), graph.instance(second).text_id()});
  }
  for (const ComparedValue& old : compared_values(graph, partners, first, by_name)) {
    const auto now = std::ranges::find_if(
        after, [&](const ComparedValue& each) { return equal_ignoring_case(each.name, old.name); });
    if (now == after.end() ? !old.value.is_unset() : now->hash != old.hash) {
      changes.push_back({old.name, old.value, now == after.end() ? ValueView() : now->value});
    }
    if (now != after.end()) {
      after.erase(now);
    }
  }
  for (const ComparedValue& added : after) {
    if (!added.value.is_unset()) {
      changes.push_back({added.name, {}, added.value});
    }
  }
  return changes;
}

/// Of its values and of the pairs it refers to: equal for a pair that has not changed.
Hash paired_hash(const Graph& graph, const Partners& partners, Vertex vertex) {
  Hash hash = graph.values[vertex];
  for (const matching::Edge edge : graph.edges(vertex)) {
    if (edge.is_outgoing()) {
      hash += matching::mix(edge.label, matching::identity_of(partners, edge.other));
    }
  }
  return hash;
}

bool may_have_changed(const Graph& graph, const Partners& partners, Vertex first) {
  return graph.is_renamed(first, partners[first]) ||
         paired_hash(graph, partners, first) != paired_hash(graph, partners, partners[first]);
}

/// A changed instance counts as one, as does a removed or an added one.
std::size_t count_differences(const Graph& graph, const Partners& partners) {
  std::size_t count = std::ranges::count(partners, no_vertex);
  for (Vertex first = 0; first < graph.first_size(); ++first) {
    count += partners[first] != no_vertex && may_have_changed(graph, partners, first) ? 1 : 0;
  }
  return count;
}

/// Where numbers were kept they settle what content leaves open, so the shorter account wins.
Partners best_pairing(const Graph& graph) {
  Partners by_number = matching::pair_by_number(graph);
  const std::size_t to_beat = count_differences(graph, by_number);
  if (to_beat == 0) {
    return by_number;
  }
  Partners by_content = matching::pair_by_content(graph);
  return count_differences(graph, by_content) < to_beat ? by_content : by_number;
}

} // namespace

Difference diff(Model before, Model after) {
  return diff(before, after, {});
}

Difference diff(Model before, Model after, const DiffOptions& options) {
  const detail::ModelVisit first(before.link());
  const detail::ModelVisit second(after.link());
  const Graph graph(before, after, options);
  const Partners partners = best_pairing(graph);
  Difference difference;
  std::array<std::vector<InstanceId>, 2> singles;
  for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
    const Vertex partner = partners[vertex];
    if (partner == no_vertex) {
      singles[graph.side(vertex)].push_back(graph.id(vertex));
    } else if (vertex < partner && may_have_changed(graph, partners, vertex)) {
      auto attributes = changed_attributes(graph, partners, vertex);
      if (!attributes.empty() || graph.types[vertex] != graph.types[partner]) {
        difference.changed.push_back(
            {graph.instance(vertex), graph.instance(partner), std::move(attributes)});
      }
    }
  }
  difference.removed = {before.link(), std::move(singles[0])};
  difference.added = {after.link(), std::move(singles[1])};
  return difference;
}

} // namespace expressdb
