#pragma once

#include "runtime/evaluator/evaluator.hpp"
#include "runtime/validation/finding_log.hpp"

#include <chrono>

namespace expressdb::validation {

/// What a thread knows of a constraint that takes evaluation.
struct Rule {
  FindingKind kind = FindingKind::where;
  std::string name{};
  std::string text{};
  const Expression* condition = nullptr;
  /// What SELF is in the condition.
  evaluator::Declared self{};
  evaluator::Term* term = nullptr;
  std::uint64_t evaluations = 0;
  std::chrono::steady_clock::duration time{};
  /// How often it has spent its budget.
  unsigned overruns = 0;
  /// Of a global rule, which has one budget for all the instances that it tests.
  std::uint64_t steps_spent = 0;
};

/// One thread's evaluator, with the rules that it runs and the log that they report to.
class RuleRunner {
public:
  RuleRunner(Model model, const ValidationOptions& options);

  evaluator::Evaluator& evaluator() { return evaluator_; }
  [[nodiscard]] const ValidationOptions& options() const { return options_; }
  FindingLog& log() { return log_; }
  FindingLog take_log() { return std::exchange(log_, FindingLog(options_)); }

  /// The rule of that name, made on first use.
  Rule& rule(FindingKind kind, const std::string& name, const std::string& text);
  void add_where_rules(const std::string& owner, const evaluator::Declared& self,
                       const std::vector<WhereRule>& declared, std::vector<Rule*>& rules);
  [[nodiscard]] const std::map<std::string, Rule>& rules() const { return rules_; }

  /// Runs `work` on a fresh budget. If it fails, the rule is listed as not evaluated.
  template <class Work>
  bool attempt(Rule& rule, const Record& record, Work work) {
    const auto start = begin(rule);
    try {
      work();
    } catch (const evaluator::Failure& failure) {
      give_up(rule, record, failure);
      end(rule, start);
      return false;
    }
    end(rule, start);
    return true;
  }

  /// A WHERE rule. For that of a type, `holder` names the attribute that has the value.
  void check(Rule& rule, const evaluator::Datum& self, const Record& record,
             std::string_view holder = {});
  /// Of the condition just evaluated: whether it is FALSE. Throws `Failure` if it is UNKNOWN after
  /// an operation with no result.
  [[nodiscard]] static bool is_broken(Logical verdict, const char* error);
  /// The last operation with no result since the attempt began, or null.
  [[nodiscard]] const char* error() const {
    return evaluator_.error_count() != 0 ? evaluator_.last_error() : nullptr;
  }
  /// `opening` begins the message, and `values` are those that the rule saw.
  void report(const Rule& rule, const Record& record, std::string opening,
              const std::string& values, const char* error);
  /// Whether a global rule has no steps left.
  [[nodiscard]] bool has_given_up(const Rule& rule) const {
    return rule.steps_spent >= global_budget_ && rule.overruns != 0;
  }

private:
  using Time = std::chrono::steady_clock::time_point;

  Time begin(const Rule& rule);
  void end(Rule& rule, Time start) const;
  void give_up(Rule& rule, const Record& record, const evaluator::Failure& failure);

  const ValidationOptions& options_;
  evaluator::Evaluator evaluator_;
  std::uint64_t global_budget_;
  FindingLog log_;
  std::map<std::string, Rule> rules_;
};

} // namespace expressdb::validation
