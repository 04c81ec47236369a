#include "standards/iso29481_2/conversations/admission.hpp"

#include <fmt/core.h>

namespace expressdb::interaction {
namespace {

void adopt_namespace(xml::Node& element, const std::string& uri) {
  element.namespace_uri = uri;
  std::erase_if(element.attributes, [](const xml::Node& node) { return node.is_declaration(); });
  for (xml::Node& child : element.children) {
    adopt_namespace(child, uri);
  }
}

Document read_valid_document(Project& project, Input input, const std::string& encoding,
                             Diagnostics& warnings) {
  const std::string file = input.name();
  xml::Node root = xml::read_tree(std::move(input), {encoding});
  if (root.local_name() == project.classes.root && root.namespace_uri.empty()) {
    warnings.add({Severity::warning,
                  "no-namespace",
                  "the message has no namespace; that of the project is assumed",
                  {file, root.line}});
    adopt_namespace(root, project.target_namespace);
  }
  if (root.local_name() != project.classes.root || root.namespace_uri != project.target_namespace) {
    throw InputError(
        "invalid-message",
        fmt::format("the root is {} in the namespace '{}', but this project's messages "
                    "are {} in '{}'",
                    root.local_name(), root.namespace_uri, project.classes.root,
                    project.target_namespace),
        {file, root.line});
  }
  if (std::vector<Diagnostic> errors = project.validator().validate(root, "invalid-message", file);
      !errors.empty()) {
    throw InputError(std::move(errors));
  }
  return read_items(root, project.classes, file);
}

void warn_of_surplus_links(const Document& document, Diagnostics& warnings) {
  for (const auto& [id, item] : document.items) {
    for (std::size_t index = 0; index < item.cells.size(); ++index) {
      const Slot& slot = item.type->slots[index];
      if (!slot.aggregate && item.cells[index].links.size() > 1) {
        warnings.add(document.problem(
            "several-references",
            fmt::format("{} of '{}' takes one reference; queries see only the first", slot.name,
                        id),
            item.cells[index].line, Severity::warning));
      }
    }
  }
}

/// The people that a message carries may have changed when it is sent again.
bool same_message(const Document& stored, const Document& received) {
  const auto within = [](const Document& part, const Document& whole) {
    return std::ranges::all_of(part.items, [&](const auto& named) {
      const Item* other = whole.find(named.first);
      return is_project_wide(*named.second.type) ||
             (other != nullptr && same_content(named.second, *other));
    });
  };
  return within(stored, received) && within(received, stored);
}

void require_unused_id(Model messages, const Document& document, const Item& item) {
  if (const std::optional<Instance> other = messages.find_by_text_id(item.id)) {
    document.refuse("id-reused",
                    fmt::format("the id '{}' already belongs to a {}", item.id, other->type_name()),
                    item.line);
  }
}

void require_only_people(const Document& document) {
  for (const auto& [id, item] : document.items) {
    if (!is_project_wide(*item.type)) {
      document.refuse("invalid-message",
                      fmt::format("the file holds no message, yet {} '{}' has no place in a "
                                  "project-specific message",
                                  item.type->name, id),
                      item.line);
    }
  }
}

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
  return project_->messages;
}

std::vector<TransactionStatus> Conversations::status() const {
  std::vector<TransactionStatus> all;
  for (const Thread& thread : project_->ledger.threads()) {
    const Step& last = *thread.last().step;
    TransactionStatus& status = all.emplace_back();
    status = {.id = thread.id,
              .type = thread.type->id,
              .parent = thread.parent() != nullptr ? thread.parent()->id : "",
              .initiator = thread.initiator,
              .executor = thread.executor,
              .last_message = thread.last().id,
              .open = !last.ends,
              .turn = last.ends ? "" : project_->people.holder_of(thread.receiver_of(last))};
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
    if (!obstacle_to(next, project_->people)) {
      possible.push_back(describe_next(next, project_->people));
    }
  }
  return possible;
}

MutableConversations::MutableConversations(Transaction& transaction)
    : Conversations(transaction), messages_(transaction.model(messages_model)),
      journal_(transaction.model(journal_model)) {}

MutableConversations MutableConversations::init(Transaction& transaction, Model framework,
                                                const SchemaPtr& templates,
                                                const std::string& target_namespace) {
  create_project(transaction, framework, templates, target_namespace);
  return MutableConversations(transaction);
}

Receipt MutableConversations::accept(Input message, const AcceptOptions& options) {
  Project& state = project();
  Diagnostics unheard;
  Diagnostics& warnings = options.diagnostics != nullptr ? *options.diagnostics : unheard;
  Document document = read_valid_document(state, std::move(message), options.encoding, warnings);
  const Refs<Item> messages = document.of_kind("Message");
  if (messages.size() > 1) {
    document.refuse("invalid-message", "the file holds more than one message", messages[1]->line);
  }
  const Item* item = messages.empty() ? nullptr : messages.front();
  const Step* step = item != nullptr ? &settle_step(document, *item, warnings) : nullptr;
  if (const Entry* before = item != nullptr ? state.ledger.find_entry(item->id) : nullptr) {
    if (!same_message(state.document_of(*before), document)) {
      document.refuse("id-reused",
                      fmt::format("a different message with the id '{}' is stored", item->id),
                      item->line);
    }
    return {Acceptance::already_stored, describe(*before)};
  }

  const Refs<Item> news = state.people.news_in(document, item == nullptr, warnings);
  for (const Item* added : news) {
    if (state.people.known.find(added->id) == nullptr) {
      require_unused_id(messages_, document, *added);
    }
  }
  std::optional<Participants> changed;
  if (!news.empty() || (item == nullptr && !state.people.settled)) {
    changed = state.people;
    changed->learn(news);
    changed->settled |= item == nullptr;
  }
  std::optional<Admission> admission;
  if (item != nullptr) {
    admission =
        admit(state, changed ? *changed : state.people, document, *item, *step, options.sender);
    require_unused_id(messages_, document, *item);
    if (state.ledger.find_thread(admission->thread.id) == nullptr) {
      require_unused_id(messages_, document, document.items.at(admission->thread.id));
    }
  } else {
    require_only_people(document);
  }
  warn_of_surplus_links(document, warnings);

  // Nothing is refused from here on.
  write_instances(messages_, document, news, item != nullptr ? item->id : "");
  if (changed) {
    state.people = std::move(*changed);
    write_people(journal_, state);
  }
  if (!admission) {
    return {changed ? Acceptance::people_updated : Acceptance::already_stored};
  }
  auto& [entry, thread] = *admission;
  entry.record = write_entry(journal_, entry, thread,
                             write_items(document, state.classes, state.target_namespace));
  return {Acceptance::stored, describe(state.ledger.add(std::move(entry), std::move(thread)))};
}

} // namespace expressdb::interaction
