#include "cli/documents/change_command.hpp"

#include <fmt/core.h>

namespace expressdb::cli {
namespace {

class DocumentsStatusCommand : public VersionCommand {
public:
  explicit DocumentsStatusCommand(std::string value = {}) : change_{std::move(value)} {}

private:
  void declare_change(Arguments& arguments) override {
    if (change_.value.empty()) {
      arguments.required("STATUS", change_.value, "InPreparation, InReview, Approved, or your own");
    }
    arguments.optional("--purpose,--reason", change_.purpose, "What for, or why");
    arguments.optional("--effective", effective_, "The day from which it holds, as YYYY-MM-DD");
    arguments.optional("--expires", expires_, "The day on which it no longer holds");
    arguments.optional("--country", change_.countries, "Only in this country; may be repeated");
    arguments.optional("--party", parties_,
                       fmt::format("Only for this party, {}; likewise", party_help));
    arguments.optional("--domain", change_.domains, "Only in this field or place; likewise");
  }

  [[nodiscard]] bool prefers_released() const override { return change_.value == "Withdrawn"; }

  std::string change_version(Version version, const documents::Act& act) override {
    const auto date = [](const std::string& text) {
      return text.empty() ? std::nullopt : std::optional(date_argument(text));
    };
    change_.effective = date(effective_);
    change_.expires = date(expires_);
    for (const std::string& name : parties_) {
      change_.parties.push_back(
          documents::party_named(version.model(), name, documents::PartyKind::organization));
    }
    documents::set_status(version, change_, act);
    return fmt::format("{} from {}", change_.value,
                       documents::to_string(change_.effective.value_or(act.on)));
  }

  documents::StatusChange change_;
  std::string effective_;
  std::string expires_;
  std::vector<std::string> parties_;
};

struct DocumentsReleaseCommand final : DocumentsStatusCommand {
  DocumentsReleaseCommand() : DocumentsStatusCommand("Released") {}
};

struct DocumentsWithdrawCommand final : DocumentsStatusCommand {
  DocumentsWithdrawCommand() : DocumentsStatusCommand("Withdrawn") {}
};

const Registration<DocumentsStatusCommand> documents_status_command(
    {.name = "documents status",
     .summary = "Set the life-cycle status of a version",
     .example = "expressdb documents status archive.xdb PS4-E-101 Approved"});

const Registration<DocumentsReleaseCommand> documents_release_command(
    {.name = "documents release",
     .summary = "Release a version",
     .example = "expressdb documents release archive.xdb PS4-E-101 --purpose 'For construction'"});

const Registration<DocumentsWithdrawCommand> documents_withdraw_command(
    {.name = "documents withdraw",
     .summary = "Withdraw a released version",
     .example = "expressdb documents withdraw archive.xdb PS4-E-101 --reason 'Wrong rating'"});

} // namespace
} // namespace expressdb::cli
