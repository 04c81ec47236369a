#include "core/values/value_format.hpp"
#include "runtime/model/model_use.hpp"

#include <expressdb/runtime/traverse.hpp>

#include <algorithm>
#include <deque>
#include <unordered_map>

namespace expressdb {

Extent<Instance> traverse(Instance start, const TraverseOptions& options) {
  const detail::ModelVisit steady(start.link());
  static_cast<void>(start.record());
  std::vector<InstanceId> found;
  std::unordered_map<InstanceId, std::size_t> distances;
  std::deque<std::pair<InstanceId, std::size_t>> waiting{{start.id(), 0}};
  while (!waiting.empty()) {
    const auto [id, distance] = options.is_breadth_first ? waiting.front() : waiting.back();
    options.is_breadth_first ? waiting.pop_front() : waiting.pop_back();
    const auto [known, is_new] = distances.try_emplace(id, distance);
    // By a shorter way, more of what it refers to is within reach.
    const bool is_nearer = options.levels && distance < known->second;
    const std::optional<Record> record =
        is_new || is_nearer ? start.model().record(id) : std::nullopt;
    if (!record) {
      continue;
    }
    known->second = distance;
    if (is_new) {
      found.push_back(id);
    }
    if (distance < options.levels.value_or(SIZE_MAX)) {
      const std::ptrdiff_t before = std::ssize(waiting);
      value_format::for_each_reference(
          record->values.encoded(),
          [&, next = distance + 1](InstanceId target) { waiting.emplace_back(target, next); });
      if (!options.is_breadth_first) {
        std::reverse(waiting.begin() + before, waiting.end());
      }
    }
  }
  return {start.link(), std::move(found)};
}

} // namespace expressdb
