#include "cli/interaction/listing.hpp"

namespace expressdb::cli {
namespace {

class InteractionStatus final : public ConversationListing {
public:
  void declare(Arguments& arguments) override {
    ConversationListing::declare(arguments);
    arguments.flag("--open", only_open_, "Leaves out the closed transactions");
  }

private:
  Rows answer(const interaction::Conversations& conversations) override {
    Rows rows({"transaction", "type", "state", "phase", "turn", "initiator", "executor", "parent",
               "framework"});
    rows.layout.no_rows = only_open_ ? "no open transactions" : "no transactions";
    for (const interaction::TransactionStatus& status : conversations.status()) {
      if (status.open || !only_open_) {
        rows.add({status.id, status.type, status.open ? "open" : "closed", status.phase,
                  status.turn, status.initiator, status.executor, status.parent,
                  static_cast<std::int64_t>(status.framework)});
      }
    }
    return rows;
  }

  bool only_open_ = false;
};

const Registration<InteractionStatus>
    interaction_status({.name = "interaction status",
                        .summary = "Lists the transactions, their phases and whose turn it is",
                        .example = "expressdb interaction status office.xdb --open"});

} // namespace
} // namespace expressdb::cli
