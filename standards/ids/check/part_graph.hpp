#pragma once

#include "standards/ids/matching/ifc_terms.hpp"

namespace expressdb::ids {

/// What is part of what, by each relation of IDS. A model may have cycles and several wholes.
class PartGraph {
public:
  PartGraph(Model model, const IfcTerms& terms);

  /// By node: whether it is a part, at any remove, of a whole that `accepts` takes.
  [[nodiscard]] std::vector<bool> parts_of(const std::function<bool(InstanceId)>& accepts,
                                           Relation relation) const;
  /// Nothing for what is neither a part nor a whole.
  [[nodiscard]] std::optional<std::size_t> node_of(InstanceId id) const;
  /// The nearest of its wholes, at any remove.
  [[nodiscard]] std::vector<InstanceId> wholes_of(InstanceId id, Relation relation,
                                                  std::size_t most) const;

private:
  struct Edge {
    std::size_t to;
    Relation relation;

    [[nodiscard]] bool is(Relation wanted) const {
      return wanted == Relation::any || wanted == relation;
    }
  };
  struct Node {
    InstanceId id;
    std::vector<Edge> parts{};
    std::vector<Edge> wholes{};
  };

  std::size_t add(InstanceId id);

  std::vector<Node> nodes_;
  std::unordered_map<InstanceId, std::size_t> positions_;
};

} // namespace expressdb::ids
