#include "runtime/validation/tasks.hpp"

#include "core/system/parallel.hpp"
#include "runtime/validation/unique_check.hpp"

#include <algorithm>

namespace expressdb::validation {
namespace {

/// Fewer are checked sooner than a second thread has prepared its rules.
constexpr std::size_t fewest_instances_to_share = 2000;

/// Tasks differ a thousandfold in length, so a piece of the pipeline is a seat at the task list
/// rather than a task, and no thread waits for its turn to deliver. Piece 0 only starts threads.
class Seat final : public PipelineWorker {
public:
  Seat(Tasks& tasks, std::size_t& taken) : tasks_(tasks), taken_(taken) {}

  bool take() override {
    number_ = taken_++;
    return number_ <= worker_count();
  }
  void work() override {
    if (number_ != 0) {
      tasks_.drain(number_ - 1);
    }
  }
  void deliver() override {}

private:
  Tasks& tasks_;
  std::size_t& taken_;
  std::size_t number_ = 0;
};

} // namespace

Tasks::Tasks(Model model, const ValidationOptions& options,
             const std::function<bool(const Algorithm&)>& concerns)
    : model_(model), options_(options) {
  const Schema& schema = evaluator::schema_to_evaluate(model);
  for (AlgorithmId id = 0; id < schema.algorithms.size(); ++id) {
    const Algorithm& rule = schema.algorithms[id];
    if (rule.kind == AlgorithmKind::rule && asks_for(options, FindingKind::global) &&
        concerns(rule)) {
      const std::vector<SweptClause> clauses = swept_clauses(schema, id, options);
      swept_.insert(swept_.end(), clauses.begin(), clauses.end());
      if (clauses.size() != rule.where_rules.size()) {
        whole_rules_.push_back(id);
      }
    }
  }
  checkers_.push_back(std::make_unique<Checker>(model, options, swept_));
}

void Tasks::add_rules(const std::vector<bool>& present, const std::vector<InstanceId>* changed) {
  const Schema& schema = *model_.schema();
  first_to_run_ = tasks_.size();
  for (EntityId id = 0; id < present.size() && asks_for(options_, FindingKind::unique); ++id) {
    for (std::size_t at = 0; present[id] && at < schema.entities[id].unique_rules.size(); ++at) {
      add([=](Checker& checker) { check_unique(checker.runner, id, at, changed); });
    }
  }
  for (const AlgorithmId id : whole_rules_) {
    add([id](Checker& checker) { check_whole_clauses(checker.runner, id); });
  }
}

void Tasks::drain(std::size_t checker) {
  const detail::ModelVisit visit(model_.link());
  for (std::size_t turn = 0; (turn = next_turn_++) < tasks_.size();) {
    const std::size_t task = (first_to_run_ + turn) % tasks_.size();
    if (!checkers_[checker]) {
      checkers_[checker] = std::make_unique<Checker>(model_, options_, swept_);
    }
    try {
      tasks_[task](*checkers_[checker]);
    } catch (...) {
      next_turn_ = tasks_.size();
      throw;
    }
    logs_[task] = checkers_[checker]->runner.take_log();
    if (options_.progress) {
      const std::scoped_lock lock(reporting_);
      options_.progress(static_cast<double>(++finished_) / static_cast<double>(tasks_.size()));
    }
  }
}

void Tasks::put_global_findings_last(std::vector<Finding>& findings) const {
  const auto global = std::ranges::stable_partition(
      findings, [](const Finding& finding) { return finding.kind != FindingKind::global; });
  if (global.size() < 2) {
    return;
  }
  std::unordered_map<std::string, std::size_t> ranks;
  for (const Algorithm& rule : model_.schema()->algorithms) {
    for (std::size_t at = 0; at < rule.where_rules.size(); ++at) {
      ranks.try_emplace(rule_name(rule.name, rule.where_rules[at].label, at), ranks.size());
    }
  }
  std::vector<std::vector<Finding>> by_rule(ranks.size());
  for (Finding& finding : global) {
    by_rule[ranks.at(finding.rule)].push_back(std::move(finding));
  }
  auto place = global.begin();
  for (std::vector<Finding>& of_rule : by_rule) {
    place = std::ranges::move(of_rule, place).out;
  }
}

std::vector<RuleTime> Tasks::profile() const {
  std::map<std::string, RuleTime> by_name;
  for (const std::unique_ptr<Checker>& checker : checkers_) {
    if (!checker) {
      continue;
    }
    for (const auto& [key, rule] : checker->runner.rules()) {
      RuleTime& total = by_name.try_emplace(rule.name, RuleTime{rule.name}).first->second;
      total.evaluations += rule.evaluations;
      total.seconds += std::chrono::duration<double>(rule.time).count();
    }
  }
  std::vector<RuleTime> times;
  for (const auto& [name, total] : by_name) {
    if (total.evaluations != 0) {
      times.push_back(total);
    }
  }
  std::ranges::sort(times, std::greater(), &RuleTime::seconds);
  return times;
}

ValidationReport Tasks::run(FindingLog log, std::size_t instance_count) {
  logs_.assign(tasks_.size(), FindingLog(options_));
  if (instance_count < fewest_instances_to_share) {
    drain(0);
  } else {
    checkers_.resize(worker_count());
    std::size_t taken = 0;
    run_pipeline([&] { return std::make_unique<Seat>(*this, taken); });
  }
  for (FindingLog& later : logs_) {
    log.append(std::move(later));
  }
  ValidationReport report = std::move(log).report();
  put_global_findings_last(report.findings);
  put_global_findings_last(report.not_evaluated);
  if (options_.profile) {
    report.profile = profile();
  }
  return report;
}

void mark_entities(const Shape& shape, std::vector<bool>& present) {
  for (const EntityId entity : shape.entities) {
    present[entity] = true;
  }
}

} // namespace expressdb::validation
