#include "standards/ids/check/part_graph.hpp"

#include <algorithm>

namespace expressdb::ids {

PartGraph::PartGraph(Model model, const IfcTerms& terms) {
  for (const Relation relation : {Relation::containment, Relation::aggregation, Relation::nesting,
                                  Relation::opening, Relation::grouping}) {
    for (const ifc::Link& link : terms.links_of(relation)) {
      if (link.related.entity == no_id) {
        continue;
      }
      for (const InstanceId id : model.ids_of(link.related.entity)) {
        const Record relationship = *model.record(id);
        const auto whole_id = ifc::reference_in(link.relating.of(relationship));
        if (!whole_id || !model.record(*whole_id)) {
          continue;
        }
        const std::size_t whole = add(*whole_id);
        for (const ValueView each : ifc::elements_in(link.related.of(relationship))) {
          if (const std::optional<InstanceId> part_id = ifc::reference_in(each)) {
            const std::size_t part = add(*part_id);
            nodes_[whole].parts.push_back({part, relation});
            nodes_[part].wholes.push_back({whole, relation});
          }
        }
      }
    }
  }
}

std::size_t PartGraph::add(InstanceId id) {
  const auto [entry, is_new] = positions_.try_emplace(id, nodes_.size());
  if (is_new) {
    nodes_.push_back({id});
  }
  return entry->second;
}

std::optional<std::size_t> PartGraph::node_of(InstanceId id) const {
  const auto found = positions_.find(id);
  return found == positions_.end() ? std::nullopt : std::optional(found->second);
}

std::vector<bool> PartGraph::parts_of(const std::function<bool(InstanceId)>& accepts,
                                      Relation relation) const {
  std::vector<const Node*> pending;
  for (const Node& node : nodes_) {
    if (!node.parts.empty() && accepts(node.id)) {
      pending.push_back(&node);
    }
  }
  std::vector<bool> is_part(nodes_.size());
  while (!pending.empty()) {
    const Node* whole = pending.back();
    pending.pop_back();
    for (const Edge& edge : whole->parts) {
      if (edge.is(relation) && !is_part[edge.to]) {
        is_part[edge.to] = true;
        pending.push_back(&nodes_[edge.to]);
      }
    }
  }
  return is_part;
}

std::vector<InstanceId> PartGraph::wholes_of(InstanceId id, Relation relation,
                                             std::size_t most) const {
  std::vector<InstanceId> found{id};
  for (std::size_t at = 0; at < found.size() && positions_.contains(id); ++at) {
    for (const Edge& edge : nodes_[positions_.at(found[at])].wholes) {
      if (found.size() > most) {
        break;
      }
      if (edge.is(relation) && std::ranges::find(found, nodes_[edge.to].id) == found.end()) {
        found.push_back(nodes_[edge.to].id);
      }
    }
  }
  found.erase(found.begin());
  return found;
}

} // namespace expressdb::ids
