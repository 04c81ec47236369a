#pragma once

#include "runtime/evaluator/datum.hpp"
#include "runtime/evaluator/declared.hpp"

// The aggregate operators.
namespace expressdb::evaluator {

class Evaluator;

/// `+`
[[nodiscard]] Datum aggregate_union(Datum left, Datum right, Joining::Element element,
                                    Evaluator& evaluator);
/// `-`
[[nodiscard]] Datum aggregate_difference(Datum left, const Datum& right, bool right_is_element,
                                         Evaluator& evaluator);
/// `*`
[[nodiscard]] Datum aggregate_intersection(const Aggregate& left, const Aggregate& right,
                                           Evaluator& evaluator);
/// `<=`
[[nodiscard]] bool is_subset(const Aggregate& part, const Aggregate& whole, Evaluator& evaluator);
/// IN
[[nodiscard]] Logical membership(const Datum& element, const Datum& aggregate);

void remove_duplicates(Datum& aggregate);

} // namespace expressdb::evaluator
