#pragma once

#include "runtime/evaluator/preparer.hpp"

namespace expressdb::evaluator {

/// The form of a function, whatever its names, as a text that can be compared with a known form.
/// Parameters are `p0`, `p1` and other variables `v0`, `v1` in order of appearance, with `S` or `B`
/// behind those that are a plain SET or BAG. What may differ between functions of one form is left
/// out of the text, and listed beside it.
struct Outline {
  std::string text{};
  /// Of each `users_in_role`.
  std::vector<Role> roles{};
  /// Of each `call`.
  std::vector<AlgorithmId> callees{};
  /// Of each `of_types`: a QUERY that only tests the type of its variable.
  std::vector<Term*> filters{};
  /// Of each `times_inverse`.
  std::vector<AttributeId> inverses{};
};

[[nodiscard]] Outline outline_of(const Routine& routine, Evaluator& evaluator);

} // namespace expressdb::evaluator
