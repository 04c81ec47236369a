#pragma once

#include "runtime/validation/rule_runner.hpp"
#include "runtime/validation/shape_gate.hpp"

// Most clauses of global rules read `SIZEOF(QUERY(x <* entity | condition)) = 0`, which says of
// each instance that the condition is not TRUE. Such a clause is swept: tested instance by
// instance, on all cores. The others are evaluated whole.
namespace expressdb::validation {

struct SweptClause {
  AlgorithmId rule = no_id;
  /// Among its WHERE clauses.
  std::size_t index = 0;
  EntityId entity = no_id;
};

/// Those of a global rule; none if the options forbid optimising.
[[nodiscard]] std::vector<SweptClause> swept_clauses(const Schema& schema, AlgorithmId rule,
                                                     const ValidationOptions& options);

/// Evaluates the clauses of a global rule that are not swept.
void check_whole_clauses(RuleRunner& runner, AlgorithmId rule);

/// Tests instances against swept clauses.
class Sweep {
public:
  Sweep(RuleRunner& runner, std::span<const SweptClause> clauses);

  void check(const Record& record);

private:
  struct Clause {
    SweptClause swept{};
    Rule* rule = nullptr;
    /// Null until it is first needed.
    evaluator::Term* query = nullptr;
    std::vector<ShapeGate> gates{};
  };
  /// A clause on the instances of one shape.
  struct Step {
    Clause* clause = nullptr;
    /// For each gate: whether it is TRUE, once known.
    std::vector<std::optional<bool>> answers{};
    /// Whether a gate has cleared all of them.
    bool is_settled = false;
  };

  void test(Step& step, const Record& record);
  /// Whether a gate says that the condition is not TRUE. Only a gate whose answer is known is
  /// asked, unless `may_evaluate`.
  bool is_cleared(Step& step, InstanceId id, bool may_evaluate);
  bool is_used_in(InstanceId id, evaluator::Role role);

  RuleRunner& runner_;
  evaluator::Evaluator& evaluator_;
  std::vector<Clause> clauses_;
  /// Clauses that follow each other mostly ask the same.
  std::optional<std::tuple<InstanceId, evaluator::Role, bool>> last_use_;
  /// By layout.
  std::vector<std::optional<std::vector<Step>>> plans_;
};

} // namespace expressdb::validation
