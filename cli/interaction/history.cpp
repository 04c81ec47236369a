#include "cli/interaction/listing.hpp"

namespace expressdb::cli {
namespace {

class InteractionHistory final : public ConversationListing {
public:
  void declare(Arguments& arguments) override {
    ConversationListing::declare(arguments);
    arguments.optional("TRANSACTION", transaction_, "Only this one and its subtransactions");
  }

private:
  Rows answer(const interaction::Conversations& conversations) override {
    Rows rows({"message", "date", "transaction", "message_type", "sender", "receiver", "phase",
               "step", "follows"});
    rows.layout.no_rows = "no messages";
    for (const interaction::SentMessage& message : conversations.history(transaction_)) {
      rows.add({message.id, message.date, message.transaction, message.message_type, message.sender,
                message.receiver, message.phase, message.step, message.follows});
    }
    return rows;
  }

  std::string transaction_;
};

const Registration<InteractionHistory>
    interaction_history({.name = "interaction history",
                         .summary = "Lists the messages in the order they were accepted",
                         .example = "expressdb interaction history office.xdb design"});

} // namespace
} // namespace expressdb::cli
