#include "core/system/process.hpp"
#include "standards/iso29481_2/conversations/reception.hpp"
#include "standards/iso29481_2/conversations/records.hpp"

namespace expressdb::interaction {
namespace {

bool is_within(const Thread* thread, const Thread* ancestor) {
  while (thread != nullptr && thread != ancestor) {
    thread = thread->parent();
  }
  return thread == ancestor;
}

NextMessage describe_next(const Continuation& next, const Participants& people) {
  const Step& step = *next.step;
  const Thread* target = next.target();
  return {.step = step.id,
          .message_type = step.message->id,
          .transaction_type = step.transaction->id,
          .transaction = target != nullptr ? target->id : "",
          .follows = next.follows != nullptr ? next.follows->id : "",
          .senders = next.follows != nullptr ? people.acting_for(next.party())
                                             : people.in_role(step.sender()),
          .receivers = target != nullptr ? std::vector{people.holder_of(target->receiver_of(step))}
                                         : people.in_role(step.receiver())};
}

} // namespace

Conversations::Conversations(const Snapshot& snapshot)
    : project_(std::make_unique<Project>(snapshot)) {}
Conversations::Conversations(Conversations&& other) noexcept = default;
Conversations& Conversations::operator=(Conversations&& other) noexcept = default;
Conversations::~Conversations() = default;

Model Conversations::messages() const {
  return project_->versions.front().messages;
}

std::vector<FrameworkVersion> Conversations::frameworks() const {
  std::vector<FrameworkVersion> all;
  for (const Version& version : project_->versions) {
    all.push_back({version.number, version.target_namespace, version.added, 0, 0,
                   version.definitions, version.messages});
  }
  for (const Thread& thread : project_->ledger.threads()) {
    FrameworkVersion& version = all[thread.version->number - 1];
    ++version.transactions;
    version.open_transactions += thread.last().step->ends ? 0 : 1;
  }
  return all;
}

std::vector<TransactionStatus> Conversations::status() const {
  std::vector<TransactionStatus> all;
  for (const Thread& thread : project_->ledger.threads()) {
    const Step& last = *thread.last().step;
    const std::string party = party_to_go_on(thread);
    TransactionStatus& status = all.emplace_back();
    status = {.id = thread.id,
              .type = thread.type->id,
              .parent = thread.parent() != nullptr ? thread.parent()->id : "",
              .initiator = thread.initiator,
              .executor = thread.executor,
              .last_message = thread.last().id,
              .open = !last.ends,
              .turn = party.empty() ? "" : thread.version->people.holder_of(party),
              .framework = thread.version->number};
    for (const Entry* entry : thread.messages) {
      status.phase = entry->step->phase != nullptr ? entry->step->phase->id : status.phase;
    }
  }
  return all;
}

std::vector<SentMessage> Conversations::history(const std::string& transaction) const {
  const Thread* top = transaction.empty() ? nullptr : &project_->thread_named(transaction);
  std::vector<SentMessage> messages;
  for (const Entry& entry : project_->ledger.entries()) {
    if (is_within(entry.thread, top)) {
      messages.push_back(describe(entry));
    }
  }
  return messages;
}

std::vector<NextMessage> Conversations::next(const std::string& transaction) const {
  std::vector<NextMessage> possible;
  for (const Continuation& next : project_->continuations_of(transaction)) {
    const Participants& people = project_->version_for(next).people;
    if (!obstacle_to(next, people)) {
      possible.push_back(describe_next(next, people));
    }
  }
  return possible;
}

MutableConversations::MutableConversations(Transaction& transaction) : Conversations(transaction) {
  prepare_records(transaction, project());
}

MutableConversations MutableConversations::init(Transaction& transaction, Model framework,
                                                const SchemaPtr& templates,
                                                const std::string& target_namespace,
                                                Diagnostics* warnings) {
  Diagnostics unheard;
  add_version(transaction, framework, templates, target_namespace, utc_timestamp(),
              warnings != nullptr ? *warnings : unheard);
  return MutableConversations(transaction);
}

Receipt MutableConversations::accept(Input message, const AcceptOptions& options) {
  Diagnostics unheard;
  Diagnostics& warnings = options.diagnostics != nullptr ? *options.diagnostics : unheard;
  const std::string file = message.name();
  return receive(
      project(),
      read_valid_document(project(), xml::read_tree(std::move(message), {options.encoding}), file,
                          warnings),
      {.provenance = {.sender = options.sender},
       .find_file = options.folders.empty() ? FileFinder() : files_within(options.folders),
       .accepted = utc_timestamp()},
      warnings);
}

} // namespace expressdb::interaction
