#include "runtime/validation/global_check.hpp"

#include "runtime/evaluator/statements.hpp"
#include "runtime/validation/evidence.hpp"
#include "runtime/validation/offenders.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::validation {
namespace {

using evaluator::Datum;
using evaluator::Term;

/// `no_id` if the condition has another form.
EntityId swept_entity(const Code& code, const Expression& condition) {
  if (!condition.defect.empty() || condition.root == no_id) {
    return no_id;
  }
  const auto operand = [&](const Node& node, std::size_t index) -> const Node& {
    return code.nodes[code.operands_of(node)[index]];
  };
  const Node& root = code.nodes[condition.root];
  if (root.op != Op::equal || operand(root, 1).op != Op::integer || operand(root, 1).value != 0) {
    return no_id;
  }
  const Node& count = operand(root, 0);
  if (count.op != Op::builtin || static_cast<Builtin>(count.id()) != Builtin::size_of ||
      count.operand_count != 1 || operand(count, 0).op != Op::query) {
    return no_id;
  }
  const Node& source = operand(operand(count, 0), 0);
  return source.op == Op::population ? source.id() : no_id;
}

Rule& rule_of_clause(RuleRunner& runner, const Algorithm& algorithm, std::size_t index) {
  const WhereRule& where = algorithm.where_rules[index];
  return runner.rule(FindingKind::global, rule_name(algorithm.name, where.label, index),
                     where.condition.text);
}

/// In the frame of the rule.
void report_offender(RuleRunner& runner, const Rule& clause, const Algorithm& algorithm,
                     const Offender& offender) {
  if (runner.log().omits(clause.name)) {
    return;
  }
  evaluator::Evaluator& evaluator = runner.evaluator();
  std::string values;
  const char* error = nullptr;
  if (offender.query != nullptr) {
    Term& condition = *offender.query->operands[1];
    evaluator.frame()[offender.query->id] = Datum::of_instance(offender.id);
    evaluator.take_back_errors(0);
    condition(evaluator);
    error = runner.error();
    values = values_seen(condition, &algorithm, offender.query->id, evaluator);
  }
  runner.report(clause, evaluator.reader().model().at(offender.id).record(),
                offender.among == 0 ? "is FALSE"
                                    : fmt::format("is FALSE for this as one of {}", offender.among),
                values, error);
}

void judge_whole(RuleRunner& runner, const Rule& clause, Term& condition,
                 const Algorithm& algorithm, const char* error_in_body) {
  evaluator::Evaluator& evaluator = runner.evaluator();
  const Logical verdict = condition(evaluator).logical();
  const char* error = runner.error() != nullptr ? runner.error() : error_in_body;
  if (!RuleRunner::is_broken(verdict, error)) {
    return;
  }
  const std::vector<Offender> offenders = offenders_of(condition, evaluator);
  for (const Offender& offender : offenders) {
    report_offender(runner, clause, algorithm, offender);
  }
  if (offenders.empty()) {
    runner.report(clause, {}, "is FALSE", values_seen(condition, &algorithm, no_id, evaluator),
                  error);
  }
}

} // namespace

std::vector<SweptClause> swept_clauses(const Schema& schema, AlgorithmId rule,
                                       const ValidationOptions& options) {
  const Algorithm& algorithm = schema.algorithms[rule];
  const bool has_statements =
      algorithm.body != no_id && (schema.code.nodes[algorithm.body].op != Op::block ||
                                  schema.code.nodes[algorithm.body].operand_count != 0);
  if (!options.optimise || has_statements || !algorithm.variables.empty() ||
      !algorithm.defect.empty()) {
    return {};
  }
  std::vector<SweptClause> clauses;
  for (std::size_t at = 0; at < algorithm.where_rules.size(); ++at) {
    if (const EntityId entity = swept_entity(schema.code, algorithm.where_rules[at].condition);
        entity != no_id) {
      clauses.push_back({rule, at, entity});
    }
  }
  return clauses;
}

