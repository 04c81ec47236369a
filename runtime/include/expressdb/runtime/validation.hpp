#pragma once

#include <expressdb/runtime/database.hpp>

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace expressdb {

enum class FindingKind : std::uint8_t { syntax, header, structure, inverse, unique, where, global };

[[nodiscard]] std::string_view to_string(FindingKind kind);

/// A constraint that a model breaks, or one that could not be evaluated.
struct Finding {
  FindingKind kind = FindingKind::structure;
  /// `IfcAxis2Placement3D.WR2`; for the type or cardinality of an attribute, `IfcRoot.Name`.
  std::string rule{};
  /// None for the header, and for a global rule that no instance is to blame for.
  std::optional<InstanceId> instance{};
  /// The type of the instance.
  std::string type{};
  /// In the file that the model was read from, or 0.
  std::uint64_t line = 0;
  /// What is wrong, with the values that the rule saw.
  std::string message{};
  /// The constraint in EXPRESS, where it has a text.
  std::string rule_text{};

  // `review` fills the rest.

  /// What a person knows the instance by: its name, or those of the nearest thing that uses it.
  std::string known_as{};
  /// Tells the instance from others whatever its number.
  std::string key{};
  /// Why it is common practice to break the rule in this way; empty if it is not.
  std::string practice{};
};

/// One line: instance, rule and message.
[[nodiscard]] std::string to_string(const Finding& finding);

struct RuleTime {
  std::string rule{};
  std::uint64_t evaluations = 0;
  /// Summed over all threads.
  double seconds = 0;
};

struct ValidationReport {
  /// The header's, then by instance, then those of UNIQUE and global rules.
  std::vector<Finding> findings{};
  /// The `message` of each says why.
  std::vector<Finding> not_evaluated{};
  /// By rule, how many entries of either list `limit_per_rule` left out.
  std::map<std::string, std::uint64_t> omitted_findings{};
  std::map<std::string, std::uint64_t> omitted_not_evaluated{};
  /// The slowest first, if asked for.
  std::vector<RuleTime> profile{};

  /// Whether every constraint was evaluated and none is broken.
  [[nodiscard]] bool valid() const { return findings.empty() && not_evaluated.empty(); }
};

struct ValidationOptions {
  /// The kinds of constraint to check; all if empty.
  std::vector<FindingKind> kinds{};
  /// The most findings to keep of one rule; 0 keeps all.
  std::uint64_t limit_per_rule = 0;
  /// The calls, loop turns and copied elements that one rule may spend on one instance. A global
  /// rule gets as many again for every 2,000 instances of the model.
  std::uint64_t step_budget = 20'000'000;
  bool profile = false;
  /// What the reader said of the file. Its `syntax-*` warnings become findings.
  const Diagnostics* reader_diagnostics = nullptr;
  /// Called now and then with a fraction from 0 to 1, from one thread at a time.
  std::function<void(double)> progress{};
  /// Gives each rule its own limit, in place of `limit_per_rule`. Several threads call it at once.
  std::function<std::uint64_t(const std::string& rule)> limit_of_rule{};
  /// False evaluates every expression just as it is written, which is far slower and must give the
  /// same findings.
  bool optimise = true;
};

/// Checks every constraint of the model's schema, on all cores. Throws `UsageError` if the model
/// has no schema.
[[nodiscard]] ValidationReport validate(Model model, const ValidationOptions& options = {});

/// Checks what the transaction has changed: those instances, those that refer to them, those that
/// gained or lost a reference, the global rules that name the entity of any of them, and every
/// other instance or global rule whose constraints read a change through any number of references.
[[nodiscard]] ValidationReport validate_changes(MutableModel model,
                                                const ValidationOptions& options = {});

/// Has `commit` run `validate_changes` on each changed model that has a schema. Unless all are
/// valid it throws `ValidationError`, and nothing is stored.
void validate_on_commit(Transaction& transaction, ValidationOptions options = {});

class ValidationError : public InputError {
public:
  explicit ValidationError(ValidationReport report);
  [[nodiscard]] const ValidationReport& report() const { return report_; }

private:
  ValidationReport report_;
};

} // namespace expressdb
