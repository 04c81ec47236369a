#include "standards/iso29481_2/conversations/project.hpp"

#include "core/text/text.hpp"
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

Model project_model(const Snapshot& snapshot, const char* name) {
  if (!snapshot.has_model(name)) {
    throw InputError("no-conversations",
                     fmt::format("the database holds no conversations (it has no model '{}'); "
                                 "begin with `expressdb interaction init`",
                                 name));
  }
  return snapshot.model(name);
}

Document stored_document(const std::string& text, const ClassTable& classes) {
  return read_items(xml::read_tree(Input::from_text(text, journal_model)), classes, journal_model);
}

class InstanceWriter {
public:
  InstanceWriter(MutableModel model, const Document& document)
      : model_(model), document_(document) {}

  void write(const Refs<Item>& news, const std::string& owner) {
    Refs<Item> to_fill;
    // Those with lasting ids go first, so that no made-up name can take one.
    for (const bool lasting : {true, false}) {
      for (const auto& [id, item] : document_.items) {
        if (lasting != has_lasting_id(item, owner)) {
          continue;
        }
        std::optional<MutableInstance> instance =
            lasting ? model_.find_by_text_id(id) : std::nullopt;
        if (!instance || lists(news, &item)) {
          to_fill.push_back(&item);
        }
        instances_.emplace(id,
                           instance ? *instance : create(item, lasting ? id : owner + "." + id));
      }
    }
    for (const Item* item : to_fill) {
      const MutableInstance instance = instances_.at(item->id);
      fill(instance, *item, item->type->kind == "Message" ? item->id : instance.text_id());
    }
  }

private:
  [[nodiscard]] bool has_lasting_id(const Item& item, const std::string& owner) const {
    const Item* message = document_.find(owner);
    return is_project_wide(*item.type) || &item == message ||
           (message != nullptr && item.id == message->link("transaction"));
  }

  MutableInstance create(const Item& item, const std::string& text_id) {
    const MutableInstance instance = model_.create(item.type->express_name);
    if (!model_.find_by_text_id(text_id)) {
      instance.set_text_id(text_id);
    }
    return instance;
  }

  void erase_rows(MutableInstance instance, const Slot& slot) {
    const Extent<Instance> rows = instance.follow_all(slot.express_name);
    instance.set(slot.express_name, {});
    for (const Instance row : rows) {
      for (const Slot& inner : slot.target->slots) {
        if (inner.kind == SlotKind::rows) {
          erase_rows(model_.at(row.id()), inner);
        }
      }
      model_.at(row.id()).erase(Referrers::detach);
    }
  }

  void fill(MutableInstance instance, const Item& item, const std::string& owner) {
    for (std::size_t index = 0; index < item.cells.size(); ++index) {
      const Slot& slot = item.type->slots[index];
      const Cell& cell = item.cells[index];
      if (slot.kind == SlotKind::rows) {
        erase_rows(instance, slot);
      }
      std::vector<Value> values;
      if (cell.text) {
        values.push_back(stored_value(*slot.type, *cell.text));
      }
      for (const Link& link : cell.links) {
        values.push_back(instances_.at(link.id));
      }
      for (const Item& row : cell.rows) {
        const MutableInstance stored = create(row, owner + "." + row.id);
        fill(stored, row, owner);
        values.push_back(stored);
      }
      const bool is_list = slot.kind == SlotKind::rows || slot.aggregate;
      instance.set(slot.express_name, values.empty() ? Value()
                                      : is_list      ? Value::list(values)
                                                     : values.front());
    }
  }

  MutableModel model_;
  const Document& document_;
  std::map<std::string, MutableInstance> instances_;
};

} // namespace

Project::Project(const Snapshot& snapshot)
    : messages(project_model(snapshot, messages_model)),
      journal(project_model(snapshot, journal_model)),
      framework(read_framework(project_model(snapshot, framework_model))),
      classes(framework, *project_model(snapshot, templates_model).schema()),
      target_namespace(journal.properties().at("namespace")) {
  if (journal.properties().contains("people")) {
    people.known = stored_document(journal.properties().at("people"), classes);
    people.settled = journal.properties().contains("settled");
  }
  std::map<std::string, const Step*> steps;
  for (const Step& step : framework.steps) {
    steps[step.id] = &step;
  }
  for (const Instance record : journal.all()) {
    replay(record, steps);
  }
}

void Project::replay(Instance record, const std::map<std::string, const Step*>& steps) {
  const auto text = [&](std::string_view attribute) {
    const Value value = record.get(attribute);
    return value.is_unset() ? "" : value.as_string();
  };
  const auto step = steps.find(text("step"));
  if (step == steps.end()) {
    throw InputError("no-conversations",
                     fmt::format("the stored framework no longer has the step '{}' of message '{}'",
                                 text("step"), text("message")));
  }
  ledger.add({text("message"), text("identification"), step->second,
              ledger.find_entry(text("follows")), text("sender"), text("receiver"), text("sent"),
              record.id()},
             {text("transaction"), step->second->transaction, text("initiator"), text("executor")});
}

Document Project::document_of(const Entry& entry) const {
  return stored_document(journal.at(entry.record).get("document").as_string(), classes);
}

const xml::XsdValidator& Project::validator() {
  if (!validator_) {
    validator_.emplace(
        part28::xml_schema(*messages.schema(), {.binding = part28::Binding::iso29481_2}).text);
  }
  return *validator_;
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

void create_project(Transaction& transaction, Model framework, const SchemaPtr& templates,
                    const std::string& target_namespace) {
  for (const char* name : {messages_model, framework_model, templates_model, journal_model}) {
    if (transaction.has_model(name)) {
      throw UsageError("model-exists",
                       fmt::format("the database already has a model '{}'; each set of "
                                   "conversations needs a database of its own",
                                   name));
    }
  }
  const std::string uri =
      target_namespace.empty() ? read_framework(framework).message_namespace : target_namespace;
  const SchemaPtr promoted = promote(framework, *templates, uri);
  const SchemaPtr journal = express::compile_text(journal_schema, "journal.exp");

  const MutableModel copy = transaction.create_model(framework_model, framework.schema());
  for (const Instance instance : framework.all()) {
    copy.put(instance.record());
  }
  copy.set_header(framework.header());
  for (const auto& [key, value] : framework.properties()) {
    copy.set_property(key, value);
  }
  transaction.create_model(messages_model, promoted);
  transaction.create_model(templates_model, templates);
  transaction.create_model(journal_model, journal).set_property("namespace", uri);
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

void write_people(MutableModel journal, const Project& project) {
  journal.set_property(
      "people", write_items(project.people.known, project.classes, project.target_namespace));
  if (project.people.settled) {
    journal.set_property("settled", "true");
  }
}

void write_instances(MutableModel model, const Document& document, const Refs<Item>& news,
                     const std::string& owner) {
  InstanceWriter(model, document).write(news, owner);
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
