#pragma once

#include "runtime/evaluator/term.hpp"

namespace expressdb::evaluator {

/// A function, procedure or global rule, ready to run.
struct Routine {
  const Algorithm* algorithm = nullptr;
  AlgorithmId id = no_id;
  /// Assignments of the initial values, then the statements.
  Term* body = nullptr;
  std::vector<Term*> where_rules{};
  /// False if a nested algorithm or the bound of an array may use its variables as well.
  bool shows_all_uses = false;
  bool is_worth_remembering = false;
  /// See visited_set.hpp.
  bool has_visited_set = false;
};

/// Turns `Code` into terms on first use: folds constants and picks the quickest action for each.
/// A defective expression becomes a term that fails when it is evaluated.
class Preparer {
public:
  explicit Preparer(Evaluator& evaluator);

  /// Of the schema. `self` is what SELF is declared to be: an entity, or a type.
  Term& expression(const Expression& expression, const Declared& self = {});
  /// Of a query. Those parameters that have a value become constants. The expression and the
  /// functions must outlive the term.
  Term& expression(const CompiledExpression& compiled,
                   std::span<const std::optional<Datum>> parameters,
                   const std::vector<QueryFunction>& functions);
  const Routine& routine(AlgorithmId id) {
    return routines_[id] ? *routines_[id] : prepare_routine(id);
  }

private:
  struct Scope {
    const Code& code;
    const Routine* routine = nullptr;
    /// By slot, what stands for a variable: a parameter's value or the target of an ALIAS.
    std::unordered_map<std::uint32_t, Term*> substitutes{};
    /// Null outside a query.
    const std::vector<QueryFunction>* functions = nullptr;
    Declared self{};
    /// By slot, the aggregate that the variable of a QUERY runs through.
    std::unordered_map<std::uint32_t, const Term*> sources{};
  };

  const Routine& prepare_routine(AlgorithmId id);
  Term& root(const Expression& expression, Scope& scope);
  Term& prepare(NodeId id, Scope& scope);
  Term& constant(Datum value);
  Term& defect(std::string reason);
  Term& schema_constant(ConstantId id);
  Term& literal(const Node& node, const Scope& scope);
  Term& alias(const Node& node, Scope& scope);
  Term& statement(Op op, std::vector<Term*> operands);
  Term& variable(std::uint32_t slot, const Scope& scope);
  void resolve_constructor(Term& term);
  void choose_meaning(Term& term);
  void choose_shortcut(Term& term);
  void specialise_assignment(Term& term, const Scope& scope);
  void fold(Term& term);

  Evaluator& evaluator_;
  const Schema& schema_;
  std::deque<Term> terms_;
  std::unordered_map<const Expression*, Term*> expressions_;
  std::vector<std::unique_ptr<Routine>> routines_;
};

} // namespace expressdb::evaluator
