#include "cli/documents/change_command.hpp"

namespace expressdb::cli {
namespace {

class DocumentsReviseCommand final : public VersionCommand {
  void declare_change(Arguments& arguments) override {
    arguments.required("REVISION", index_, "Its index, such as B");
    arguments.optional("--text", text_, "What has changed");
  }

  std::string change_version(Version version, const documents::Act& act) override {
    documents::add_revision(version, index_, text_, act);
    return "revision " + index_;
  }

  std::string index_;
  std::string text_;
};

const Registration<DocumentsReviseCommand> documents_revise_command(
    {.name = "documents revise",
     .summary = "Make a version the next revision",
     .example = "expressdb documents revise archive.xdb PS4-E-101 C --text 'As built'"});

} // namespace
} // namespace expressdb::cli
