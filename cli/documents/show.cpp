#include "cli/common/json.hpp"
#include "cli/common/table.hpp"
#include "cli/documents/archive_command.hpp"

#include <expressdb/iec82045/metadata.hpp>

namespace expressdb::cli {
namespace {

class DocumentsShowCommand final : public ArchiveCommand {
  void declare_own(Arguments& arguments) override {
    arguments.required("ID", name_, document_id_help);
    arguments.optional("--at", version_, "This version or revision, in place of the newest");
    arguments.flag("--json", json_, "Print an object of arrays");
  }

  Exit run_on(Model model, Console& console) override {
    const iec82045::Document document = documents::find_document(model, name_);
    const documents::Metadata metadata(documents::find_version(document, version_));
    std::vector<std::pair<std::string, Json>> members;
    TablePrinter table(console);
    for (const documents::MetadataElement& element : documents::metadata_elements()) {
      std::string label(element.identifier);
      const std::vector<std::string> values = metadata[label];
      if (json_ && !values.empty()) {
        members.emplace_back(label, Json::array({values.begin(), values.end()}));
        continue;
      }
      for (const std::string& value : values) {
        table.add({std::exchange(label, ""), value});
      }
    }
    table.finish();
    console.print(json_ ? Json::object(members).text() + '\n' : "");
    return Exit::done;
  }

  std::string name_;
  std::string version_;
  bool json_ = false;
};

const Registration<DocumentsShowCommand>
    documents_show_command({.name = "documents show",
                            .summary = "Print a document's metadata by the identifiers of Table 4",
                            .example = "expressdb documents show archive.xdb PS4-E-101 --at B"});

} // namespace
} // namespace expressdb::cli
