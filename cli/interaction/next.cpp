#include "cli/interaction/listing.hpp"

namespace expressdb::cli {
namespace {

class InteractionNext final : public ConversationListing {
public:
  void declare(Arguments& arguments) override {
    ConversationListing::declare(arguments);
    arguments.optional("TRANSACTION", transaction_,
                       "A running transaction; without it, what may start one");
  }

private:
  Rows answer(const interaction::Conversations& conversations) override {
    Rows rows({"step", "message_type", "senders", "receivers", "transaction_type", "transaction",
               "follows"});
    rows.layout.no_rows = "nothing can be sent";
    for (const interaction::NextMessage& next : conversations.next(transaction_)) {
      rows.add({next.step, next.message_type, report::list_of(next.senders, ","),
                report::list_of(next.receivers, ","), next.transaction_type, next.transaction,
                next.follows});
    }
    return rows;
  }

  std::string transaction_;
};

const Registration<InteractionNext>
    interaction_next({.name = "interaction next",
                      .summary = "Says who may send what",
                      .example = "expressdb interaction next office.xdb design"});

} // namespace
} // namespace expressdb::cli
