#include "runtime/validation/reach.hpp"
#include "runtime/validation/tasks.hpp"

#include <algorithm>

namespace expressdb {
namespace validation {
namespace {

constexpr std::size_t changes_per_task = 2000;

void sort_distinct(std::vector<InstanceId>& ids) {
  std::ranges::sort(ids);
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
}

/// The near instances are those that changed, those that refer to them and those that gained or
/// lost a reference: all their faults count. Far ones may read a change through more references,
/// and their faults count only if they do.
class ChangeCheck {
public:
  ChangeCheck(MutableModel model, const ValidationOptions& options)
      : model_(model), schema_(evaluator::schema_to_evaluate(model)), options_(options),
        changed_(model.changed_ids()), retargeted_(model.retargeted_ids()), near_(retargeted_),
        present_(schema_.entities.size()) {
    for (const InstanceId id : changed_) {
      has_erased_ = has_erased_ || !model.record(id);
      near_.push_back(id);
      model.visit_referrers(id, [&](Referrer referrer) {
        near_.push_back(referrer.source);
        return true;
      });
    }
    sort_distinct(near_);
    std::erase_if(near_, [&](InstanceId id) { return !model.record(id); });
    for (const InstanceId id : near_) {
      mark_entities(*shape_at(model, id), present_);
    }
  }

  ValidationReport run() {
    Tasks tasks(model_, options_, [&](const Algorithm& rule) { return is_near(rule); });
    add_each(tasks, near_,
             [](Checker& checker, const Record& record) { checker.instances.check(record); });
    std::vector<const Shape*> swept = model_.shapes();
    std::erase_if(swept, [&](const Shape* shape) {
      return std::ranges::none_of(
          tasks.swept(), [&](const SweptClause& clause) { return shape->is_a(clause.entity); });
    });
    add_each(tasks, model_.ids_of(swept),
             [](Checker& checker, const Record& record) { checker.sweep.check(record); });
    involved_ = near_;
    keyed_ = present_;
    if (near_.size() != model_.size() || has_erased_) {
      evaluator::Evaluator& evaluator = tasks.first_checker().runner.evaluator();
      ReachFinder finder(evaluator);
      ChangeTracer tracer(evaluator.reader(), changed_, retargeted_);
      add_far_instances(tasks, finder, tracer);
      add_far_rules(tasks, finder, tracer);
    }
    tasks.add_rules(keyed_, &involved_);
    return tasks.run(FindingLog(options_), instance_count_);
  }

private:
  /// Nothing tells what an erased instance was.
  [[nodiscard]] bool is_near(const Algorithm& rule) const {
    return has_erased_ ||
           std::ranges::any_of(rule.populations, [&](EntityId id) { return bool(present_[id]); });
  }

  void add_each(Tasks& tasks, std::vector<InstanceId> ids,
                const std::function<void(Checker&, const Record&)>& check) {
    const std::vector<InstanceId>& kept = lists_.emplace_back(std::move(ids));
    instance_count_ += kept.size();
    for (std::size_t start = 0; start < kept.size(); start += changes_per_task) {
      const auto part =
          std::span(kept).subspan(start, std::min(changes_per_task, kept.size() - start));
      tasks.add([this, part, check](Checker& checker) {
        for (const InstanceId id : part) {
          check(checker, model_.at(id).record());
        }
      });
    }
  }

  /// Keeps what `work` finds only if it reads a change. If it reads none, the fault is an older
  /// one.
  void if_affected(RuleRunner& runner, const std::function<void()>& work) const {
    FindingLog earlier = runner.take_log();
    work();
    FindingLog found = runner.take_log();
    evaluator::ChangeWatch watch{changed_, retargeted_};
    if (!found.empty()) {
      runner.evaluator().forget();
      runner.evaluator().reader().watch(&watch);
      work();
      runner.evaluator().reader().watch(nullptr);
    }
    runner.log() = std::move(earlier);
    if (watch.is_touched) {
      runner.log().append(std::move(found));
    }
  }

  /// Whether the reach names a population that has changed, or from which it leads to a change.
  [[nodiscard]] bool is_met_in_population(const Reach& reach, ChangeTracer& tracer) const {
    return std::ranges::any_of(reach.populations, [&](EntityId entity) {
      return has_erased_ || present_[entity] || !origins_among(entity, reach, tracer).empty();
    });
  }

  [[nodiscard]] std::vector<InstanceId> origins_among(EntityId entity, const Reach& reach,
                                                      ChangeTracer& tracer) const {
    std::vector<InstanceId> ids = tracer.origins(reach);
    std::erase_if(ids, [&](InstanceId id) { return !shape_at(model_, id)->is_a(entity); });
    return ids;
  }

