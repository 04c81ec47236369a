#include "cli/documents/change_command.hpp"
#include "core/text/text.hpp"

#include <expressdb/iec82045/transmittal.hpp>

#include <fmt/core.h>

namespace expressdb::cli {
namespace {

class DocumentsReceiveCommand final : public ChangeCommand {
  void declare_own(Arguments& arguments) override {
    arguments.required("PACKAGE", package_, "A transmittal, or the receipt for one");
    declare_database(arguments);
    arguments.optional("--encoding", options_.encoding,
                       "In place of the one that the XML declares");
    arguments.flag("--strict", options_.strict, "Refuses what would get a warning");
  }

  [[nodiscard]] bool may_create() const override { return true; }

  void change(MutableModel model, const documents::Act& act, Console& /*console*/) override {
    options_.diagnostics = &warnings;
    const documents::Arrival arrival = documents::receive(model, package_, act, options_);
    said = fmt::format("{}: {}", arrival.number.empty() ? package_ : arrival.number,
                       arrival.is_receipt
                           ? "acknowledged " + counted(arrival.versions_acknowledged, "version")
                           : fmt::format("received {} and {}; {}",
                                         counted(arrival.imported.documents_read, "document"),
                                         counted(arrival.files, "file"),
                                         import_counts(arrival.imported)));
  }

  std::string package_;
  documents::ImportOptions options_;
};

const Registration<DocumentsReceiveCommand> documents_receive_command(
    {.name = "documents receive",
     .summary = "Take in a transmittal with its files, or the receipt for one",
     .example = "expressdb documents receive T1.zip site.xdb --by 'Site office'"});

} // namespace
} // namespace expressdb::cli
