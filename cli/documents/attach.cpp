#include "cli/documents/change_command.hpp"
#include "cli/documents/file_rows.hpp"

#include <algorithm>

namespace expressdb::cli {
namespace {

class DocumentsAttachCommand final : public ChangeCommand {
  void declare_own(Arguments& arguments) override {
    declare_database(arguments);
    arguments.required("PATH", path_, "A folder, or with --document one file");
    arguments.optional("--document", name_, document_id_help);
    arguments.optional("--at", version_, "Its version or revision, in place of the newest");
    arguments.flag("--replace", replaces_,
                   "Stores a file that has changed in place of the old one");
    output_.declare(arguments);
  }

  void change(MutableModel model, const documents::Act& act, Console& console) override {
    if (const auto status = status_at(path_); status && status->is_regular == name_.empty()) {
      throw UsageError("usage", "give a folder, or one file and its --document", {path_});
    }
    const auto changed = replaces_ ? documents::Changed::replace : documents::Changed::keep;
    const std::vector<documents::FileReport> reports =
        name_.empty()
            ? documents::attach_folder(model, path_, changed, act)
            : std::vector{documents::attach_file(
                  documents::find_version(documents::find_document(model, name_), version_), path_,
                  changed, act)};
    rows_ = file_rows(reports, output_.format());
    if (std::ranges::count(reports, documents::FileState::changed, &documents::FileReport::state) >
        0) {
      console.note(
          "a file that has changed is not stored; add a version for it, or give --replace");
    }
  }

  void report(Console& console) override { output_.print(console, *rows_); }

  std::string path_;
  std::string name_;
  std::string version_;
  bool replaces_ = false;
  RowOutput output_;
  std::optional<Rows> rows_;
};

const Registration<DocumentsAttachCommand>
    documents_attach_command({.name = "documents attach",
                              .summary = "Store the files of a folder with their versions",
                              .example = "expressdb documents attach archive.xdb drawings"});

} // namespace
} // namespace expressdb::cli
