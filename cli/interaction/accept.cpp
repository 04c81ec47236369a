#include "cli/common/source.hpp"
#include "core/text/text.hpp"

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
    arguments.optional(
        "--files", folders_,
        "A folder with the files of appendices; by default the message's and the present one");
  }

  Exit run(Console& console) override {
    std::vector<std::string> receipts;
    Exit exit = Exit::done;
    change_database(database_, OpenMode::existing, console, [&](Transaction& transaction) {
      interaction::MutableConversations conversations(transaction);
      for (const std::string& path : messages_) {
        Diagnostics diagnostics;
        try {
          const interaction::Receipt receipt =
              conversations.accept(path, {sender_, encoding_, &diagnostics, folders_for(path)});
          receipts.push_back(path + ": " + receipt_text(receipt));
          for (const std::string& file : receipt.files) {
            receipts.push_back("  stored " + printable(file));
          }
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
  [[nodiscard]] std::vector<std::filesystem::path> folders_for(const std::string& message) const {
    if (folders_.empty()) {
      return {std::filesystem::path(message).parent_path(), "."};
    }
    return {folders_.begin(), folders_.end()};
  }

  std::string database_;
  std::vector<std::string> messages_;
  std::vector<std::string> folders_;
  std::string sender_;
  std::string encoding_;
};

const Registration<InteractionAccept> interaction_accept(
    {.name = "interaction accept",
     .summary = "Stores each message that the framework allows, and refuses the others",
     .example = "expressdb interaction accept office.xdb request.xml answer.xml"});

} // namespace
} // namespace expressdb::cli