void check_whole_clauses(RuleRunner& runner, AlgorithmId rule) {
  evaluator::Evaluator& evaluator = runner.evaluator();
  const Algorithm& algorithm = evaluator.schema().algorithms[rule];
  const std::vector<SweptClause> swept = swept_clauses(evaluator.schema(), rule, runner.options());
  evaluator::Frame frame(evaluator, algorithm.frame_size, rule);
  frame.enter();
  const evaluator::Routine* routine = nullptr;
  const char* error_in_body = nullptr;
  std::optional<std::string> failure_of_body;
  for (std::size_t at = 0; at < algorithm.where_rules.size(); ++at) {
    if (std::ranges::count(swept, at, &SweptClause::index) != 0) {
      continue;
    }
    Rule& clause = rule_of_clause(runner, algorithm, at);
    clause.steps_spent = 0;
    runner.attempt(clause, {}, [&] {
      if (routine == nullptr && !failure_of_body) {
        try {
          routine = &evaluator.preparer().routine(rule);
          execute(*routine->body, evaluator);
          error_in_body = runner.error();
        } catch (const evaluator::Failure& failure) {
          failure_of_body = failure.what();
        }
      }
      if (failure_of_body) {
        throw evaluator::Failure(*failure_of_body);
      }
      judge_whole(runner, clause, *routine->where_rules[at], algorithm, error_in_body);
    });
  }
}

Sweep::Sweep(RuleRunner& runner, std::span<const SweptClause> clauses)
    : runner_(runner), evaluator_(runner.evaluator()) {
  for (const SweptClause& swept : clauses) {
    clauses_.push_back({swept});
  }
}

bool Sweep::is_used_in(InstanceId id, evaluator::Role role) {
  if (!last_use_ || get<InstanceId>(*last_use_) != id || get<evaluator::Role>(*last_use_) != role) {
    last_use_.emplace(id, role, evaluator_.reader().is_used_in(id, role));
  }
  return get<bool>(*last_use_);
}

bool Sweep::is_cleared(Step& step, InstanceId id, bool may_evaluate) {
  const std::vector<ShapeGate>& gates = step.clause->gates;
  step.answers.resize(gates.size());
  for (std::size_t at = 0; at < gates.size(); ++at) {
    std::optional<bool>& answer = step.answers[at];
    if (answer.value_or(!may_evaluate) ||
        std::ranges::any_of(gates[at].roles,
                            [&](evaluator::Role role) { return is_used_in(id, role); })) {
      continue;
    }
    if (!answer) {
      answer = (*gates[at].condition)(evaluator_).is_true();
    }
    if (!*answer) {
      step.is_settled = gates[at].roles.empty();
      return true;
    }
  }
  return false;
}

void Sweep::test(Step& step, const Record& record) {
  Clause& clause = *step.clause;
  const Algorithm& algorithm = evaluator_.schema().algorithms[clause.swept.rule];
  evaluator::Frame frame(evaluator_, algorithm.frame_size, clause.swept.rule);
  frame.enter();
  if (clause.query == nullptr) {
    const evaluator::Routine& routine = evaluator_.preparer().routine(clause.swept.rule);
    Term* query = routine.where_rules[clause.swept.index]->operands[0]->operands[0];
    clause.gates = gates_of(*query, evaluator_);
    clause.query = query;
  }
  frame[clause.query->id] = Datum::of_instance(record.id);
  if (is_cleared(step, record.id, true)) {
    return;
  }
  const bool is_decided = clause.gates.size() == 1 && clause.gates[0].roles.empty() &&
                          clause.gates[0].condition == clause.query->operands[1];
  if (is_decided || clause.query->operand(1, evaluator_).is_true()) {
    report_offender(runner_, *clause.rule, algorithm, {record.id, clause.query});
  }
}

void Sweep::check(const Record& record) {
  const evaluator::Layout& layout = evaluator_.reader().remember(record);
  if (layout.number >= plans_.size()) {
    plans_.resize(layout.number + 1);
  }
  std::optional<std::vector<Step>>& plan = plans_[layout.number];
  if (!plan) {
    plan.emplace();
    for (Clause& clause : clauses_) {
      if (record.shape->is_a(clause.swept.entity)) {
        const Algorithm& algorithm = evaluator_.schema().algorithms[clause.swept.rule];
        clause.rule = &rule_of_clause(runner_, algorithm, clause.swept.index);
        plan->push_back({&clause});
      }
    }
  }
  bool has_settled = false;
  for (Step& step : *plan) {
    if (Rule& rule = *step.clause->rule;
        !is_cleared(step, record.id, false) && !runner_.has_given_up(rule)) {
      runner_.attempt(rule, record, [&] { test(step, record); });
      has_settled = has_settled || step.is_settled;
    }
  }
  if (has_settled) {
    std::erase_if(*plan, [](const Step& step) { return step.is_settled; });
  }
}

} // namespace expressdb::validation
