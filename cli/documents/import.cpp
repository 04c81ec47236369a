#include "cli/documents/archive_command.hpp"
#include "core/text/text.hpp"

#include <expressdb/iec82045/exchange.hpp>

#include <fmt/core.h>

namespace expressdb::cli {
namespace {

class DocumentsImportCommand final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("FILE", paths_, "Annex B XML files, and last the database");
    arguments.optional("--model", model_, "The model to add to, if the database has several");
    arguments.optional("--encoding", options_.encoding, "In place of the one a file declares");
    arguments.flag("--strict", options_.strict, "Refuses a file that breaks the DTD");
  }

  Exit run(Console& console) override {
    if (paths_.size() < 2) {
      throw UsageError("usage", "name the XML files and then the database");
    }
    std::vector<Input> inputs(paths_.begin(), paths_.end() - 1);
    Diagnostics warnings;
    options_.diagnostics = &warnings;
    documents::ImportSummary summary;
    change_database(paths_.back(), OpenMode::create_if_missing, console, [&](Transaction& change) {
      std::string name = archive_model_name(change, model_);
      name = name.empty() ? "documents" : name;
      const MutableModel model = change.has_model(name)
                                     ? change.model(name)
                                     : change.create_model(name, iec82045::schema());
      summary = documents::import_xml(model, std::move(inputs), options_);
    });
    console.report(warnings);
    console.print_line(fmt::format(
        "Read {}; added {} and {}", counted(summary.documents_read, "document"),
        counted(summary.documents_added, "document"), counted(summary.versions_added, "version")));
    return Exit::done;
  }

private:
  std::vector<std::string> paths_;
  std::string model_;
  documents::ImportOptions options_;
};

const Registration<DocumentsImportCommand> documents_import_command(
    {.name = "documents import",
     .summary = "Add documents from Annex B XML",
     .example = "expressdb documents import diagram.xml manual.xml archive.xdb"});

} // namespace
} // namespace expressdb::cli
