#include "core/text/text.hpp"
#include "standards/iec82045/acts.hpp"
#include "standards/iec82045/erasure.hpp"

#include <fmt/core.h>

#include <sstream>

namespace expressdb::documents {
namespace {

/// A logbook belongs to a version, so what outlasts the last one is kept as a property of the
/// model: a line for each removal, with tabs between date, party and remark.
std::string removal_key(std::string_view name) {
  return "removed document " + std::string(name);
}

std::string removal_remark(DocumentVersion version, std::string_view reason) {
  const std::string title = title_of(version);
  return fmt::format("Version {}{} removed{}{}", name_of(version),
                     title.empty() ? "" : " (" + title + ")", reason.empty() ? "" : ": ", reason);
}

} // namespace

void remove_version(Mutable<DocumentVersion> version, std::string_view reason, const Act& act) {
  const Mutable<Document> document = version.version_of();
  if (document.has_versions().size() == 1) {
    remove_document(document, reason, act);
    return;
  }
  std::ignore = day_for(version, act);
  require_plain_text(reason);
  const std::string remark = removal_remark(version, reason);
  erase_with_parts(version);
  log_act(find_version(document), act, remark);
}

void remove_document(Mutable<Document> document, std::string_view reason, const Act& act) {
  const std::string day = day_for(document, act);
  const MutableModel model = document.model();
  const std::string key = removal_key(name_of(document));
  std::string lines = model.properties().contains(key) ? model.properties().at(key) : "";
  for (const DocumentVersion version : versions_of(document)) {
    lines += fmt::format("{}\t{}\t{}\n", day, printable(name_of(act.by)),
                         printable(removal_remark(version, reason)));
  }
  erase_with_parts(document);
  model.set_property(key, std::move(lines));
}

std::vector<Removal> removals_of(Model model, std::string_view name) {
  std::vector<Removal> removals;
  if (const auto found = model.properties().find(removal_key(name));
      found != model.properties().end()) {
    std::istringstream lines(found->second);
    for (Removal one; std::getline(lines, one.date, '\t') && std::getline(lines, one.party, '\t') &&
                      std::getline(lines, one.remark);) {
      removals.push_back(one);
    }
  }
  return removals;
}

} // namespace expressdb::documents
