#pragma once

#include "standards/iso29481_2/conversations/ledger.hpp"

#include <expressdb/iso29481_2/conversations.hpp>

// The conversations of a database, in memory, and the models that keep them.
namespace expressdb::interaction {

inline constexpr const char* messages_model = "messages";
inline constexpr const char* framework_model = "messages/framework";
/// It has no instances, and is there for its schema.
inline constexpr const char* templates_model = "messages/templates";
inline constexpr const char* journal_model = "messages/journal";

struct Project {
  explicit Project(const Snapshot& snapshot);

  /// An accepted message, read again from the journal.
  [[nodiscard]] Document document_of(const Entry& entry) const;
  /// Made when first needed.
  [[nodiscard]] const xml::XsdValidator& validator();

  /// Throws `InputError` if there is none.
  [[nodiscard]] const Thread& thread_named(const std::string& id) const;
  /// Of a running transaction or, for a TransactionType or no name, of new main transactions.
  [[nodiscard]] std::vector<Continuation> continuations_of(const std::string& transaction) const;

  Model messages;
  Model journal;
  Framework framework;
  ClassTable classes;
  std::string target_namespace;
  Participants people;
  Ledger ledger;

private:
  void replay(Instance record, const std::map<std::string, const Step*>& steps);

  std::optional<xml::XsdValidator> validator_;
};

/// Makes the models that a `Project` reads.
void create_project(Transaction& transaction, Model framework, const SchemaPtr& templates,
                    const std::string& target_namespace);

/// Adds an accepted message to the journal, and gives the number of its record.
InstanceId write_entry(MutableModel journal, const Entry& entry, const Thread& thread,
                       const std::string& document);
void write_people(MutableModel journal, const Project& project);

/// Adds the items of a document to the messages model. Of those that are there already, only
/// `news` are written. What belongs to the message `owner` alone is named `owner.id`.
void write_instances(MutableModel model, const Document& document, const Refs<Item>& news,
                     const std::string& owner);

[[nodiscard]] SentMessage describe(const Entry& entry);

} // namespace expressdb::interaction
