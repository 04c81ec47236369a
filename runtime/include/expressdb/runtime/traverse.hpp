#pragma once

#include <expressdb/runtime/model.hpp>

namespace expressdb {

struct TraverseOptions {
  /// How many references away to go.
  std::optional<std::size_t> levels{};
  /// The nearest first, in place of each attribute to its full depth.
  bool is_breadth_first = false;
};

/// The instance, then all that it refers to at any distance, each once. References that lead
/// nowhere are passed over.
[[nodiscard]] Extent<Instance> traverse(Instance start, const TraverseOptions& options = {});

} // namespace expressdb
