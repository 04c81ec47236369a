#include "exchange/review/baseline.hpp"
#include "exchange/review/identities.hpp"
#include "exchange/review/rule_names.hpp"
#include "runtime/evaluator/model_reader.hpp"
#include "runtime/model/model_use.hpp"
#include "standards/step/practice.hpp"

#include <expressdb/query/query.hpp>

#include <algorithm>

namespace expressdb {
namespace reviewing {
namespace {

using Counts = std::map<std::string, std::uint64_t>;

class Reviewer {
public:
  Reviewer(Model model, const ReviewOptions& options)
      : model_(model), schema_(evaluator::schema_to_evaluate(model)), options_(options),
        identities_(model) {
    for (const step::Practice& practice : step::common_practice()) {
      if (equal_ignoring_case(practice.schema, schema_.name)) {
        practices_.push_back(&practice);
      }
    }
  }

  Review run(std::string source) {
    const Baseline::Reports::Report* earlier =
        options_.baseline ? options_.baseline->reports().find(source, options_.is_one_of_many)
                          : nullptr;
    ValidationOptions validation = options_.validation;
    validation.limit_of_rule = [&](const std::string& rule) {
      return findings_needed(rule, earlier != nullptr);
    };
    review_ = {std::move(source), schema_.name, model_.size(), validate(model_, validation)};
    note_unknown_rules();
    ValidationReport& report = review_.report;
    for (Finding& finding : report.findings) {
      finding.practice = practice_of(finding);
    }
    sift(report.findings, report.omitted_findings,
         earlier != nullptr ? &earlier->findings : nullptr);
    sift(report.not_evaluated, report.omitted_not_evaluated,
         earlier != nullptr ? &earlier->not_evaluated : nullptr);
    std::ranges::stable_partition(report.findings,
                                  [](const Finding& each) { return each.practice.empty(); });
    return std::move(review_);
  }

private:
  /// What is set aside one by one must be seen one by one, and what is set aside whole only once.
  [[nodiscard]] std::uint64_t findings_needed(const std::string& rule, bool has_baseline) const {
    const auto practice = std::ranges::find_if(practices_, [&](const step::Practice* each) {
      return equal_ignoring_case(each->rule, rule);
    });
    const bool is_listed = practice != practices_.end();
    const bool is_conditional = is_listed && !(*practice)->condition.empty();
    if (!selection_against(rule).empty() || (options_.practice && is_listed && !is_conditional)) {
      return 1;
    }
    return has_baseline || is_conditional ? 0 : options_.validation.limit_per_rule;
  }

  void note_unknown_rules() {
    if (options_.skip.empty() && options_.only.empty()) {
      return;
    }
    std::vector<std::string> names = rule_names_of(schema_);
    for (const Finding& finding : review_.report.findings) {
      if (finding.kind <= FindingKind::structure &&
          (names.empty() || names.back() != finding.rule)) {
        names.push_back(finding.rule);
      }
    }
    for (const std::vector<std::string>* patterns : {&options_.skip, &options_.only}) {
      for (const std::string& pattern : *patterns) {
        const std::string upper = to_upper(pattern);
        if (upper.starts_with("SYNTAX-") || upper.starts_with("FILE_") ||
            std::ranges::any_of(
                names, [&](const std::string& name) { return names_rule(pattern, name); })) {
          continue;
        }
        Suggester suggester(pattern);
        for (const std::string& name : names) {
          suggester.consider(name);
          suggester.consider(std::string_view(name).substr(0, name.find('.')));
        }
        review_.unknown_rules[pattern] = suggester.best();
      }
    }
  }

  /// Sorted. In an edition that lacks what the condition names, there are none.
  const std::vector<InstanceId>& instances_of(const step::Practice& practice) {
    const auto [entry, is_new] = instances_.try_emplace(&practice);
    try {
      if (is_new && schema_.find_entity(practice.entity) != no_id) {
        query(model_,
              {.entity = std::string(practice.entity), .where = std::string(practice.condition)})
            .for_each([&](Instance instance, std::span<const Value>) {
              entry->second.push_back(instance.id());
            });
        std::ranges::sort(entry->second);
      }
    } catch (const InputError&) {
      entry->second.clear();
    }
    return entry->second;
  }

  std::string practice_of(const Finding& finding) {
    for (const step::Practice* practice : practices_) {
      if (equal_ignoring_case(practice->rule, finding.rule) &&
          (practice->condition.empty() ||
           (finding.instance &&
            std::ranges::binary_search(instances_of(*practice), *finding.instance)))) {
        return std::string(practice->reason).append(" Seen in ").append(practice->evidence);
      }
    }
    return {};
  }

