#pragma once

#include "runtime/evaluator/evaluator.hpp"

namespace expressdb::validation {

/// A condition that asks of an instance only what type it is and who uses it in some roles. It has
/// one answer for all instances of a shape that nothing uses in those roles.
struct ShapeGate {
  evaluator::Term* condition = nullptr;
  /// Without those that no instance of the model can play.
  std::vector<evaluator::Role> roles{};
};

/// Those of the operands of AND in the condition of a QUERY that are such.
[[nodiscard]] std::vector<ShapeGate> gates_of(evaluator::Term& query,
                                              evaluator::Evaluator& evaluator);

} // namespace expressdb::validation
