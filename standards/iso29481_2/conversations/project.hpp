#pragma once

#include "standards/iso29481_2/conversations/ledger.hpp"

#include <expressdb/iso29481_2/conversations.hpp>

// The conversations of a database, in memory, and the models that keep them.
namespace expressdb::interaction {

inline constexpr const char* journal_model = "messages/journal";

/// What the first framework version has under `name`, later ones have under `name-2` and so on.
[[nodiscard]] std::string versioned(std::string_view name, std::size_t number);

/// For a model of a write transaction.
[[nodiscard]] inline MutableModel writable(Model model) {
  return MutableModel(model.link());
}

/// A version of the framework, with the people as its messages show them.
struct Version {
  Version(const Snapshot& snapshot, Model journal, std::size_t version_number);

  [[nodiscard]] Document read(const std::string& stored_text) const;
  [[nodiscard]] std::string write(const Document& document) const;
  /// Made when first needed.
  [[nodiscard]] const xml::XsdValidator& validator();

  std::size_t number;
  Model messages;
  Model definitions;
  SchemaPtr templates;
  Framework framework;
  ClassTable classes;
  std::map<std::string, const Step*> steps;
  std::string target_namespace;
  std::string added;
  Participants people;

private:
  std::optional<xml::XsdValidator> validator_;
};

struct Project {
  explicit Project(const Snapshot& snapshot);

  [[nodiscard]] std::string text_of(const Entry& entry) const;
  /// An accepted message, read again from the journal.
  [[nodiscard]] Document document_of(const Entry& entry) const;

  /// Null if there is none.
  [[nodiscard]] Version* version_of_messages(const std::string& target_namespace);
  [[nodiscard]] const Version& version_for(const Continuation& next) const {
    return next.follows != nullptr ? *next.follows->thread->version : versions.back();
  }
  /// The message, transaction or other instance that has the id, under any version.
  [[nodiscard]] std::optional<Instance> owner_of_id(const std::string& id) const;

  /// Throws `InputError` if there is none.
  [[nodiscard]] const Thread& thread_named(const std::string& id) const;
  /// Of a running transaction or, for a TransactionType or no name, of new main transactions.
  [[nodiscard]] std::vector<Continuation> continuations_of(const std::string& transaction) const;

  Model journal;
  /// Release 0.1 kept none.
  std::optional<Model> records;
  std::deque<Version> versions;
  Ledger ledger;

private:
  void replay(Instance record);
  [[nodiscard]] const Version& version_of_transaction(const std::string& id) const;
};

/// Makes the models of a first or further version. `added` is a timestamp.
void add_version(Transaction& transaction, Model framework, const SchemaPtr& templates,
                 const std::string& target_namespace, const std::string& added,
                 Diagnostics& warnings);

/// Adds an accepted message to the journal, and gives the number of its record.
InstanceId write_entry(MutableModel journal, const Entry& entry, const Thread& thread,
                       const std::string& document);
void write_people(MutableModel journal, const Version& version);

[[nodiscard]] SentMessage describe(const Entry& entry);

} // namespace expressdb::interaction
