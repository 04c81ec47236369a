#pragma once

#include "runtime/load/run.hpp"
#include "runtime/model/shape_table.hpp"
#include "runtime/store/environment.hpp"

#include <map>

namespace expressdb::detail {

/// The first of some references with one fault, and how many there are.
struct FaultyReferences {
  Triple first;
  std::uint64_t count = 0;

  void add(const FaultyReferences& others) {
    if (count == 0 || (others.count != 0 && others.first.minor < first.minor)) {
      first = others.first;
    }
    count += others.count;
  }
};

/// What can be seen only once the runs come together.
struct MergeFindings {
  /// The records left out because an earlier one has their number.
  std::vector<std::pair<InstanceId, std::string_view>> duplicates;
  /// Instances whose text ids hash alike.
  std::vector<std::pair<InstanceId, InstanceId>> text_id_twins;
  /// These two are by slot.
  std::map<std::uint32_t, FaultyReferences> dangling;
  std::map<std::uint32_t, FaultyReferences> mistyped;
  /// Above every number that is used or referred to.
  InstanceId next_id = 1;

  void add(const MergeFindings& later);
};

struct MergeJob {
  Environment& environment;
  ModelNumber model;
  const RunContext& context;
  const ShapeTable& shapes;
  std::vector<Run> runs;
  /// Defined outside the file, sorted.
  std::vector<InstanceId> external_ids;
  /// Called now and then, for the runs that were read to leave memory.
  std::function<void()> release_runs{};
};

/// Merges the runs into a model's stored blocks, on all cores.
[[nodiscard]] MergeFindings merge_runs(const MergeJob& job);

} // namespace expressdb::detail
