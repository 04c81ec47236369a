#pragma once

#include "runtime/evaluator/term.hpp"

namespace expressdb::evaluator {

/// The elements that a QUERY has to test: its source or, of a population, a part that holds all
/// that can match.
[[nodiscard]] Datum query_source(Term& query, Evaluator& evaluator);

/// The inverse attribute of `owner`, for an intersection with `other`. Of a stranger it is empty.
[[nodiscard]] Datum inverse_beside(const Aggregate& other, const Datum& owner, AttributeId inverse,
                                   Evaluator& evaluator);

} // namespace expressdb::evaluator
