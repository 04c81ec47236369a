#pragma once

#include "runtime/evaluator/declared.hpp"
#include "runtime/evaluator/model_reader.hpp"

namespace expressdb {
struct QueryFunction;
}

namespace expressdb::evaluator {

class Evaluator;
struct Term;

using Action = Datum (*)(Term&, Evaluator&);

/// A node of `Code` made ready to run, with what it has learnt while running. It keeps the `Op`
/// and the operands of its node, whichever action stands in for them.
struct Term {
  /// Null for a statement.
  Action action = nullptr;
  Op op = Op::indeterminate;
  /// The node's value.
  std::uint32_t id = no_id;
  std::vector<Term*> operands{};

  bool is_constant = false;
  /// Whether it calls, searches or loops.
  bool is_costly = false;
  /// Of a constant, its value; of a named attribute, the name; of a defect, the reason.
  Datum constant{};
  /// Of a variable, a CONSTANT, and SELF in the rule of a type. That of an entity has it as `id`.
  TypeId type = no_id;
  /// Of the variable of a QUERY: the aggregate that it runs through.
  const Term* source = nullptr;
  /// Of an assignment: whether it is `x := x + ...`.
  bool appends = false;
  /// Of `+` and `-`, once both operands have been aggregates.
  std::optional<Joining> joining{};
  /// Of the root of an expression outside algorithms.
  std::uint32_t frame_size = 0;
  /// Of SIZEOF(QUERY(...)): the count beyond which the exact number makes no difference.
  std::int64_t enough = INT64_MAX;
  /// Of USEDIN with a constant role.
  std::optional<Role> role{};
  const QueryFunction* function = nullptr;
  /// Of a constructor.
  const Layout* layout = nullptr;
  /// Of a constructor, where each argument goes; of an attribute, by layout number.
  std::vector<const Access*> accesses{};
  /// Of a test of TYPEOF, by `TypeNames::key_of`.
  std::vector<Datum> answers{};
  /// Of a query over a population: the part of the condition that narrows it, once looked for.
  std::optional<Term*> narrowing{};
  bool narrows_by_reference = false;

  Datum operator()(Evaluator& evaluator) { return action(*this, evaluator); }
  Datum operand(std::size_t index, Evaluator& evaluator) { return (*operands[index])(evaluator); }

  [[nodiscard]] bool is_builtin(Builtin builtin) const {
    return op == Op::builtin && !is_constant && id == static_cast<std::uint32_t>(builtin);
  }
  [[nodiscard]] bool is_variable(std::uint32_t slot) const {
    return op == Op::variable && id == slot;
  }
};

/// How often a term reads or writes the variable in a slot.
[[nodiscard]] std::size_t count_uses(const Term& term, std::uint32_t slot);
/// The operands of a chain of ANDs.
[[nodiscard]] std::vector<Term*> conjuncts_of(Term& condition);

/// What evaluates an expression of this kind; null for a statement.
[[nodiscard]] Action action_of(Op op);
[[nodiscard]] Action operator_action(Op op);
[[nodiscard]] Action builtin_action(Builtin builtin);

// Actions that the preparer puts in place of the plain ones.
Datum give_constant(Term& term, Evaluator& evaluator);
/// A folded constructor, which still makes a new instance each time.
Datum give_copy(Term& term, Evaluator& evaluator);
Datum report_defect(Term& term, Evaluator& evaluator);
/// Empties the variable, so that `x := x + y` can add in place.
Datum take_variable(Term& term, Evaluator& evaluator);
/// IN or `*` between a constant and TYPEOF.
Datum test_type(Term& term, Evaluator& evaluator);
/// SIZEOF(QUERY(...)), without making the aggregate.
Datum count_matches(Term& term, Evaluator& evaluator);
Datum used_in_role(Term& term, Evaluator& evaluator);
/// An attribute or group in a query, also of all elements of an aggregate.
Datum follow_path(Term& term, Evaluator& evaluator);
Datum call_query_function(Term& term, Evaluator& evaluator);
/// `=` or `<>` with `x\entity` on either side.
Datum compare_groups(Term& term, Evaluator& evaluator);
/// A comparison of SIZEOF with an integer constant on its right.
Datum compare_size(Term& term, Evaluator& evaluator);
/// `aggregate * x.inverse_attribute`, in either order.
Datum intersect_inverse(Term& term, Evaluator& evaluator);

} // namespace expressdb::evaluator
