#pragma once

#include "runtime/evaluator/evaluator.hpp"

namespace expressdb::validation {

/// The values that a condition sees in the innermost frame: `Axis.Dim = 2, Name = ?`. `rule` is
/// the global rule that it belongs to, or null. The variable in the slot `subject`, unless that is
/// `no_id`, holds the instance that the finding is about.
[[nodiscard]] std::string values_seen(evaluator::Term& condition, const Algorithm* rule,
                                      std::uint32_t subject, evaluator::Evaluator& evaluator);

} // namespace expressdb::validation
