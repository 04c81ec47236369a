#include "cli/common/command.hpp"
#include "core/system/atomic_file.hpp"

#include <expressdb/iso29481_2/conversations.hpp>

namespace expressdb::cli {
namespace {

std::vector<std::pair<std::string, std::string>>
split_assignments(const std::vector<std::string>& assignments) {
  std::vector<std::pair<std::string, std::string>> pairs;
  for (const std::string& assignment : assignments) {
    const std::size_t equals = assignment.find('=');
    if (equals == std::string::npos) {
      throw UsageError("cannot-draft", "'" + assignment + "' is not of the form NAME=VALUE");
    }
    pairs.emplace_back(assignment.substr(0, equals), assignment.substr(equals + 1));
  }
  return pairs;
}

class InteractionDraft final : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.required("DB", database_, "A database of conversations");
    arguments.required("TRANSACTION", request_.transaction,
                       "A running transaction, or the type of one to start");
    arguments.optional("STEP", request_.step, "A step or message type, if several are possible");
    arguments.optional("-o,--output", output_, "The file to write; by default standard output");
    arguments.optional("--set", values_,
                       "FIELD=VALUE, BLOCK/TABLE[2]/FIELD=VALUE or FILE/FIELD=VALUE");
    arguments.optional("--attach", appendices_, "APPENDIXTYPE=FILE");
    arguments.optional("--follows", request_.follows, "The message to take values from");
    arguments.optional("--initiator", request_.initiator,
                       "The PersonInRole who opens a transaction");
    arguments.optional("--executor", request_.executor, "The PersonInRole it is opened with");
    arguments.optional("--id", request_.message_id, "The id of the message");
    arguments.optional("--transaction-id", request_.transaction_id, "The id of a new transaction");
    arguments.flag("--unchecked", request_.unchecked, "Writes it even if it would be refused");
  }

  Exit run(Console& console) override {
    Diagnostics warnings;
    request_.diagnostics = &warnings;
    request_.values = split_assignments(values_);
    request_.appendices = split_assignments(appendices_);
    const Snapshot snapshot = Database::open(database_, OpenMode::read_only).read();
    write_file(output_, interaction::Conversations(snapshot).draft(request_));
    console.report(warnings);
    return Exit::done;
  }

private:
  std::string database_;
  interaction::DraftRequest request_;
  std::vector<std::string> values_;
  std::vector<std::string> appendices_;
  std::string output_ = "-";
};

const Registration<InteractionDraft> interaction_draft(
    {.name = "interaction draft",
     .summary = "Writes a message that may be sent next, with the copied values filled in",
     .example =
         "expressdb interaction draft office.xdb model Approval --set Remarks=Fine -o ok.xml"});

} // namespace
} // namespace expressdb::cli
