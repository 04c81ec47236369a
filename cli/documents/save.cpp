#include "cli/documents/archive_command.hpp"
#include "cli/documents/file_rows.hpp"

namespace expressdb::cli {
namespace {

class DocumentsSaveCommand final : public ArchiveCommand {
  void declare_own(Arguments& arguments) override {
    arguments.optional("ID", name_,
                       std::string(document_id_help) + "; all versions of all if left out");
    arguments.optional("--at", version_, "This version or revision, in place of the newest");
    arguments.required("-o,--output", folder_, "The folder to write them into");
    arguments.flag("--replace", replaces_, "Takes the place of other files that have their names");
  }

  Exit run_on(Model model, Console& console) override {
    const auto all = model.all<iec82045::DocumentVersion>();
    const auto reports = documents::save_files(
        name_.empty() ? std::vector<iec82045::DocumentVersion>(all.begin(), all.end())
                      : std::vector{documents::find_version(documents::find_document(model, name_),
                                                            version_)},
        folder_, replaces_ ? documents::Changed::replace : documents::Changed::keep);
    RowOutput().print(console, file_rows(reports, report::Format::table));
    return Exit::done;
  }

  std::string name_;
  std::string version_;
  std::string folder_;
  bool replaces_ = false;
};

const Registration<DocumentsSaveCommand> documents_save_command(
    {.name = "documents save",
     .summary = "Write stored files into a folder",
     .example = "expressdb documents save archive.xdb PS4-E-101 -o drawings"});

} // namespace
} // namespace expressdb::cli
