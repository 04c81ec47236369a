#pragma once

#include <expressdb/core/input.hpp>
#include <expressdb/runtime/database.hpp>
#include <expressdb/runtime/stored_files.hpp>

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

// People are named by the id of their PersonInRole, and a step is a MessageInTransactionType.
namespace expressdb::interaction {

struct SentMessage {
  std::string id{};
  std::string message_type{};
  std::string step{};
  std::string transaction{};
  std::string phase{};
  std::string sender{};
  std::string receiver{};
  /// The message it answers or passes on; empty for the first of a main transaction.
  std::string follows{};
  std::string date{};
};

struct TransactionStatus {
  std::string id{};
  std::string type{};
  /// Empty for a main transaction.
  std::string parent{};
  std::string initiator{};
  std::string executor{};
  std::string phase{};
  std::string last_message{};
  bool open = false;
  /// Who is to send next: the receiver of the last message, unless only its sender can. Empty if
  /// nobody can.
  std::string turn{};
  /// The number of the framework version that it runs under.
  std::size_t framework = 1;
};

struct FrameworkVersion {
  /// From 1, in the order they were added.
  std::size_t number = 1;
  /// By which messages name it.
  std::string message_namespace{};
  /// Empty if release 0.1 stored it.
  std::string added{};
  std::size_t transactions = 0;
  std::size_t open_transactions = 0;
  Model framework;
  /// The messages under it and the people, as instances of its interaction schema.
  Model messages;
};

struct Appendix {
  std::string message{};
  /// Within its message.
  std::string id{};
  std::string type{};
  std::string name{};
  std::string location{};
  /// Nothing if the database has only its description.
  std::optional<StoredFile> file{};
};

/// A message that may be sent now.
struct NextMessage {
  std::string step{};
  std::string message_type{};
  std::string transaction_type{};
  /// Empty if the message opens a transaction.
  std::string transaction{};
  std::string follows{};
  std::vector<std::string> senders{};
  std::vector<std::string> receivers{};
};

struct DraftRequest {
  /// A running transaction, or the TransactionType of a main transaction to start.
  std::string transaction{};
  /// A step or its MessageType. It may be empty if only one is possible.
  std::string step{};
  /// The message to follow, where several allow the step. By default the latest.
  std::string follows{};
  /// For a new transaction. Each may be empty if only one person has the role.
  std::string initiator{};
  std::string executor{};
  /// Random if empty.
  std::string message_id{};
  std::string transaction_id{};
  /// Paths such as `Order/Lines[2]/Dish` or, for an appendix, `plan.pdf/SheetNo`, with values.
  std::vector<std::pair<std::string, std::string>> values{};
  /// AppendixTypes, with the locations of their files.
  std::vector<std::pair<std::string, std::string>> appendices{};
  /// Also writes a message that `accept` would refuse.
  bool unchecked = false;
  /// Gets the warnings, such as of fields that are still to be filled in.
  Diagnostics* diagnostics = nullptr;
};

enum class Acceptance : std::uint8_t { stored, already_stored, people_updated };

struct Receipt {
  Acceptance outcome = Acceptance::stored;
  /// Empty for a project-specific message.
  SentMessage message{};
  /// Where the files came from that were stored for its appendices.
  std::vector<std::string> files{};
};

struct AcceptOptions {
  /// Who sent the message, if that is known. By default the party whose turn it is.
  std::string sender{};
  /// Of a file that does not declare it, by its iconv name.
  std::string encoding{};
  /// Gets the warnings.
  Diagnostics* diagnostics = nullptr;
  /// Where to look for the files of appendices. With none, no file is stored.
  std::vector<std::filesystem::path> folders{};
};

struct Project;

/// Whether `MutableConversations::init` has prepared the database.
[[nodiscard]] bool has_conversations(const Snapshot& snapshot);

/// The conversations in a database, as a snapshot sees them. It must not outlive the snapshot.
/// A transaction that the database does not have is an `InputError`.
class Conversations {
public:
  /// Throws `InputError` unless `MutableConversations::init` has prepared the database.
  explicit Conversations(const Snapshot& snapshot);
  Conversations(Snapshot&&) = delete;
  Conversations(Conversations&& other) noexcept;
  Conversations& operator=(Conversations&& other) noexcept;
  ~Conversations();

  /// Those of the first framework version.
  [[nodiscard]] Model messages() const;
  /// New main transactions start under the last.
  [[nodiscard]] std::vector<FrameworkVersion> frameworks() const;

  /// Every transaction, in the order they began.
  [[nodiscard]] std::vector<TransactionStatus> status() const;
  /// The messages of a transaction and all under it, or of all, in the order of acceptance.
  [[nodiscard]] std::vector<SentMessage> history(const std::string& transaction = {}) const;
  /// What may follow in a running transaction. Given a TransactionType or nothing, what may start
  /// a main transaction.
  [[nodiscard]] std::vector<NextMessage> next(const std::string& transaction = {}) const;
  /// The XML of a message that may be sent now, with the values it takes over filled in. Throws
  /// `InputError` if `accept` would refuse it for more than what is left blank.
  [[nodiscard]] std::string draft(const DraftRequest& request) const;

  /// Of a message, or of all. A message that the database does not have is an `InputError`.
  [[nodiscard]] std::vector<Appendix> appendices(const std::string& message = {}) const;
  /// Throws `InputError` if its file is not stored.
  [[nodiscard]] ByteStream open(const Appendix& appendix) const;
  /// Writes the stored files of appendices into a folder, where it replaces nothing. Gives the path
  /// of each, or an empty one if it has no file.
  [[nodiscard]] std::vector<std::filesystem::path> save(const std::vector<Appendix>& appendices,
                                                        const std::filesystem::path& folder) const;

protected:
  [[nodiscard]] Project& project() const { return *project_; }

private:
  std::unique_ptr<Project> project_;
};

/// Use one at a time in a write transaction.
class MutableConversations : public Conversations {
public:
  explicit MutableConversations(Transaction& transaction);

  /// Copies the framework into the database and promotes it. If there are conversations already, it
  /// becomes their next version. Throws `UsageError` if an earlier one has its namespace.
  static MutableConversations init(Transaction& transaction, Model framework,
                                   const SchemaPtr& templates,
                                   const std::string& target_namespace = {},
                                   Diagnostics* warnings = nullptr);

  /// Stores a message, or the people of a project-specific message. Throws `InputError` with the
  /// reason if it is refused, and has then changed nothing. For a message that is there already, it
  /// stores the files that were missing.
  Receipt accept(Input message, const AcceptOptions& options = {});
};

} // namespace expressdb::interaction
