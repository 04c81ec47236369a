#include "exchange/merge_report.hpp"

#include "core/text/text.hpp"

#include <fmt/core.h>

namespace expressdb {

Diagnostics diagnostics_of(const MergeReport& report, const std::string& source) {
  Diagnostics said;
  if (report.superseded != 0) {
    said.add({Severity::warning,
              "superseded-relationship",
              fmt::format("{} gave way: an instance that is in both models can have only "
                          "one container, type, material or property set of a name",
                          counted(report.superseded, "relationship")),
              {source}});
  }
  if (report.renamed != 0) {
    said.add({Severity::note,
              "new-key",
              fmt::format("{} got another key, so that both of each pair could stay",
                          counted(report.renamed, "instance")),
              {source}});
  }
  return said;
}

} // namespace expressdb
