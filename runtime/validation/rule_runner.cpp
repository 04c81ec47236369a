#include "runtime/validation/rule_runner.hpp"

#include "runtime/validation/evidence.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::validation {
namespace {

constexpr std::uint64_t instances_per_budget = 2000;
/// A rule that never ends would otherwise spend its whole budget on each of a million instances.
constexpr unsigned overruns_at_full_budget = 3;
constexpr std::uint64_t budget_cut = 10'000;

std::uint64_t budget_for_model(Model model, std::uint64_t step_budget) {
  const std::uint64_t budgets = 1 + (model.size() / instances_per_budget);
  return std::min(step_budget, UINT64_MAX / budgets) * budgets;
}

} // namespace

RuleRunner::RuleRunner(Model model, const ValidationOptions& options)
    : options_(options), evaluator_(model, nullptr, options.optimise),
      global_budget_(budget_for_model(model, options.step_budget)), log_(options) {}

Rule& RuleRunner::rule(FindingKind kind, const std::string& name, const std::string& text) {
  // Schemas that are used together may each have a declaration of the name.
  return rules_.try_emplace(name + '\n' + text, Rule{kind, name, text}).first->second;
}

void RuleRunner::add_where_rules(const std::string& owner, const evaluator::Declared& self,
                                 const std::vector<WhereRule>& declared,
                                 std::vector<Rule*>& rules) {
  for (std::size_t at = 0; at < declared.size() && asks_for(options_, FindingKind::where); ++at) {
    const WhereRule& where = declared[at];
    rules.push_back(
        &rule(FindingKind::where, rule_name(owner, where.label, at), where.condition.text));
    rules.back()->condition = &where.condition;
    rules.back()->self = self;
  }
}

RuleRunner::Time RuleRunner::begin(const Rule& rule) {
  if (rule.kind == FindingKind::global) {
    evaluator_.begin(global_budget_, rule.steps_spent);
  } else {
    evaluator_.begin(options_.step_budget /
                     (rule.overruns < overruns_at_full_budget ? 1 : budget_cut));
  }
  return options_.profile ? std::chrono::steady_clock::now() : Time();
}

void RuleRunner::end(Rule& rule, Time start) const {
  ++rule.evaluations;
  rule.steps_spent = rule.kind == FindingKind::global ? evaluator_.steps_spent() : 0;
  if (options_.profile) {
    rule.time += std::chrono::steady_clock::now() - start;
  }
}

void RuleRunner::give_up(Rule& rule, const Record& record, const evaluator::Failure& failure) {
  rule.overruns += dynamic_cast<const evaluator::BudgetSpent*>(&failure) != nullptr ? 1 : 0;
  const bool ends_rule =
      rule.kind == FindingKind::global && evaluator_.steps_spent() >= global_budget_;
  log_.add_not_evaluated(
      finding_at(ends_rule ? Record() : record, rule.kind, rule.name, failure.what(), rule.text));
}

bool RuleRunner::is_broken(Logical verdict, const char* error) {
  if (verdict == Logical::unknown && error != nullptr) {
    throw evaluator::Failure(error);
  }
  return verdict == Logical::false_;
}

void RuleRunner::report(const Rule& rule, const Record& record, std::string opening,
                        const std::string& values, const char* error) {
  if (!values.empty()) {
    opening += " with " + values;
  }
  if (error != nullptr) {
    opening += fmt::format("; an operation on the way had no result ({})", error);
  }
  log_.add(finding_at(record, rule.kind, rule.name, std::move(opening), rule.text));
}

void RuleRunner::check(Rule& rule, const evaluator::Datum& self, const Record& record,
                       std::string_view holder) {
  attempt(rule, record, [&] {
    if (rule.term == nullptr) {
      rule.term = &evaluator_.preparer().expression(*rule.condition, rule.self);
    }
    evaluator::Frame frame(evaluator_, rule.term->frame_size);
    frame.self = self;
    frame.enter();
    const Logical verdict = (*rule.term)(evaluator_).logical();
    if (const char* noted = error(); is_broken(verdict, noted) && !log_.omits(rule.name)) {
      report(rule, record, holder.empty() ? "is FALSE" : fmt::format("is FALSE for {}", holder),
             values_seen(*rule.term, nullptr, no_id, evaluator_), noted);
    }
  });
}

} // namespace expressdb::validation
