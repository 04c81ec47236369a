#pragma once

#include "standards/iso29481_2/conversations/participants.hpp"

#include <unordered_map>

// The messages so far, and the rules for what may follow them.
namespace expressdb::interaction {

struct Thread;
struct Version;

struct Entry {
  std::string id;
  std::string identification;
  const Step* step = nullptr;
  /// Null for the first message of a main transaction.
  const Entry* follows = nullptr;
  std::string sender;
  std::string receiver;
  std::string date;
  /// Its record in the journal.
  InstanceId record = 0;
  /// Set by `Ledger::add`.
  const Thread* thread = nullptr;

  /// As `initiatingTransactionMessageID` may name it.
  [[nodiscard]] bool is_called(const std::string& name) const {
    return !name.empty() && (name == id || name == identification);
  }
};

/// A running transaction.
struct Thread {
  std::string id;
  const TransactionType* type = nullptr;
  std::string initiator;
  std::string executor;
  const Version* version = nullptr;
  /// Of a subtransaction: the message of its parent that it stems from.
  const Entry* origin = nullptr;
  Refs<Entry> messages{};
  Refs<Thread> children{};

  [[nodiscard]] const Thread* parent() const { return origin ? origin->thread : nullptr; }
  [[nodiscard]] const Entry& last() const { return *messages.back(); }
  [[nodiscard]] const std::string& sender_of(const Step& step) const {
    return step.to_executor ? initiator : executor;
  }
  [[nodiscard]] const std::string& receiver_of(const Step& step) const {
    return step.to_executor ? executor : initiator;
  }
};

/// A step after a message or, with none, at the start of a main transaction.
struct Continuation {
  const Entry* follows = nullptr;
  const Step* step = nullptr;
  Move move = Move::open;

  /// The transaction it would be sent in; null for a new one.
  [[nodiscard]] const Thread* target() const;
  /// The party to the message it follows that would send it.
  [[nodiscard]] const std::string& party() const;
};

struct Obstacle {
  std::string code;
  std::string reason;
};

class Ledger {
public:
  /// `thread` is used if there is none of its id yet.
  const Entry& add(Entry entry, Thread thread);

  /// These give null if there is none.
  [[nodiscard]] const Entry* find_entry(const std::string& id) const;
  [[nodiscard]] const Thread* find_thread(const std::string& id) const;
  [[nodiscard]] const std::deque<Entry>& entries() const { return entries_; }
  [[nodiscard]] const std::deque<Thread>& threads() const { return threads_; }

private:
  std::deque<Entry> entries_;
  std::deque<Thread> threads_;
  std::unordered_map<std::string, const Entry*> entries_by_id_;
  std::unordered_map<std::string, Thread*> threads_by_id_;
};

/// What the framework lets follow the last message of a transaction, and return into it from its
/// subtransactions. Those that follow later messages come first.
[[nodiscard]] std::vector<Continuation> continuations(const Thread& thread);

/// The receiver of the last message, or its sender if only that party can go on. Empty if neither.
[[nodiscard]] std::string party_to_go_on(const Thread& thread);

/// Why it cannot be sent now; nothing if it can.
[[nodiscard]] std::optional<Obstacle> obstacle_to(const Continuation& next,
                                                  const Participants& people);

} // namespace expressdb::interaction
