#pragma once

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/runtime/model.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

// A framework of any version as plain data. What a version lacks stays unset.
namespace expressdb::interaction {

template <class Target>
using Refs = std::vector<const Target*>;

template <class Target>
[[nodiscard]] bool lists(const Refs<Target>& targets, const Target* target) {
  return std::find(targets.begin(), targets.end(), target) != targets.end();
}

struct ComplexElement;
struct Step;

struct Definition {
  std::string id;
  /// Such as `RoleType`.
  std::string entity;
  std::string description;
  Place place;
  InstanceId instance = 0;
  /// Whether another definition refers to it.
  bool used = false;
  Refs<ComplexElement> complex_elements;

  [[nodiscard]] const std::string& title() const { return description.empty() ? id : description; }
};

struct UserType : Definition {
  std::string base_type;
  std::string restriction;
};

struct SimpleElement : Definition {
  const UserType* type = nullptr;
};

struct ComplexElement : Definition {
  Refs<SimpleElement> simple_elements;
  std::int64_t min_rows = 0;
  std::optional<std::int64_t> max_rows;
};

struct MessageType : Definition {
  Refs<Definition> appendix_types;
  bool appendix_mandatory = false;
};

struct TransactionType : Definition {
  const Definition* initiator = nullptr;
  const Definition* executor = nullptr;
  std::string result;
  Refs<TransactionType> declared_subtransactions;
  Refs<Definition> appendix_types;
  Refs<Step> steps;
  /// Those whose messages open it.
  Refs<TransactionType> parents;
};

struct SendCondition : Definition {
  Refs<Step> after;
  Refs<Step> before;
};

/// What a step does when it follows one of its `previous`.
enum class Move : std::uint8_t {
  reply,     ///< in the same transaction
  open,      ///< a subtransaction
  give_back, ///< to the parent transaction
  stray      ///< into a transaction that it neither opens nor returns to
};

struct Follower {
  const Step* step = nullptr;
  Move move = Move::stray;
};

/// A MessageInTransactionType.
struct Step : Definition {
  const MessageType* message = nullptr;
  const TransactionType* transaction = nullptr;
  const Definition* phase = nullptr;
  const Definition* group = nullptr;
  Refs<Step> previous;
  Refs<SendCondition> conditions;
  Refs<Definition> appendix_types;
  std::optional<bool> declared_direction;
  std::optional<bool> first_message;
  std::optional<bool> open_secondary_allowed;

  // These follow from the flow as a whole.
  bool to_executor = true;
  std::vector<Follower> followers;
  bool opens = false;
  bool reachable = false;
  /// Nothing follows it in its transaction, directly or by way of a subtransaction.
  bool ends = false;
  /// Only its receiver may send what follows it.
  bool hands_over = false;

  [[nodiscard]] const Definition* sender() const {
    return to_executor ? transaction->initiator : transaction->executor;
  }
  [[nodiscard]] const Definition* receiver() const {
    return to_executor ? transaction->executor : transaction->initiator;
  }
  [[nodiscard]] bool can_give_back() const {
    return std::ranges::find(followers, Move::give_back, &Follower::move) != followers.end();
  }
  [[nodiscard]] std::string phase_id() const { return phase != nullptr ? phase->id : ""; }
};

enum class Editing : std::uint8_t { free, fixed, empty };

struct ElementCondition : Definition {
  std::string condition;
  /// Unset if `condition` names none.
  std::optional<Editing> editing;
  const SimpleElement* simple_element = nullptr;
  const Step* step = nullptr;
};

/// What becomes of a step that the sender of its previous message sends.
enum class Alternation : std::uint8_t {
  free,    ///< ISO 29481-2, and VISI frameworks marked as DEMO
  usual,   ///< VISI 1.6 and later provide for it, but not all software does
  demanded ///< earlier versions of VISI rule it out
};

struct Framework {
  Framework() = default;
  /// A copy would point into the original.
  Framework(Framework&&) = default;

  /// Throws `InputError` with the `gaps`, if there are any.
  void require_complete() const;

  /// In the order of the model.
  Refs<Definition> all;
  /// Roles, phases, and the types of projects, people, organisations, appendices and groups.
  std::vector<Definition> plain;
  std::vector<UserType> user_types;
  std::vector<SimpleElement> simple_elements;
  std::vector<ComplexElement> complex_elements;
  std::vector<MessageType> messages;
  std::vector<TransactionType> transactions;
  std::vector<Step> steps;
  std::vector<SendCondition> send_conditions;
  std::vector<ElementCondition> element_conditions;

  std::string title;
  std::string message_namespace;
  /// Empty if it is not of VISI.
  std::string visi_version;
  Alternation alternation = Alternation::free;
  /// False up to VISI 1.2.
  bool has_first_message = false;
  /// References that are missing or lead astray. If there are any, required pointers may be null
  /// and the flow is not traced.
  std::vector<Diagnostic> gaps;
};

/// A finding about a definition, with how to mend it.
[[nodiscard]] Diagnostic finding(Severity severity, std::string code, const Definition& subject,
                                 const std::string& problem, std::string advice);

/// `'a', 'b'`
template <class Target>
[[nodiscard]] std::string quoted_ids(const Refs<Target>& definitions) {
  std::string text;
  for (const Target* definition : definitions) {
    text += (text.empty() ? "'" : ", '") + definition->id + "'";
  }
  return text;
}

/// The file that a model was read from, or nothing.
[[nodiscard]] std::string source_name(Model model);

/// The namespace of the XML document that a model was read from, or nothing.
[[nodiscard]] std::string document_namespace(Model model);

} // namespace expressdb::interaction
