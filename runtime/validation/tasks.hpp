#pragma once

#include "runtime/model/model_use.hpp"
#include "runtime/validation/global_check.hpp"
#include "runtime/validation/instance_check.hpp"

#include <atomic>
#include <mutex>

namespace expressdb::validation {

/// What one thread checks with.
struct Checker {
  Checker(Model model, const ValidationOptions& options, std::span<const SweptClause> swept)
      : runner(model, options), sweep(runner, swept) {}

  RuleRunner runner;
  InstanceCheck instances{runner};
  Sweep sweep;
};

/// Independent pieces of a validation. The report follows their order, however many threads run.
class Tasks {
public:
  /// `concerns` picks the global rules. Their swept clauses are left to `Checker::sweep`.
  Tasks(Model model, const ValidationOptions& options,
        const std::function<bool(const Algorithm&)>& concerns);

  [[nodiscard]] const std::vector<SweptClause>& swept() const { return swept_; }
  /// For work before the run.
  [[nodiscard]] Checker& first_checker() const { return *checkers_.front(); }

  void add(std::function<void(Checker&)> task) { tasks_.push_back(std::move(task)); }
  /// Adds the UNIQUE rules of the entities marked in `present`, and the clauses of global rules
  /// that are evaluated whole. With `changed`, only repeats that involve one of those count.
  void add_rules(const std::vector<bool>& present, const std::vector<InstanceId>* changed);

  ValidationReport run(FindingLog log, std::size_t instance_count);
  /// Runs tasks until none is left.
  void drain(std::size_t checker);

private:
  [[nodiscard]] std::vector<RuleTime> profile() const;
  void put_global_findings_last(std::vector<Finding>& findings) const;

  Model model_;
  detail::ModelVisit visit_{model_.link()};
  const ValidationOptions& options_;
  std::vector<SweptClause> swept_;
  std::vector<AlgorithmId> whole_rules_;
  std::vector<std::function<void(Checker&)>> tasks_;
  /// Rules over whole extents cannot be split, so they start first.
  std::size_t first_to_run_ = 0;
  std::vector<std::unique_ptr<Checker>> checkers_;
  std::vector<FindingLog> logs_;
  std::atomic<std::size_t> next_turn_ = 0;
  std::mutex reporting_;
  std::size_t finished_ = 0;
};

void mark_entities(const Shape& shape, std::vector<bool>& present);

} // namespace expressdb::validation
