#include "core/system/parallel.hpp"
#include "runtime/model/model_use.hpp"
#include "runtime/validation/header_check.hpp"
#include "runtime/validation/instance_check.hpp"
#include "runtime/validation/unique_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <mutex>

namespace expressdb {
namespace validation {
namespace {

constexpr std::size_t bytes_per_task = std::size_t{32} << 10;
constexpr std::size_t changes_per_task = 2000;
/// Fewer are checked sooner than a second thread has prepared its rules.
constexpr std::size_t fewest_instances_to_share = 2000;

struct Checker {
  Checker(Model model, const ValidationOptions& options) : runner(model, options) {}

  RuleRunner runner;
  InstanceCheck instances{runner};
};

/// Independent pieces of a validation. The report follows their order, however many threads run.
class Tasks {
public:
  Tasks(Model model, const ValidationOptions& options) : model_(model), options_(options) {
    checkers_.push_back(std::make_unique<Checker>(model, options));
  }

  void add(std::function<void(Checker&)> task) { tasks_.push_back(std::move(task)); }

  /// Adds the UNIQUE rules of the entities marked in `present`, and the global rules that
  /// `concerns` picks.
  void add_rules(const std::vector<bool>& present, const std::vector<InstanceId>* changed,
                 const std::function<bool(const Algorithm&)>& concerns) {
    const Schema& schema = *model_.schema();
    first_to_run_ = tasks_.size();
    for (EntityId id = 0; id < present.size() && asks_for(options_, FindingKind::unique); ++id) {
      for (std::size_t at = 0; present[id] && at < schema.entities[id].unique_rules.size(); ++at) {
        add([=](Checker& checker) { check_unique(checker.runner, id, at, changed); });
      }
    }
    for (AlgorithmId id = 0; id < schema.algorithms.size(); ++id) {
      if (schema.algorithms[id].kind == AlgorithmKind::rule &&
          asks_for(options_, FindingKind::global) && concerns(schema.algorithms[id])) {
        add([id](Checker& checker) { checker.runner.check_global(id); });
      }
    }
  }

  ValidationReport run(FindingLog log, std::size_t instance_count);

  /// Runs tasks until none is left.
  void drain(std::size_t checker) {
    const detail::ModelVisit visit(model_.link());
    for (std::size_t turn = 0; (turn = next_turn_++) < tasks_.size();) {
      const std::size_t task = (first_to_run_ + turn) % tasks_.size();
      if (!checkers_[checker]) {
        checkers_[checker] = std::make_unique<Checker>(model_, options_);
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

private:
  [[nodiscard]] std::vector<RuleTime> profile() const;

  Model model_;
  detail::ModelVisit visit_{model_.link()};
  const ValidationOptions& options_;
  std::vector<std::function<void(Checker&)>> tasks_;
  /// Rules over whole extents cannot be split, so they start first.
  std::size_t first_to_run_ = 0;
  std::vector<std::unique_ptr<Checker>> checkers_;
  std::vector<FindingLog> logs_;
  std::atomic<std::size_t> next_turn_ = 0;
  std::mutex reporting_;
  std::size_t finished_ = 0;
};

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
  logs_.assign(tasks_.size(), FindingLog(options_.limit_per_rule));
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

void add_syntax_findings(const Diagnostics& diagnostics, FindingLog& log) {
  for (const Diagnostic& diagnostic : diagnostics.all()) {
    if (diagnostic.severity != Severity::note && diagnostic.code.starts_with("syntax-")) {
      const std::string repeats =
          diagnostic.repeats == 0 ? "" : fmt::format(" (and {} more like it)", diagnostic.repeats);
      log.add({.kind = FindingKind::syntax,
               .rule = diagnostic.code,
               .line = diagnostic.place.line,
               .message = diagnostic.message + repeats});
    }
  }
}

std::vector<Diagnostic> diagnostics_of(const ValidationReport& report) {
  constexpr std::size_t most_shown = 20;
  std::vector<Diagnostic> diagnostics;
  const auto add = [&](const std::vector<Finding>& findings, const char* code) {
    for (const Finding& finding : findings) {
      if (diagnostics.size() < most_shown) {
        diagnostics.push_back({.code = code, .message = to_string(finding)});
      } else {
        ++diagnostics.back().repeats;
      }
    }
  };
  add(report.findings, "invalid");
  add(report.not_evaluated, "not-evaluated");
  return diagnostics;
}

} // namespace
} // namespace validation

ValidationError::ValidationError(ValidationReport report)
    : InputError(validation::diagnostics_of(report)), report_(std::move(report)) {}

ValidationReport validate(Model model, const ValidationOptions& options) {
  using namespace validation;
  Tasks tasks(model, options);
  FindingLog log(options.limit_per_rule);
  if (options.reader_diagnostics != nullptr && asks_for(options, FindingKind::syntax)) {
    add_syntax_findings(*options.reader_diagnostics, log);
  }
  if (asks_for(options, FindingKind::header)) {
    check_header(model.header(), log);
  }
  for (const IdRange range : model.partition(bytes_per_task)) {
    tasks.add([=](Checker& checker) {
      model.scan([&](const Record& record) { checker.instances.check(record); }, range);
    });
  }
  std::vector<bool> present(model.schema()->entities.size());
  for (const Shape* shape : model.shapes()) {
    mark_entities(*shape, present);
  }
  tasks.add_rules(present, nullptr, [](const Algorithm&) { return true; });
  return tasks.run(std::move(log), model.size());
}

ValidationReport validate_changes(MutableModel model, const ValidationOptions& options) {
  using namespace validation;
  Tasks tasks(model, options);
  std::vector<InstanceId> ids = model.retargeted_ids();
  bool has_erased = false;
  for (const InstanceId id : model.changed_ids()) {
    has_erased = has_erased || !model.record(id);
    ids.push_back(id);
    model.visit_referrers(id, [&](Referrer referrer) {
      ids.push_back(referrer.source);
      return true;
    });
  }
  std::ranges::sort(ids);
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  std::erase_if(ids, [&](InstanceId id) { return !model.record(id); });
  std::vector<bool> present(model.schema()->entities.size());
  for (const InstanceId id : ids) {
    mark_entities(model.at(id).shape(), present);
  }
  for (std::size_t start = 0; start < ids.size(); start += changes_per_task) {
    const auto part = std::span(ids).subspan(start, std::min(changes_per_task, ids.size() - start));
    tasks.add([=](Checker& checker) {
      for (const InstanceId id : part) {
        checker.instances.check(model.at(id).record());
      }
    });
  }
  // Nothing tells what an erased instance was.
  tasks.add_rules(present, &ids, [&](const Algorithm& rule) {
    return has_erased ||
           std::ranges::any_of(rule.populations, [&](EntityId id) { return bool(present[id]); });
  });
  return tasks.run(FindingLog(options.limit_per_rule), ids.size());
}

void validate_on_commit(Transaction& transaction, ValidationOptions options) {
  transaction.before_commit([options = std::move(options)](MutableModel model) {
    if (ValidationReport report =
            model.schema() ? validate_changes(model, options) : ValidationReport();
        !report.valid()) {
      throw ValidationError(std::move(report));
    }
  });
}

} // namespace expressdb
