#include "core/text/text.hpp"
#include "standards/iec82045/acts.hpp"
#include "standards/iec82045/reading/importer.hpp"
#include "standards/iec82045/registers/assignment.hpp"
#include "standards/iec82045/registers/register_import.hpp"

#include <fmt/core.h>

namespace expressdb::documents {
namespace {

void correct_identity(Importer& importer, Mutable<DocumentVersion> version,
                      const std::vector<RegisterCell>& cells) {
  const Identity old = identity_of(version.version_of().primary_document_id());
  Identity identity = old;
  for (const auto& [element, text] : cells) {
    if (element->identifier == "DocumentVersionId") {
      importer.rename(version, text);
    } else if (element->identifier == "DocumentIdDomainId") {
      identity.domain = text;
    } else if (element->identifier == "DocumentPartId") {
      identity.part = text;
    } else if (identifies_version(*element)) {
      identity.id = text;
    }
  }
  if (identity.id.empty()) {
    refuse_change("a document needs an id");
  }
  if (identity != old) {
    importer.renumber(version.version_of(), identity);
  }
}

} // namespace

void correct(Mutable<DocumentVersion> version, const std::map<std::string, std::string>& values,
             const Act& act) {
  const std::string day = day_for(version, act);
  const Metadata before(version);
  Diagnostics unheard;
  std::vector<RegisterCell> cells;
  for (const auto& [identifier, text] : values) {
    require_plain_text(text);
    RegisterCell cell{&metadata_element(identifier), std::string(trim(text))};
    // Nothing else tells the order of day and month here.
    if (is_date(*cell.element) &&
        !std::ranges::all_of(values_of(cell), [](const std::string& date) {
          return parse_date(date).has_value();
        })) {
      throw UsageError("date-format",
                       printable(fmt::format("'{}' is no date; write it as YYYY-MM-DD", text)));
    }
    cell = in_normal_form(std::move(cell), {DateOrder::year_first, false}, {}, unheard);
    if (join(before[identifier], "; ") != cell.text) {
      cells.push_back(std::move(cell));
    }
  }
  if (cells.empty()) {
    return;
  }
  Importer importer(version.model(), unheard, nullptr);
  Node& document = importer.edit(version, {});
  correct_identity(importer, version, cells);
  std::vector<RegisterCell> described = cells;
  std::erase_if(described,
                [](const RegisterCell& cell) { return identifies_version(*cell.element); });
  assign(document, name_of(version), described, {.is_correction = true, .today = day});
  importer.finish();

  const Metadata after(version);
  for (const RegisterCell& cell : cells) {
    const std::string identifier(cell.element->identifier);
    const Change change{.identifier = identifier,
                        .from = join(before[identifier], "; "),
                        .to = join(after[identifier], "; ")};
    // A status that is cleared brings back the one before it, and a document keeps its other ids.
    const bool has_worked =
        cell.text.empty() ? change.from != change.to
                          : states(after[identifier], cell, !identifies_version(*cell.element));
    if (!has_worked) {
      refuse_change(
          fmt::format("{} of {} cannot be made '{}': with what else is recorded, it would "
                      "be '{}'",
                      identifier, label_of(version), cell.text, change.to));
    }
    if (change.from != change.to) {
      log_act(version, act, change_entry(change, "corrected"));
    }
  }
}

} // namespace expressdb::documents