  [[nodiscard]] std::vector<InstanceId> candidates(EntityId entity, const Reach& reach,
                                                   ChangeTracer& tracer) const {
    return is_met_in_population(reach, tracer) ? model_.ids_of(entity)
                                               : origins_among(entity, reach, tracer);
  }

  void add_far_instances(Tasks& tasks, ReachFinder& finder, ChangeTracer& tracer) {
    evaluator::ModelReader& reader = tasks.first_checker().runner.evaluator().reader();
    std::vector<InstanceId> far;
    for (EntityId entity = 0; entity < schema_.entities.size(); ++entity) {
      if (!reader.is_vacant({entity})) {
        const std::vector<InstanceId> ids = candidates(entity, finder.of_entity(entity), tracer);
        far.insert(far.end(), ids.begin(), ids.end());
        add_far_keys(tasks, entity, ids);
      }
    }
    sort_distinct(far);
    std::erase_if(far, [&](InstanceId id) { return std::ranges::binary_search(near_, id); });
    add_each(tasks, std::move(far), [this](Checker& checker, const Record& record) {
      if_affected(checker.runner, [&] { checker.instances.check(record); });
    });
  }

  /// A key that is derived can change though its instance does not.
  void add_far_keys(Tasks& tasks, EntityId entity, const std::vector<InstanceId>& ids) {
    const std::vector<UniqueRule>& rules = schema_.entities[entity].unique_rules;
    if (rules.empty() || ids.empty()) {
      return;
    }
    evaluator::Evaluator& evaluator = tasks.first_checker().runner.evaluator();
    for (const InstanceId id : ids) {
      evaluator::ChangeWatch watch{changed_, retargeted_};
      evaluator.forget();
      evaluator.reader().watch(&watch);
      try {
        evaluator.begin(options_.step_budget);
        for (const UniqueRule& rule : rules) {
          for (const AttributeId attribute : rule.attributes) {
            evaluator.attribute(evaluator::Datum::of_instance(id), attribute);
          }
        }
      } catch (const evaluator::Failure&) { // NOLINT(bugprone-empty-catch): the check reports it
      }
      evaluator.reader().watch(nullptr);
      if (watch.is_touched) {
        involved_.push_back(id);
        keyed_[entity] = true;
      }
    }
    sort_distinct(involved_);
  }

  void add_far_rules(Tasks& tasks, ReachFinder& finder, ChangeTracer& tracer) {
    evaluator::ModelReader& reader = tasks.first_checker().runner.evaluator().reader();
    for (AlgorithmId id = 0; id < schema_.algorithms.size(); ++id) {
      const Algorithm& rule = schema_.algorithms[id];
      if (rule.kind != AlgorithmKind::rule || !asks_for(options_, FindingKind::global) ||
          is_near(rule)) {
        continue;
      }
      const std::vector<SweptClause> swept = swept_clauses(schema_, id, options_);
      for (const SweptClause& clause : swept) {
        if (!reader.is_vacant({clause.entity})) {
          add_far_clause(tasks, clause,
                         candidates(clause.entity, finder.of_clause(id, clause.index), tracer));
        }
      }
      if (swept.size() != rule.where_rules.size() &&
          is_met_in_population(finder.of_global_rule(id), tracer)) {
        tasks.add([this, id](Checker& checker) {
          if_affected(checker.runner, [&] { check_whole_clauses(checker.runner, id); });
        });
      }
    }
  }

  void add_far_clause(Tasks& tasks, const SweptClause& clause, std::vector<InstanceId> ids) {
    if (ids.empty()) {
      return;
    }
    instance_count_ += ids.size();
    tasks.add([this, clause, ids = std::move(ids)](Checker& checker) {
      Sweep sweep(checker.runner, std::span(&clause, 1));
      for (const InstanceId id : ids) {
        if_affected(checker.runner, [&] { sweep.check(model_.at(id).record()); });
      }
    });
  }

  Model model_;
  const Schema& schema_;
  const ValidationOptions& options_;
  std::vector<InstanceId> changed_;
  std::vector<InstanceId> retargeted_;
  std::vector<InstanceId> near_;
  /// The near instances, and those whose key has read a change.
  std::vector<InstanceId> involved_;
  /// The entities of the near instances.
  std::vector<bool> present_;
  /// Those of the involved ones, as far as they have UNIQUE rules.
  std::vector<bool> keyed_;
  bool has_erased_ = false;
  /// What the tasks work through.
  std::deque<std::vector<InstanceId>> lists_;
  std::size_t instance_count_ = 0;
};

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

ValidationReport validate_changes(MutableModel model, const ValidationOptions& options) {
  return validation::ChangeCheck(model, options).run();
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
