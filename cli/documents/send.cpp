#include "cli/documents/change_command.hpp"
#include "core/text/text.hpp"

#include <expressdb/iec82045/transmittal.hpp>

#include <fmt/core.h>

namespace expressdb::cli {
namespace {

class DocumentsSendCommand final : public ChangeCommand {
  void declare_own(Arguments& arguments) override {
    declare_database(arguments);
    arguments.required("ID", names_, "A document's released version, or another as ID@VERSION");
    arguments.required("-o,--output", package_,
                       "The package: a .zip file, or .xml with the files within");
    options_.declare(arguments);
    arguments.optional("--number", options_.dispatch.id,
                       "In place of the next of T-0001, T-0002, ...");
  }

  void change(MutableModel model, const documents::Act& act, Console& /*console*/) override {
    const documents::Transmittal transmittal{documents::versions_to_send(model, names_),
                                             options_.resolved(model)};
    const std::string number = documents::send(transmittal, package_, act, &warnings);
    said = fmt::format("{}: {} in {}", number, counted(transmittal.versions.size(), "version"),
                       package_);
  }

  std::vector<std::string> names_;
  std::string package_;
  DispatchOptions options_;
};

const Registration<DocumentsSendCommand> documents_send_command(
    {.name = "documents send",
     .summary = "Write a transmittal of versions with their files, and record it",
     .example =
         "expressdb documents send archive.xdb PS4-E-101 PS4-P-010 --to 'Site office' -o T1.zip"});

} // namespace
} // namespace expressdb::cli
