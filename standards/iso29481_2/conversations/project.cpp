#include "standards/iso29481_2/conversations/project.hpp"

#include "core/text/text.hpp"
#include "standards/iso29481_2/conversations/carry_over.hpp"
#include "standards/iso29481_2/conversations/records.hpp"
#include "standards/iso29481_2/framework/read_framework.hpp"

#include <expressdb/express/compile.hpp>
#include <expressdb/iso29481_2/framework.hpp>
#include <expressdb/part28/part28.hpp>

#include <fmt/core.h>

namespace expressdb::interaction {
namespace {

constexpr std::string_view journal_schema = R"(SCHEMA interaction_journal;

-- An accepted message, its place in the conversation, and its XML.
ENTITY Entry;
  message        : STRING;
  identification : STRING;
  step           : STRING;
  follows        : OPTIONAL STRING;
  transaction    : STRING;
  initiator      : STRING;
  executor       : STRING;
  sender         : STRING;
  receiver       : STRING;
  sent           : STRING;
  document       : STRING;
END_ENTITY;

END_SCHEMA;
)";

Model project_model(const Snapshot& snapshot, const std::string& name) {
  if (!snapshot.has_model(name)) {
    throw InputError("no-conversations",
                     fmt::format("the database holds no conversations (it has no model '{}'); "
                                 "begin with `expressdb interaction init`",
                                 name));
  }
  return snapshot.model(name);
}

std::string messages_model(std::size_t number) {
  return versioned("messages", number);
}

std::string framework_model(std::size_t number) {
  return messages_model(number) + "/framework";
}

/// It has no instances, and is there for its schema.
std::string templates_model(std::size_t number) {
  return messages_model(number) + "/templates";
}

std::string version_property(Model journal, std::string_view name, std::size_t number) {
  const auto found = journal.properties().find(versioned(name, number));
  return found == journal.properties().end() ? "" : found->second;
}

/// libxml2 compiles a group anew for each use, which takes many seconds for a large framework. Any
/// element may therefore stand for one, and `read_items` checks its class.
std::string without_groups(std::string_view xsd) {
  std::string text;
  for (std::size_t at = 0; (at = xsd.find("<xs:group ref=")) != std::string_view::npos;) {
    text.append(xsd.substr(0, at)).append(R"(<xs:any namespace="##targetNamespace"/>)");
    xsd.remove_prefix(xsd.find('>', at) + 1);
  }
  return text.append(xsd);
}

/// Throws `UsageError` if one of the versions that there are has the namespace.
std::size_t next_version_number(const Snapshot& snapshot, const std::string& uri) {
  std::size_t number = 1;
  for (; has_conversations(snapshot); ++number) {
    const std::string taken = version_property(snapshot.model(journal_model), "namespace", number);
    if (taken.empty()) {
      break;
    }
    if (taken == uri) {
      throw UsageError("model-exists",
                       fmt::format("version {} of the project's framework has the namespace '{}' "
                                   "already; messages tell versions apart by it, so give a new one "
                                   "its own, in its ProjectType or with --namespace",
                                   number, uri));
    }
  }
  return number;
}

} // namespace

std::string versioned(std::string_view name, std::size_t number) {
  return number == 1 ? std::string(name) : fmt::format("{}-{}", name, number);
}

bool has_conversations(const Snapshot& snapshot) {
  return snapshot.has_model(journal_model);
}

Version::Version(const Snapshot& snapshot, Model journal, std::size_t version_number)
    : number(version_number), messages(project_model(snapshot, messages_model(number))),
      definitions(project_model(snapshot, framework_model(number))),
      templates(project_model(snapshot, templates_model(number)).schema()),
      framework(read_framework(definitions)), classes(framework, *templates),
      target_namespace(version_property(journal, "namespace", number)),
      added(version_property(journal, "added", number)) {
  for (const Step& step : framework.steps) {
    steps[step.id] = &step;
  }
  if (const std::string known = version_property(journal, "people", number); !known.empty()) {
    people.known = read(known);
  }
  people.settled = journal.properties().contains("settled");
}

Document Version::read(const std::string& stored_text) const {
  return read_items(xml::read_tree(Input::from_text(stored_text, journal_model)), classes,
                    journal_model);
}

std::string Version::write(const Document& document) const {
  return write_items(document, classes, target_namespace);
}

const xml::XsdValidator& Version::validator() {
  if (!validator_) {
    validator_.emplace(without_groups(
        part28::xml_schema(*messages.schema(), {.binding = part28::Binding::iso29481_2}).text));
  }
  return *validator_;
}

Project::Project(const Snapshot& snapshot) : journal(project_model(snapshot, journal_model)) {
  if (snapshot.has_model(records_model)) {
    records = snapshot.model(records_model);
  }
  while (versions.empty() || !version_property(journal, "namespace", versions.size() + 1).empty()) {
    versions.emplace_back(snapshot, journal, versions.size() + 1);
  }
  for (const Instance record : journal.all()) {
    replay(record);
  }
}

const Version& Project::version_of_transaction(const std::string& id) const {
  if (const Thread* thread = ledger.find_thread(id)) {
    return *thread->version;
  }
  return *std::find_if(versions.begin(), std::prev(versions.end()), [&](const Version& version) {
    return version.messages.find_by_text_id(id).has_value();
  });
}

void Project::replay(Instance record) {
  const auto text = [&](std::string_view attribute) {
    const Value value = record.get(attribute);
    return value.is_unset() ? "" : value.as_string();
  };
  const Version& version = version_of_transaction(text("transaction"));
  const auto step = version.steps.find(text("step"));
  if (step == version.steps.end()) {
    throw InputError("no-conversations",
                     fmt::format("the stored framework no longer has the step '{}' of message '{}'",
                                 text("step"), text("message")));
  }
  ledger.add({text("message"), text("identification"), step->second,
              ledger.find_entry(text("follows")), text("sender"), text("receiver"), text("sent"),
              record.id()},
             {text("transaction"), step->second->transaction, text("initiator"), text("executor"),
              &version});
}

std::string Project::text_of(const Entry& entry) const {
  return journal.at(entry.record).get("document").as_string();
}

Document Project::document_of(const Entry& entry) const {
  return entry.thread->version->read(text_of(entry));
}

Version* Project::version_of_messages(const std::string& target_namespace) {
  const auto found = std::ranges::find(versions, target_namespace, &Version::target_namespace);
  return found == versions.end() ? nullptr : &*found;
}

std::optional<Instance> Project::owner_of_id(const std::string& id) const {
  for (const Version& version : versions) {
    if (std::optional<Instance> owner = version.messages.find_by_text_id(id)) {
      return owner;
    }
  }
  return std::nullopt;
}

const Thread& Project::thread_named(const std::string& id) const {
  if (const Thread* thread = ledger.find_thread(id)) {
    return *thread;
  }
  Suggester suggester(id);
  for (const Thread& thread : ledger.threads()) {
    suggester.consider(thread.id);
  }
  throw InputError("unknown-transaction",
                   fmt::format("there is no transaction '{}'{}", id, suggester.hint()));
}

std::vector<Continuation> Project::continuations_of(const std::string& transaction) const {
  const Framework& framework = versions.back().framework;
  const auto type = std::ranges::find(framework.transactions, transaction, &Definition::id);
  const bool starts = ledger.find_thread(transaction) == nullptr &&
                      (transaction.empty() || type != framework.transactions.end());
  if (!starts) {
    return continuations(thread_named(transaction));
  }
  std::vector<Continuation> found;
  for (const Step& step : framework.steps) {
    if (step.previous.empty() && (transaction.empty() || step.transaction == &*type)) {
      found.push_back({.step = &step});
    }
  }
  return found;
}

void add_version(Transaction& transaction, Model framework, const SchemaPtr& templates,
                 const std::string& target_namespace, const std::string& added,
                 Diagnostics& warnings) {
  const std::string uri =
      target_namespace.empty() ? read_framework(framework).message_namespace : target_namespace;
  const std::size_t number = next_version_number(transaction, uri);
  for (const std::string& name :
       {messages_model(number), framework_model(number), templates_model(number)}) {
    if (transaction.has_model(name)) {
      throw UsageError("model-exists",
                       fmt::format("the database already has a model '{}', and the conversations "
                                   "need that name",
                                   name));
    }
  }
  const SchemaPtr promoted = promote(framework, *templates, uri, &warnings);

  const MutableModel copy = transaction.create_model(framework_model(number), framework.schema());
  for (const Instance instance : framework.all()) {
    copy.put(instance.record());
  }
  copy.set_header(framework.header());
  for (const auto& [key, value] : framework.properties()) {
    copy.set_property(key, value);
  }
  transaction.create_model(messages_model(number), promoted);
  transaction.create_model(templates_model(number), templates);
  const MutableModel journal =
      number == 1 ? transaction.create_model(journal_model,
                                             express::compile_text(journal_schema, "journal.exp"))
                  : transaction.model(journal_model);
  journal.set_property(versioned("namespace", number), uri);
  journal.set_property(versioned("added", number), added);
  if (number > 1) {
    Version version(transaction, journal, number);
    carry_people_over(journal, Version(transaction, journal, number - 1), version, warnings);
  }
}

InstanceId write_entry(MutableModel journal, const Entry& entry, const Thread& thread,
                       const std::string& document) {
  const MutableInstance record = journal.create("Entry");
  record.set("message", entry.id);
  record.set("identification", entry.identification);
  record.set("step", entry.step->id);
  if (entry.follows != nullptr) {
    record.set("follows", entry.follows->id);
  }
  record.set("transaction", thread.id);
  record.set("initiator", thread.initiator);
  record.set("executor", thread.executor);
  record.set("sender", entry.sender);
  record.set("receiver", entry.receiver);
  record.set("sent", entry.date);
  record.set("document", document);
  return record.id();
}

void write_people(MutableModel journal, const Version& version) {
  journal.set_property(versioned("people", version.number), version.write(version.people.known));
  if (version.people.settled) {
    journal.set_property("settled", "true");
  }
}

SentMessage describe(const Entry& entry) {
  return {.id = entry.id,
          .message_type = entry.step->message->id,
          .step = entry.step->id,
          .transaction = entry.thread->id,
          .phase = entry.step->phase_id(),
          .sender = entry.sender,
          .receiver = entry.receiver,
          .follows = entry.follows != nullptr ? entry.follows->id : "",
          .date = entry.date};
}

} // namespace expressdb::interaction
