#include "cli/common/source.hpp"

#include <expressdb/iso29481_2/conversations.hpp>

#include <fmt/core.h>

namespace expressdb::cli {
namespace {

std::string receipt_text(const interaction::Receipt& receipt) {
  const interaction::SentMessage& message = receipt.message;
  switch (receipt.outcome) {
  case interaction::Acceptance::already_stored: return "already stored";
  case interaction::Acceptance::people_updated: return "people and roles updated";
  case interaction::Acceptance::stored: break;
  }
  return fmt::format("accepted {} ({}) in {}, from {} to {}", message.id, message.message_type,
                     message.transaction, message.sender, message.receiver);
}

class InteractionAccept final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("DB", database_, "A database of conversations");
    arguments.required("MESSAGE", messages_, "Messages in the order they were sent");
    arguments.optional("--sender", sender_, "The PersonInRole who sent them, if that is known");
    arguments.optional("--encoding", encoding_, "Of files that do not declare it, such as CP1252");
  }

  Exit run(Console& console) override {
    std::vector<std::string> receipts;
    Exit exit = Exit::done;
    change_database(database_, OpenMode::existing, console, [&](Transaction& transaction) {
      interaction::MutableConversations conversations(transaction);
      for (const std::string& path : messages_) {
        Diagnostics diagnostics;
        try {
          receipts.push_back(
              path + ": " +
              receipt_text(conversations.accept(path, {sender_, encoding_, &diagnostics})));
        } catch (const InputError& refusal) {
          for (const Diagnostic& reason : refusal.diagnostics()) {
            diagnostics.add(reason);
          }
          receipts.push_back(path + ": refused");
          exit = Exit::wrong_input;
        }
        console.report(diagnostics);
      }
    });
    // Only now is it true that they are stored.
    for (const std::string& receipt : receipts) {
      console.print_line(receipt);
    }
    return exit;
  }

private:
  std::string database_;
  std::vector<std::string> messages_;
  std::string sender_;
  std::string encoding_;
};

const Registration<InteractionAccept> interaction_accept(
    {.name = "interaction accept",
     .summary = "Stores each message that the framework allows, and refuses the others",
     .example = "expressdb interaction accept office.xdb request.xml answer.xml"});

} // namespace
} // namespace expressdb::cli
