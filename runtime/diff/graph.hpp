#pragma once

#include <expressdb/runtime/diff.hpp>

#include <array>
#include <functional>
#include <span>
#include <vector>

namespace expressdb::matching {

using Hash = std::uint64_t;
/// An instance of either model: those of the first by number, then those of the second.
using Vertex = std::uint32_t;
inline constexpr Vertex no_vertex = UINT32_MAX;

[[nodiscard]] constexpr Hash mix(Hash left, Hash right) {
  Hash bits = (left ^ (left >> 29)) * 0x9E3779B97F4A7C15 + right + 0x632BE59BD9B4E019;
  bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
  bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
  return bits ^ (bits >> 31);
}

/// One end of a reference.
struct Edge {
  Vertex other = 0;
  /// Stands for the attribute and the place in it. Odd at the end that is referred to.
  std::uint32_t label = 0;

  [[nodiscard]] bool is_outgoing() const { return label % 2 == 0; }
};

/// Two models as one graph, with hashes in which instance numbers play no part.
class Graph {
public:
  Graph(Model first, Model second, const DiffOptions& options);

  [[nodiscard]] Vertex size() const { return static_cast<Vertex>(ids_.size()); }
  [[nodiscard]] Vertex first_size() const { return first_size_; }
  /// 0 or 1.
  [[nodiscard]] std::size_t side(Vertex vertex) const { return vertex < first_size_ ? 0 : 1; }
  [[nodiscard]] InstanceId id(Vertex vertex) const { return ids_[vertex]; }
  [[nodiscard]] Instance instance(Vertex vertex) const {
    return {models_[side(vertex)].link(), ids_[vertex]};
  }
  [[nodiscard]] Vertex find(std::size_t side, InstanceId id) const;
  [[nodiscard]] std::span<const Edge> edges(Vertex vertex) const {
    return {edges_.data() + edge_starts_[vertex], edges_.data() + edge_starts_[vertex + 1]};
  }

  /// A hash for each value of the instance, with `of_target` standing for what it refers to.
  [[nodiscard]] std::vector<Hash> value_hashes(Vertex vertex,
                                               const std::function<Hash(Vertex)>& of_target) const;

  /// By vertex, hashes of: the entity; that and the values; those and all they refer to at any
  /// depth; and the first UNIQUE key that is set, or 0.
  std::vector<Hash> types;
  std::vector<Hash> values;
  std::vector<Hash> contents;
  std::vector<Hash> keys;
  /// Whether both have text ids that are names, and these differ.
  [[nodiscard]] bool is_renamed(Vertex first, Vertex second) const {
    return !names_.empty() && names_[first] != 0 && names_[second] != 0 &&
           names_[first] != names_[second];
  }

private:
  void link_both_ways(const std::vector<std::pair<Vertex, Edge>>& references);
  void hash_contents();
  void hash_keys(std::size_t side);
  void hash_names(const DiffOptions& options);

  std::array<Model, 2> models_;
  std::vector<InstanceId> ids_;
  Vertex first_size_ = 0;
  /// By vertex, of its text id if that is a name, or else 0. Empty unless both models have names.
  std::vector<Hash> names_;
  std::vector<Edge> edges_;
  std::vector<std::size_t> edge_starts_;
};

} // namespace expressdb::matching
