#pragma once

#include "runtime/evaluator/term.hpp"

namespace expressdb::evaluator {

/// How a statement ended.
enum class Flow : std::uint8_t { next, skip, escape, returned };

Flow execute(Term& statement, Evaluator& evaluator);

/// Puts a value in a variable or a part of one. The model never changes: a stored instance on the
/// way is replaced by a copy.
void assign(Term& target, Datum value, Evaluator& evaluator);

/// A variable or a part of one, with its indexes as they were when this was made.
class Reference {
public:
  Reference(Term& target, Evaluator& evaluator);
  Reference(const Reference&) = delete;
  Reference& operator=(const Reference&) = delete;

  [[nodiscard]] Term& term() const { return *term_; }

private:
  std::deque<Term> copies_;
  Term* term_;
};

/// Copies the qualifiers of a target into `copies`, with what `replace` gives for each index that
/// is no constant.
[[nodiscard]] Term& with_indexes_replaced(Term& target, std::deque<Term>& copies,
                                          const std::function<Term&(Term&)>& replace);

} // namespace expressdb::evaluator
