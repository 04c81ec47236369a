#include "core/text/text.hpp"
#include "report/html.hpp"
#include "standards/iec82045/parties.hpp"
#include "standards/iec82045/transmittal/package.hpp"

#include <fmt/core.h>

namespace expressdb::documents {
namespace {

constexpr std::string_view cover_style = R"css(
@page { size: A4; margin: 15mm; }
td, th { overflow-wrap: break-word; }
td small { display: block; font: 9px monospace; overflow-wrap: anywhere; }
tr, .receipt { break-inside: avoid; }
.receipt p { margin-top: 2.5rem; border-top: 1px solid; max-width: 24rem; }
@media print { body { font-size: 11px; } main { padding: 0; } .wide { overflow: visible; } }
)css";

/// The present status, with all that limits it.
std::string status_on_cover(DocumentVersion version) {
  const std::vector<Stage> stages = stages_of(version);
  if (stages.empty()) {
    return {};
  }
  const RASADStatus status = stages.back().status;
  const Effectivity effectivity = status.effective();
  const Period period = period_of(effectivity);
  std::vector<std::string> scope = effectivity.country();
  std::ranges::copy(effectivity.domain(), std::back_inserter(scope));
  std::ranges::transform(effectivity.organization(), std::back_inserter(scope), full_name_of);
  std::vector<std::string> parts{value_of(status), status.purpose(),
                                 period.start.empty() ? "" : "from " + period.start,
                                 period.end.empty() ? "" : "expires " + period.end,
                                 scope.empty() ? "" : "only for " + join(scope, ", ")};
  std::erase(parts, "");
  return join(parts, ", ");
}

} // namespace

std::string cover_page(const Transmittal& transmittal, const std::string& number,
                       const std::vector<std::vector<FileReport>>& files, const Act& act) {
  std::vector<std::vector<std::string>> rows;
  for (const DocumentVersion version : transmittal.versions) {
    std::string files_html;
    for (const FileReport& file : files[rows.size()]) {
      files_html += html::wrap(
          "div", escape_markup(file.name) +
                     html::text_in("small",
                                   file.size ? fmt::format("{}, SHA-256 {}",
                                                           counted(*file.size, "byte"), file.sha256)
                                             : "not enclosed"));
    }
    const auto revision = version.revision();
    rows.push_back({escape_markup(name_of(version.version_of())), escape_markup(name_of(version)),
                    escape_markup(revision ? revision->revision_index() : ""),
                    escape_markup(title_of(version)), escape_markup(status_on_cover(version)),
                    files_html});
  }
  std::vector<std::string> recipients;
  for (const Delivery& delivery : deliveries_of(transmittal.versions.front())) {
    if (number_of(delivery.distribution) == number) {
      recipients.push_back(full_name_of(*delivery.recipient.is_party()));
    }
  }
  const std::string title = std::string(transmittal_request) + number;
  const auto fact = [](std::string_view label, const std::string& text) {
    return html::fact(label, escape_markup(text));
  };
  const std::string main =
      html::text_in("h1", title) +
      html::wrap("dl", fact("From", full_name_of(act.by)) + fact("To", join(recipients, ", ")) +
                           fact("Date", to_string(act.on)) +
                           fact("Purpose", transmittal.dispatch.purpose) +
                           fact("Action required", transmittal.dispatch.required_action)) +
      html::table({"Document", "Version", "Revision", "Title", "Status", "Files"}, rows) +
      html::wrap("section",
                 html::text_in("h2", "Acknowledgement of receipt") + html::text_in("p", "Name") +
                     html::text_in("p", "Date and signature"),
                 "receipt");
  const std::string style =
      html::wrap("style", std::string(html::style_sheet()).append(cover_style));
  return html::page({.title_text = title, .links_html = style, .main_html = main});
}

} // namespace expressdb::documents
