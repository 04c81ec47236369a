#pragma once

#include <expressdb/runtime/validation.hpp>

#include <set>
#include <unordered_map>

namespace expressdb::validation {

/// Gathers findings up to the limit for each rule, and counts the rest.
class FindingLog {
public:
  explicit FindingLog(const ValidationOptions& options) : options_(&options) {}

  /// If the rule has all its findings, counts one more, which need then not be put in words.
  bool omits(const std::string& rule) { return omits(findings_, rule); }
  void add(Finding finding) { add(findings_, std::move(finding)); }
  void add_not_evaluated(Finding finding) { add(not_evaluated_, std::move(finding)); }
  void append(FindingLog later);
  [[nodiscard]] bool empty() const { return findings_.kept.empty() && not_evaluated_.kept.empty(); }

  [[nodiscard]] ValidationReport report() &&;

private:
  struct List {
    std::vector<Finding> kept;
    /// By rule, how many more may be kept.
    std::unordered_map<std::string, std::uint64_t> room;
    std::map<std::string, std::uint64_t> omitted;
    /// The global rules that have an entry with no instance, of which one is enough.
    std::set<std::string> wholes;
  };

  bool omits(List& list, const std::string& rule) const;
  void add(List& list, Finding finding) const;

  const ValidationOptions* options_;
  List findings_;
  List not_evaluated_;
};

[[nodiscard]] Finding finding_at(const Record& record, FindingKind kind, std::string rule,
                                 std::string message, std::string rule_text = {});

/// `Owner.label`, or with no label the rule's number among those of its owner.
[[nodiscard]] std::string rule_name(const std::string& owner, const std::string& label,
                                    std::size_t index);

[[nodiscard]] bool asks_for(const ValidationOptions& options, FindingKind kind);

} // namespace expressdb::validation
