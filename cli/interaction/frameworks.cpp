#include "cli/interaction/listing.hpp"

namespace expressdb::cli {
namespace {

class InteractionFrameworks final : public ConversationListing {
  Rows answer(const interaction::Conversations& conversations) override {
    Rows rows({"version", "namespace", "transactions", "open", "model", "added"});
    for (const interaction::FrameworkVersion& version : conversations.frameworks()) {
      rows.add({static_cast<std::int64_t>(version.number), version.message_namespace,
                static_cast<std::int64_t>(version.transactions),
                static_cast<std::int64_t>(version.open_transactions), version.messages.name(),
                version.added});
    }
    return rows;
  }
};

const Registration<InteractionFrameworks>
    interaction_frameworks({.name = "interaction frameworks",
                            .summary = "Lists the versions of a project's framework",
                            .example = "expressdb interaction frameworks office.xdb"});

} // namespace
} // namespace expressdb::cli
