#include "cli/documents/archive_command.hpp"
#include "report/json.hpp"

#include <expressdb/iec82045/metadata.hpp>

namespace expressdb::cli {
namespace {

class DocumentsShowCommand final : public ArchiveCommand {
  void declare_own(Arguments& arguments) override {
    arguments.required("ID", name_, document_id_help);
    arguments.optional("--at", version_, "This version or revision, in place of the newest");
    output_.declare(arguments);
  }

  Exit run_on(Model model, Console& console) override {
    const iec82045::Document document = documents::find_document(model, name_);
    const documents::Metadata metadata(documents::find_version(document, version_));
    std::vector<std::pair<std::string, Json>> members;
    Rows found({"identifier", "value"});
    found.layout.shows_headings = false;
    for (const documents::MetadataElement& element : documents::metadata_elements()) {
      std::string label(element.identifier);
      const std::vector<std::string> values = metadata[label];
      if (!values.empty()) {
        members.emplace_back(label, Json::array({values.begin(), values.end()}));
      }
      for (const std::string& value : values) {
        found.add(
            {output_.format() == report::Format::table ? std::exchange(label, "") : label, value});
      }
    }
    if (output_.format() == report::Format::json) {
      output_.print_text(console, Json::object(members).text() + '\n');
    } else {
      output_.print(console, found);
    }
    return Exit::done;
  }

  std::string name_;
  std::string version_;
  RowOutput output_;
};

const Registration<DocumentsShowCommand>
    documents_show_command({.name = "documents show",
                            .summary = "Print a document's metadata by the identifiers of Table 4",
                            .example = "expressdb documents show archive.xdb PS4-E-101 --at B"});

} // namespace
} // namespace expressdb::cli
