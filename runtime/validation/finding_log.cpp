#include "runtime/validation/finding_log.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace expressdb {

std::string_view to_string(FindingKind kind) {
  static constexpr std::array<std::string_view, 7> names{"syntax", "header", "structure", "inverse",
                                                         "unique", "where",  "global"};
  return names.at(static_cast<std::size_t>(kind));
}

std::string to_string(const Finding& finding) {
  const std::string subject =
      finding.instance ? fmt::format("#{} {}: ", *finding.instance, finding.type) : "";
  return fmt::format("{}{}: {}", subject, finding.rule, finding.message);
}

namespace validation {

bool FindingLog::omits(List& list, const std::string& rule) const {
  const auto [room, is_new] = list.room.try_emplace(rule);
  if (is_new) {
    const std::uint64_t limit =
        options_->limit_of_rule ? options_->limit_of_rule(rule) : options_->limit_per_rule;
    room->second = limit == 0 ? UINT64_MAX : limit;
  }
  if (room->second != 0) {
    return false;
  }
  ++list.omitted[rule];
  return true;
}

void FindingLog::add(List& list, Finding finding) const {
  const bool is_whole = finding.kind == FindingKind::global && !finding.instance;
  if ((!is_whole || list.wholes.insert(finding.rule).second) && !omits(list, finding.rule)) {
    --list.room[finding.rule];
    list.kept.push_back(std::move(finding));
  }
}

void FindingLog::append(FindingLog later) {
  for (List FindingLog::* list : {&FindingLog::findings_, &FindingLog::not_evaluated_}) {
    for (Finding& finding : (later.*list).kept) {
      add(this->*list, std::move(finding));
    }
    for (const auto& [rule, count] : (later.*list).omitted) {
      (this->*list).omitted[rule] += count;
    }
  }
}

ValidationReport FindingLog::report() && {
  return {std::move(findings_.kept), std::move(not_evaluated_.kept), std::move(findings_.omitted),
          std::move(not_evaluated_.omitted)};
}

Finding finding_at(const Record& record, FindingKind kind, std::string rule, std::string message,
                   std::string rule_text) {
  Finding finding{.kind = kind,
                  .rule = std::move(rule),
                  .message = std::move(message),
                  .rule_text = std::move(rule_text)};
  if (record.shape != nullptr) {
    finding.instance = record.id;
    finding.type = record.shape->name;
    finding.line = record.line;
  }
  return finding;
}

std::string rule_name(const std::string& owner, const std::string& label, std::size_t index) {
  return owner + "." + (label.empty() ? std::to_string(index + 1) : label);
}

bool asks_for(const ValidationOptions& options, FindingKind kind) {
  return options.kinds.empty() || std::ranges::find(options.kinds, kind) != options.kinds.end();
}

} // namespace validation
} // namespace expressdb
