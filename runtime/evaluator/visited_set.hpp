#pragma once

#include "runtime/evaluator/preparer.hpp"

// A function that walks a graph guards against cycles with a set of the nodes it has come through:
// `f(node, visited)`. As the set differs for each path, remembering results by their arguments
// does not help, and the walk takes time in proportion to the number of paths.
//
// If the set is only added to, passed on and searched with IN, and no search finds anything, the
// result is the same for every set that holds none of the nodes searched for. So the result is
// remembered by the node, together with those nodes.
namespace expressdb::evaluator {

/// The searches that a call has made in its visited set.
struct Searches {
  /// A set, or `?` for none.
  Datum nodes;
  bool found_any = false;

  void add(Datum more_nodes, Evaluator& evaluator);
};

/// Whether the routine is such a function. If so, its searches are made to record themselves.
[[nodiscard]] bool prepare_visited_set(const Routine& routine);

} // namespace expressdb::evaluator
