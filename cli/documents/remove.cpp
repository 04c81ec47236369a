#include "cli/documents/change_command.hpp"

#include <expressdb/iec82045/files.hpp>

namespace expressdb::cli {
namespace {

class DocumentsRemoveCommand final : public ChangeCommand {
  void declare_own(Arguments& arguments) override {
    declare_database(arguments);
    arguments.required("ID", name_, document_id_help);
    arguments.optional("--at", version_, "Only this version or revision");
    arguments.optional("--file", file_,
                       "Only this file, of the newest version unless --at is given");
    arguments.flag("--all", takes_all_, "A document of several versions, with all of them");
    arguments.optional("--reason", reason_, "For the logbook");
  }

  void change(MutableModel model, const documents::Act& act, Console& /*console*/) override {
    const auto document = documents::find_document(model, name_);
    const auto version = documents::find_version(document, version_);
    if (!file_.empty()) {
      documents::remove_file(version, file_, reason_, act);
      said = version_label(version) + ": removed " + file_;
    } else if (!version_.empty()) {
      said = version_label(version) + ": removed";
      documents::remove_version(version, reason_, act);
    } else if (takes_all_ || document.has_versions().size() == 1) {
      said = documents::name_of(iec82045::Document(document)) + ": removed";
      documents::remove_document(document, reason_, act);
    } else {
      throw UsageError("usage",
                       "the document has several versions; name one with --at, or give --all");
    }
  }

  std::string name_;
  std::string version_;
  std::string file_;
  std::string reason_;
  bool takes_all_ = false;
};

const Registration<DocumentsRemoveCommand> documents_remove_command(
    {.name = "documents remove",
     .summary = "Erase a document, a version or a file that should never have been there",
     .example =
         "expressdb documents remove archive.xdb PS4-E-101 --at 3 --reason 'Entered twice'"});

} // namespace
} // namespace expressdb::cli
