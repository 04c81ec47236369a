#include "cli/documents/archive_command.hpp"

#include "core/text/text.hpp"

#include <expressdb/iec82045/exchange.hpp>

#include <fmt/core.h>

namespace expressdb::cli {
namespace {

const Registration<> documents_group({.name = "documents",
                                      .summary = "Manage document metadata after IEC 82045-2"});

} // namespace

void ArchiveCommand::declare(Arguments& arguments) {
  arguments.required("SOURCE", path_, "A database, a data file or Annex B XML");
  declare_own(arguments);
  arguments.optional("--model", options_.model, "The model's name in the database");
  arguments.optional("--encoding", options_.encoding, "Of a file that is not Unicode");
  arguments.flag("--strict", options_.strict, "Makes the reader's warnings errors");
}

Exit ArchiveCommand::run(Console& console) {
  if (Database::recognises(path_)) {
    const Snapshot snapshot = Database::open(path_, OpenMode::read_only).read();
    return run_on(snapshot.model(archive_model_name(snapshot, options_.model)), console);
  }
  return run_on(Source(path_, options_, console).model(), console);
}

std::string archive_model_name(const Snapshot& snapshot, const std::string& chosen) {
  std::vector<std::string> names = snapshot.model_names();
  std::erase_if(names, [&](const std::string& name) {
    return !equal_ignoring_case(snapshot.model(name).schema_name(), iec82045::schema()->name);
  });
  if (chosen.empty() && names.size() > 1) {
    throw UsageError("ambiguous-model",
                     fmt::format("several models hold documents; choose one with --model: {}",
                                 printable(join(names, ", "))));
  }
  return !chosen.empty() || names.empty() ? chosen : names.front();
}

std::vector<iec82045::Document> documents_named(Model model, const std::string& name) {
  if (!name.empty()) {
    return {documents::find_document(model, name)};
  }
  const auto all = model.all<iec82045::Document>();
  return {all.begin(), all.end()};
}

documents::Date date_argument(const std::string& text) {
  const auto date = text.empty() ? documents::today() : documents::parse_date(text);
  if (!date) {
    throw UsageError("date-format",
                     fmt::format("'{}' is no date; write it as YYYY-MM-DD", printable(text)));
  }
  return *date;
}

} // namespace expressdb::cli
