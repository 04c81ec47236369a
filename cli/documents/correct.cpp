#include "cli/documents/change_command.hpp"

namespace expressdb::cli {
namespace {

class DocumentsCorrectCommand final : public VersionCommand {
  void declare_change(Arguments& arguments) override {
    arguments.required("VALUE", values_,
                       "IDENTIFIER=VALUE, after Table 4; with no value it is cleared");
  }

  std::string change_version(Version version, const documents::Act& act) override {
    const std::uint64_t entries = version.model().count("logbook_entry");
    documents::correct(version, assignments_in(values_, Sign::first), act);
    return version.model().count("logbook_entry") == entries ? "nothing to correct" : "corrected";
  }

  std::vector<std::string> values_;
};

const Registration<DocumentsCorrectCommand> documents_correct_command(
    {.name = "documents correct",
     .summary = "Put right what was recorded wrongly",
     .example = "expressdb documents correct archive.xdb PS4-E-101 --at B ReleaseDate=2024-02-13"});

} // namespace
} // namespace expressdb::cli
