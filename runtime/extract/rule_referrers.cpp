#include "runtime/extract/selection.hpp"

#include <expressdb/runtime/extract.hpp>
#include <expressdb/runtime/validation.hpp>

#include <algorithm>
#include <map>
#include <set>

namespace expressdb {
namespace {

struct TrialExtract {
  std::set<std::pair<InstanceId, std::string>> broken_rules{};
  /// The referrers of instances with a broken rule that were left out, by shape and position.
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::vector<Referrer>> candidates{};
};

TrialExtract try_extract(const Database& scratch, const detail::Selection& selection) {
  Transaction never_committed = scratch.write();
  const Model source = selection.model();
  const Model part = extract_selection(never_committed, "part", selection);
  const ValidationReport report = validate(part, {.kinds = {FindingKind::where}});
  TrialExtract trial;
  for (const Finding& finding : report.findings) {
    trial.broken_rules.emplace(*finding.instance, finding.rule);
    source.visit_referrers(*finding.instance, [&](Referrer referrer) {
      if (!selection.has(referrer.source)) {
        trial.candidates[{source.record(referrer.source)->shape->id, referrer.position}].push_back(
            referrer);
      }
      return true;
    });
  }
  return trial;
}

} // namespace

std::vector<InstanceId> detail::satisfy_rules(Selection& selection) {
  const Database scratch = Database::temporary();
  std::vector<InstanceId> added;
  TrialExtract best = try_extract(scratch, selection);
  for (auto kind = best.candidates.begin(); kind != best.candidates.end();) {
    Selection more = selection;
    more.add_referrers(kind->second);
    TrialExtract trial = try_extract(scratch, more);
    if (std::ranges::includes(trial.broken_rules, best.broken_rules)) {
      ++kind;
    } else {
      std::ranges::transform(kind->second, std::back_inserter(added), &Referrer::source);
      selection = std::move(more);
      best = std::move(trial);
      kind = best.candidates.begin();
    }
  }
  return added;
}

std::vector<InstanceId> with_referrers_for_rules(Model source, std::vector<InstanceId> ids) {
  detail::Selection selection(source, ids);
  std::ranges::copy(satisfy_rules(selection), std::back_inserter(ids));
  std::ranges::sort(ids);
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  return ids;
}

} // namespace expressdb
