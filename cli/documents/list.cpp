#include "cli/documents/archive_command.hpp"
#include "core/text/text.hpp"

#include <expressdb/iec82045/metadata.hpp>

#include <sstream>

namespace expressdb::cli {
namespace {

class DocumentsListCommand final : public ArchiveQuestion {
  void declare_question(Arguments& arguments) override {
    arguments.optional("--status", filter_.status, "The present life-cycle status");
    arguments.optional("--class", filter_.document_class, "A class's code or name");
    arguments.optional("--party", filter_.party, "A person's or organization's name or id");
    arguments.optional("--project", filter_.project, "A project's id or name");
    arguments.optional("--language", filter_.language, "A language code");
    arguments.optional("--keyword", filter_.keyword, "One of the keywords");
    arguments.optional("--select", columns_, "Identifiers of Table 4, separated by commas");
  }

  Rows answer(Model model) override {
    Rows found(std::vector<std::string>{});
    std::istringstream columns(columns_);
    for (std::string column; std::getline(columns, column, ',');) {
      found.layout.columns.emplace_back(documents::metadata_element(trim(column)).identifier);
    }
    documents::for_each_version(model, filter_, [&](const documents::Metadata& metadata) {
      report::Row& row = found.rows.emplace_back();
      for (const std::string& identifier : found.layout.columns) {
        row.emplace_back(report::list_of(metadata[identifier], "; "));
      }
    });
    return found;
  }

  documents::Filter filter_;
  std::string columns_ =
      "DocumentId,DocumentPartId,DocumentVersionId,DocumentRevisionId,Status,Title";
};

const Registration<DocumentsListCommand> documents_list_command(
    {.name = "documents list",
     .summary = "List the versions of documents",
     .example = "expressdb documents list archive.xdb --status Released --keyword pump"});

} // namespace
} // namespace expressdb::cli
