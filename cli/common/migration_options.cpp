#include "cli/common/migration_options.hpp"

namespace expressdb::cli {

void MappingOptions::declare(Arguments& arguments) {
  arguments.optional("--mapping", mapping, "A mapping file, in place of the built-in ones for IFC");
  arguments.flag("--no-mapping", has_no_mapping, "Goes by names alone, even for IFC");
  arguments.flag("--accept-loss", accepts_loss, "Drops what the new schema has no place for");
}

MigrationReport
MappingOptions::run(const std::function<MigrationReport(const MigrationOptions&)>& move) const try {
  if (has_no_mapping && !mapping.empty()) {
    throw UsageError("usage", "give either --mapping or --no-mapping");
  }
  return move({mapping, !has_no_mapping, accepts_loss ? Losses::accept : Losses::refuse});
} catch (const InputError& error) {
  if (error.code() != "migration-loses-data") {
    throw;
  }
  Diagnostic refusal = error.diagnostics().front();
  refusal.notes.push_back({"--accept-loss moves the rest"});
  throw InputError(std::move(refusal));
}

std::vector<std::string> lines_of(const MigrationReport& report) {
  std::vector<std::string> lines;
  lines.reserve(report.losses.size() + report.gaps.size());
  for (const MigrationEffect& loss : report.losses) {
    lines.push_back("lost: " + to_string(loss));
  }
  for (const MigrationEffect& gap : report.gaps) {
    lines.push_back("to fill: " + to_string(gap));
  }
  return lines;
}

} // namespace expressdb::cli
