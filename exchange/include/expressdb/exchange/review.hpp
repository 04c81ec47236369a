#pragma once

#include <expressdb/core/input.hpp>
#include <expressdb/runtime/validation.hpp>

#include <filesystem>
#include <memory>
#include <span>

// Validation for people and for CI: findings that say what they are about, less those that are
// known or unwanted, and reports of them.
namespace expressdb {

/// An earlier report in JSON, of one source or of many.
class Baseline {
public:
  /// Throws `InputError` if it is no such report, or one that a limit has cut short.
  explicit Baseline(Input report);

  struct Reports;
  [[nodiscard]] const Reports& reports() const { return *reports_; }

private:
  std::shared_ptr<const Reports> reports_;
};

struct ReviewOptions {
  /// Its `limit_of_rule` is not used.
  ValidationOptions validation{};
  /// Rules, in any letter case: `IfcRoot.UR1`, `IfcRoot` for all of its rules, or with `*`.
  std::vector<std::string> skip{};
  /// Likewise; all if empty.
  std::vector<std::string> only{};
  /// All if empty. Unlike with `validation.kinds`, the others are still checked, and counted.
  std::vector<FindingKind> kinds{};
  /// Whether to set aside what is common practice, which is otherwise only marked.
  bool practice = false;
  std::optional<Baseline> baseline{};
  /// If not, a baseline of one source applies whatever that source was called.
  bool is_one_of_many = false;
};

/// Findings that do not count.
struct SetAside {
  std::string rule{};
  /// `skip`, `only`, `kind`, `practice` or `baseline`.
  std::string by{};
  std::uint64_t count = 0;
  /// Of common practice.
  std::string reason{};
};

struct Review {
  std::string source{};
  /// Empty if the source could not be read.
  std::string schema{};
  std::uint64_t instances = 0;
  /// What counts. Common practice comes last.
  ValidationReport report{};
  /// By rule, how many of the omitted findings are common practice.
  std::map<std::string, std::uint64_t> omitted_practice{};
  std::vector<SetAside> set_aside{};
  /// The entries of `skip` and `only` that name no rule of the schema, each with the most similar
  /// name that does, if any is.
  std::map<std::string, std::string> unknown_rules{};

  [[nodiscard]] bool valid() const { return report.valid(); }
};

/// Validates a model, which reports will call `source`. Throws as `validate` does.
[[nodiscard]] Review review(Model model, std::string source, const ReviewOptions& options = {});
/// Of a source that could not be read or validated: its errors are its findings.
[[nodiscard]] Review review(const Error& failure, std::string source);

/// The kind of finding that repeats what a reader has said, if there is one.
[[nodiscard]] std::optional<FindingKind> finding_kind_of(const Diagnostic& diagnostic);

enum class ReviewFormat : std::uint8_t { text, json, html, junit };

/// Hands the report to `write` in pieces. Text lists at most `text_limit` findings of a rule,
/// unless that is 0.
void write_reviews(std::span<const Review> reviews, ReviewFormat format,
                   const std::function<void(std::string_view)>& write,
                   std::uint64_t text_limit = 0);
/// The file is replaced whole or not at all.
void save_reviews(std::span<const Review> reviews, ReviewFormat format,
                  const std::filesystem::path& path);

} // namespace expressdb
