#include "cli/documents/change_command.hpp"
#include "core/text/text.hpp"

namespace expressdb::cli {
namespace {

class DocumentsDistributeCommand final : public VersionCommand {
  void declare_change(Arguments& arguments) override { options_.declare(arguments); }
  [[nodiscard]] bool prefers_released() const override { return true; }

  std::string change_version(Version version, const documents::Act& act) override {
    const auto distribution =
        documents::record_distribution(version, options_.resolved(version.model()), act);
    return "distributed to " + counted(distribution.distributed_to().size(), "recipient");
  }

  DispatchOptions options_;
};

const Registration<DocumentsDistributeCommand> documents_distribute_command(
    {.name = "documents distribute",
     .summary = "Record that a version went out by other means than a transmittal",
     .example = "expressdb documents distribute archive.xdb PS4-E-101 --to 'Site office'"});

} // namespace
} // namespace expressdb::cli