  [[nodiscard]] std::string_view selection_against(const std::string& rule) const {
    const auto names_it = [&](const std::string& pattern) { return names_rule(pattern, rule); };
    if (std::ranges::any_of(options_.skip, names_it)) {
      return "skip";
    }
    return !options_.only.empty() && std::ranges::none_of(options_.only, names_it) ? "only" : "";
  }

  /// Empty for a finding that counts, unless a baseline has it.
  [[nodiscard]] std::string_view option_against(const Finding& finding) const {
    if (const std::string_view selection = selection_against(finding.rule); !selection.empty()) {
      return selection;
    }
    if (!options_.kinds.empty() && std::ranges::count(options_.kinds, finding.kind) == 0) {
      return "kind";
    }
    return options_.practice && !finding.practice.empty() ? "practice" : "";
  }

  void set_aside(const Finding& finding, std::string_view by, std::uint64_t count) {
    const auto [entry, is_new] = places_.try_emplace({finding.rule, by}, review_.set_aside.size());
    if (is_new) {
      review_.set_aside.push_back(
          {finding.rule, std::string(by), 0, by == "practice" ? finding.practice : ""});
    }
    review_.set_aside[entry->second].count += count;
  }

  void sift(std::vector<Finding>& findings, Counts& omitted, const std::vector<Finding>* earlier) {
    std::erase_if(findings, [&](const Finding& finding) {
      const std::string_view by = option_against(finding);
      const auto more = omitted.find(finding.rule);
      if (!by.empty()) {
        set_aside(finding, by, 1 + (more != omitted.end() ? omitted.extract(more).mapped() : 0));
      } else if (more != omitted.end() && !finding.practice.empty()) {
        review_.omitted_practice.insert(*more);
      }
      return !by.empty();
    });
    std::vector<bool> is_known(findings.size());
    if (earlier != nullptr) {
      std::ranges::for_each(findings, [&](Finding& finding) { add_key(finding); });
      is_known = match_findings(findings, *earlier);
    }
    std::vector<Finding> kept;
    std::map<std::pair<std::string, bool>, std::uint64_t> counts;
    const std::uint64_t limit = options_.validation.limit_per_rule;
    for (std::size_t at = 0; at < findings.size(); ++at) {
      Finding& finding = findings[at];
      if (is_known[at]) {
        set_aside(finding, "baseline", 1);
      } else if (limit != 0 && ++counts[{finding.rule, finding.practice.empty()}] > limit) {
        ++omitted[finding.rule];
        review_.omitted_practice[finding.rule] += finding.practice.empty() ? 0 : 1;
      } else {
        add_key(finding);
        finding.known_as = finding.instance ? identities_.known_as(*finding.instance) : "";
        kept.push_back(std::move(finding));
      }
    }
    std::erase_if(review_.omitted_practice, [](const auto& entry) { return entry.second == 0; });
    findings = std::move(kept);
  }

  void add_key(Finding& finding) {
    if (finding.instance && finding.key.empty()) {
      finding.key = identities_.key_of(*finding.instance);
    }
  }

  Model model_;
  detail::ModelVisit visit_{model_.link()};
  const Schema& schema_;
  const ReviewOptions& options_;
  Identities identities_;
  std::vector<const step::Practice*> practices_;
  std::map<const step::Practice*, std::vector<InstanceId>> instances_;
  Review review_;
  /// By rule and option, in `review_.set_aside`.
  std::map<std::pair<std::string, std::string_view>, std::size_t> places_;
};

} // namespace
} // namespace reviewing

Review review(Model model, std::string source, const ReviewOptions& options) {
  return reviewing::Reviewer(model, options).run(std::move(source));
}

Review review(const Error& failure, std::string source) {
  Review failed{std::move(source)};
  const std::string file = failed.source == "-" ? "<stdin>" : failed.source;
  for (const Diagnostic& diagnostic : failure.diagnostics()) {
    if (diagnostic.severity == Severity::error) {
      failed.report.findings.push_back(
          {.kind = finding_kind_of(diagnostic).value_or(FindingKind::syntax),
           .rule = diagnostic.code,
           .line = diagnostic.place.file.starts_with(file) ? diagnostic.place.line : 0,
           .message = diagnostic.message});
    }
  }
  if (failed.valid()) {
    failed.report.findings.push_back(
        {.kind = FindingKind::syntax, .rule = failure.code(), .message = failure.what()});
  }
  return failed;
}

std::optional<FindingKind> finding_kind_of(const Diagnostic& diagnostic) {
  const std::string& code = diagnostic.code;
  if (code == "unknown-entity" || code == "attribute-count" || code == "attribute-type" ||
      code == "dangling-reference") {
    return FindingKind::structure;
  }
  if (code == "header-entity") {
    return FindingKind::header;
  }
  return code.starts_with("syntax-") ? std::optional(FindingKind::syntax) : std::nullopt;
}

} // namespace expressdb
