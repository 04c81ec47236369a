#pragma once

#include "runtime/evaluator/evaluator.hpp"

namespace expressdb::validation {

/// An instance that a global rule counts, and has too many of.
struct Offender {
  InstanceId id = 0;
  /// The QUERY whose condition says why, or null.
  evaluator::Term* query = nullptr;
  /// How many were counted, if the rule allows some; otherwise 0.
  std::size_t among = 0;
};

/// Of a condition that is FALSE in the innermost frame. Sorted, each once.
[[nodiscard]] std::vector<Offender> offenders_of(evaluator::Term& condition,
                                                 evaluator::Evaluator& evaluator);

} // namespace expressdb::validation
