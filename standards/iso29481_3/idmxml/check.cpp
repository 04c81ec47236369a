#include "standards/iso29481_3/idmxml/drafts.hpp"
#include "standards/iso29481_3/specification/components.hpp"
#include "standards/iso29481_3/specification/external_elements.hpp"

#include <expressdb/iso29481_3/idm.hpp>
#include <expressdb/runtime/validation.hpp>

#include <algorithm>

namespace expressdb::idm {
namespace {

bool breaks_the_standard(const Diagnostic& deviation) {
  return deviation.code == "idm-count" || deviation.code == "idm-repeated" ||
         deviation.code == "idm-value" || deviation.code == "idm-reference";
}

std::vector<Diagnostic> check_rules(Model model, const CheckOptions& options,
                                    std::vector<FindingKind> kinds, const std::string& file,
                                    std::vector<Diagnostic> found) {
  const ValidationReport report = validate(model, {.kinds = std::move(kinds)});
  for (const Finding& finding : report.findings) {
    found.push_back({Severity::error, "idm-rule", to_string(finding), {file, finding.line}});
  }
  for (const Finding& finding : report.not_evaluated) {
    found.push_back({Severity::error,
                     "idm-rule",
                     "not evaluated: " + to_string(finding),
                     {file, finding.line}});
  }
  if (options.against) {
    check_external_elements(model, *options.against, [&](Instance element, Diagnostic diagnostic) {
      diagnostic.place = {file, element.record().line};
      found.push_back(std::move(diagnostic));
    });
  }
  std::ranges::stable_sort(found, {}, [](const Diagnostic& each) { return each.place.line; });
  return found;
}

} // namespace

std::vector<Diagnostic> check(Model model, const CheckOptions& options) {
  model.require_schema(*iso29481_3::schema());
  return check_rules(model, options, {}, source_name(model), {});
}

std::vector<Diagnostic> check(Input input, const CheckOptions& options) {
  const std::string file = input.name();
  Drafts drafts = read_drafts(std::move(input), {.encoding = options.encoding});
  std::vector<Diagnostic> deviations = std::move(drafts.deviations);
  for (Diagnostic& deviation : deviations) {
    if (breaks_the_standard(deviation)) {
      deviation.severity = Severity::error;
    }
  }
  Transaction transaction = Database::temporary().write();
  const Model model = store_drafts(transaction, "idm", file, std::move(drafts.instances), {}, {});
  // The deviations name the faults of structure already, and in the terms of idmXML.
  return check_rules(
      model, options,
      {FindingKind::inverse, FindingKind::unique, FindingKind::where, FindingKind::global}, file,
      std::move(deviations));
}

} // namespace expressdb::idm
