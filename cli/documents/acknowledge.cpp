#include "cli/documents/change_command.hpp"
#include "core/text/text.hpp"

#include <expressdb/iec82045/transmittal.hpp>

#include <fmt/core.h>

namespace expressdb::cli {
namespace {

class DocumentsAcknowledgeCommand final : public ChangeCommand {
  void declare_own(Arguments& arguments) override {
    declare_database(arguments);
    arguments.optional("ID", name_, document_id_help);
    arguments.optional("--at", version_,
                       "This version or revision, in place of the newest that is owed");
    arguments.optional("--transmittal", number_, "In place of ID, all that came with this number");
    arguments.optional("-o,--output", receipt_, "The receipt for the transmittal, to send back");
  }

  void change(MutableModel model, const documents::Act& act, Console& /*console*/) override {
    if (name_.empty() == number_.empty() || (number_.empty() && !receipt_.empty())) {
      throw UsageError("usage", "name either a document or, also for a receipt, a --transmittal");
    }
    if (!number_.empty()) {
      const auto versions = documents::acknowledge_transmittal(model, number_, act, receipt_);
      said = fmt::format("{}: acknowledged {}", number_, counted(versions.size(), "version"));
      return;
    }
    const auto document = documents::find_document(model, name_);
    const auto owed = version_.empty() ? documents::owed_version(document, act.by) : std::nullopt;
    const auto version = owed ? Mutable<iec82045::DocumentVersion>(model.link(), owed->id())
                              : documents::find_version(document, version_);
    documents::acknowledge(version, act);
    said = version_label(version) + ": acknowledged";
  }

  void report(Console& console) override {
    receipt_ == "-" ? console.note(said) : ChangeCommand::report(console);
  }

  std::string name_;
  std::string version_;
  std::string number_;
  std::string receipt_;
};

const Registration<DocumentsAcknowledgeCommand> documents_acknowledge_command(
    {.name = "documents acknowledge",
     .summary = "Record that a recipient has a version or a transmittal",
     .example = "expressdb documents acknowledge site.xdb --transmittal T-0001 --by 'Site office' "
                "-o receipt.xml"});

} // namespace
} // namespace expressdb::cli
