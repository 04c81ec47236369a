#include "standards/iso29481_2/conversations/admission.hpp"

#include "core/text/text.hpp"
#include "standards/iso29481_2/conversations/content.hpp"

#include <fmt/core.h>

namespace expressdb::interaction {
namespace {

constexpr std::string_view origin_slot = "initiatingTransactionMessageID";

std::string_view direction_name(bool to_executor) {
  return to_executor ? "from initiator to executor" : "from executor to initiator";
}

bool goes_to_executor(const Item& message) {
  const std::string direction = message.text("initiatorToExecutor");
  return direction == "true" || direction == "1";
}

class Gate {
public:
  Gate(const Applicant& applicant, const Step& step, const Provenance& provenance)
      : project_(applicant.project), people_(applicant.people), document_(applicant.document),
        message_(applicant.message), step_(step), provenance_(provenance),
        transaction_(document_.follow(message_, "transaction")),
        running_(project_.ledger.find_thread(transaction_.id)),
        thread_{transaction_.id, step.transaction, document_.follow(transaction_, "initiator").id,
                document_.follow(transaction_, "executor").id, &applicant.version} {}

  Admission admit() {
    if (running_ != nullptr) {
      require_version_of(*running_);
    }
    check_parties();
    Entry entry;
    entry.id = message_.id;
    entry.identification = message_.text("identification");
    entry.step = &step_;
    entry.sender = provenance_.is_archived && !provenance_.sender.empty()
                       ? provenance_.sender
                       : sender(provenance_.sender);
    entry.receiver = provenance_.receiver.empty() ? people_.holder_of(thread_.receiver_of(step_))
                                                  : provenance_.receiver;
    entry.date = message_.text("dateSend");
    entry.follows = first_fit(running_ != nullptr ? ways_to_continue() : ways_to_open());
    for (const auto& [id, item] : document_.items) {
      if (!is_project_wide(*item.type)) {
        check_row_counts(document_, item);
      }
    }
    check_appendices(document_, message_, step_);
    return {std::move(entry), std::move(thread_)};
  }

private:
  [[noreturn]] void refuse(const char* code, std::string reason,
                           std::string_view slot = "messageInTransaction") const {
    document_.refuse(code, std::move(reason), message_.line_of(slot));
  }

  void require_version_of(const Thread& thread) const {
    if (thread.version != thread_.version) {
      document_.refuse(
          "wrong-framework",
          fmt::format("'{}' stays under version {} of the framework, with the namespace "
                      "'{}', but this message is of version {}",
                      thread.id, thread.version->number, thread.version->target_namespace,
                      thread_.version->number),
          message_.line);
    }
  }

  void check_parties() const {
    if (running_ != nullptr && running_->type != thread_.type) {
      document_.refuse("id-reused",
                       fmt::format("transaction '{}' is a {}, not a {}", thread_.id,
                                   running_->type->id, thread_.type->id),
                       transaction_.line);
    }
    check_party("initiator", &Thread::initiator, thread_.type->initiator);
    check_party("executor", &Thread::executor, thread_.type->executor);
  }

  void check_party(std::string_view side, std::string Thread::* party,
                   const Definition* role) const {
    const std::string& person = thread_.*party;
    const std::uint64_t line = transaction_.line_of(side);
    if (people_.role_of(person) != role) {
      document_.refuse("wrong-role",
                       fmt::format("the {} of a {} has the role '{}', but '{}' has the role '{}'",
                                   side, thread_.type->id, role->id, person,
                                   people_.role_of(person)->id),
                       line);
    }
    if (running_ != nullptr && running_->*party != person) {
      document_.refuse("party-changed",
                       fmt::format("the {} of '{}' is '{}' and never changes, but this names '{}'",
                                   side, thread_.id, running_->*party, person),
                       line);
    }
    if (running_ == nullptr && !provenance_.is_archived && people_.holder_of(person) != person) {
      document_.refuse("succeeded",
                       fmt::format("'{}' has been succeeded by '{}', and cannot be the {} of a new "
                                   "transaction",
                                   person, people_.holder_of(person), side),
                       line);
    }
  }

  [[nodiscard]] std::string sender(const std::string& claimed) const {
    const std::vector<std::string> entitled = people_.acting_for(thread_.sender_of(step_));
    if (claimed.empty()) {
      return entitled.front();
    }
    if (std::ranges::find(entitled, claimed) != entitled.end()) {
      return claimed;
    }
    if (people_.role_of(claimed) != nullptr && people_.holder_of(claimed) != claimed) {
      refuse("succeeded", fmt::format("'{}' has been succeeded by '{}', and can no longer send",
                                      claimed, people_.holder_of(claimed)));
    }
    refuse("wrong-sender", fmt::format("'{}' cannot send this message, only '{}' can", claimed,
                                       join(entitled, "' or '")));
  }

  [[nodiscard]] std::vector<Continuation> ways_to_continue() const {
    const std::string named = message_.text(origin_slot);
    const Entry* opened_by = running_->messages.front()->follows;
    if (opened_by != nullptr && !named.empty() && !opened_by->is_called(named) &&
        !running_->origin->is_called(named)) {
      refuse("wrong-origin",
             fmt::format("'{}' was opened from message '{}', not '{}'", thread_.id, opened_by->id,
                         named),
             origin_slot);
    }
    std::vector<Continuation> ways;
    Refs<Step> expected;
    for (const Continuation& next : continuations(*running_)) {
      if (next.target() == running_ && next.step == &step_) {
        ways.push_back(next);
      } else if (next.target() == running_ && !obstacle_to(next, people_) &&
                 !lists(expected, next.step)) {
        expected.push_back(next.step);
      }
    }
    if (!ways.empty()) {
      return ways;
    }
    const Entry& last = running_->last();
    if (step_.previous.empty() || step_.first_message == true) {
      refuse("out-of-order", fmt::format("'{}' opens a transaction, but '{}' has already begun",
                                         step_.id, thread_.id));
    }
    refuse("out-of-order",
           fmt::format("'{}' may follow only {}, but '{}' {} with '{}' ({}){}", step_.id,
                       quoted_ids(step_.previous), thread_.id, last.step->ends ? "ended" : "is",
                       last.step->id, last.id,
                       expected.empty() ? "" : "; possible now: " + quoted_ids(expected)));
  }

  [[nodiscard]] std::vector<Continuation> ways_to_open() const {
    if (step_.previous.empty()) {
      return {{.step = &step_}};
    }
    if (!step_.opens) {
      refuse("out-of-order", fmt::format("transaction '{}' has not begun, and '{}' cannot open it",
                                         thread_.id, step_.id));
    }
    const std::string named = message_.text(origin_slot);
    if (named.empty()) {
      refuse("wrong-origin",
             fmt::format("'{}' opens a subtransaction, so {} must name the message it stems from",
                         step_.id, origin_slot));
    }
    std::vector<Continuation> ways;
    const Entry* origin = origin_called(named);
    require_version_of(*origin->thread);
    for (const auto [step, move] : origin->step->followers) {
      if (step == &step_ && move == Move::open) {
        ways.push_back({origin, step, move});
      }
    }
    if (ways.empty()) {
      refuse("out-of-order",
             fmt::format("'{}' may follow only {}, but message '{}' is a '{}'", step_.id,
                         quoted_ids(step_.previous), origin->id, origin->step->id),
             origin_slot);
    }
    const std::string entitled = people_.holder_of(ways.front().party());
    if (entitled != people_.holder_of(thread_.initiator)) {
      document_.refuse(
          "wrong-sender",
          fmt::format("only '{}' can open this subtransaction from '{}'", entitled, origin->id),
          transaction_.line_of("initiator"));
    }
    return ways;
  }

  [[nodiscard]] const Entry* origin_called(const std::string& name) const {
    if (const Entry* entry = project_.ledger.find_entry(name)) {
      return entry;
    }
    const std::deque<Entry>& entries = project_.ledger.entries();
    const auto found = std::find_if(entries.rbegin(), entries.rend(),
                                    [&](const Entry& entry) { return entry.is_called(name); });
    if (found == entries.rend()) {
      refuse("wrong-origin", fmt::format("there is no message '{}' to stem from", name),
             origin_slot);
    }
    return &*found;
  }

  /// The message to follow. Where several subtransactions have answered, any will do whose values
  /// this message keeps.
  [[nodiscard]] const Entry* first_fit(const std::vector<Continuation>& ways) const {
    std::optional<Obstacle> first_obstacle;
    std::vector<Diagnostic> first_changes;
    for (const Continuation& way : ways) {
      if (std::optional<Obstacle> obstacle = obstacle_to(way, people_)) {
        first_obstacle = first_obstacle ? first_obstacle : obstacle;
        continue;
      }
      if (way.follows == nullptr) {
        return nullptr;
      }
      const Document previous = project_.document_of(*way.follows);
      std::vector<Diagnostic> changes =
          EditingRules(thread_.version->framework, step_)
              .changes(document_, message_, previous.items.at(way.follows->id));
      if (changes.empty()) {
        return way.follows;
      }
      if (first_changes.empty()) {
        first_changes = std::move(changes);
      }
    }
    if (!first_changes.empty()) {
      throw InputError(std::move(first_changes));
    }
    refuse(first_obstacle->code.c_str(), first_obstacle->reason);
  }

  const Project& project_;
  const Participants& people_;
  const Document& document_;
  const Item& message_;
  const Step& step_;
  const Provenance& provenance_;
  const Item& transaction_;
  const Thread* running_;
  /// As the message describes it.
  Thread thread_;
};

} // namespace

const Step& settle_step(Document& document, const Item& message, Diagnostics& warnings) {
  const Definition* transaction = document.follow(message, "transaction").type->definition;
  Item& named = document.items.at(document.follow(message, "messageInTransaction").id);
  const Class* referred_as = message.cell("messageInTransaction")->links.front().named_as;
  const std::uint64_t line = message.line_of("messageInTransaction");
  const auto fits = [&](const Class* type) {
    const Step& step = type->defined_by<Step>();
    return step.message == message.type->definition && step.transaction == transaction;
  };
  if (referred_as != nullptr && referred_as != named.type) {
    const Class* taken = !fits(named.type) && fits(referred_as) ? referred_as : named.type;
    warnings.add(document.problem("step-differs",
                                  fmt::format("{}Ref refers to a {}; the step is taken to be {}",
                                              referred_as->name, named.type->name, taken->name),
                                  line, Severity::warning));
    named.type = taken;
  }
  const Step& step = named.type->defined_by<Step>();
  if (!fits(named.type)) {
    document.refuse(
        "wrong-step",
        fmt::format("MessageInTransactionType '{}' is a {} in {}, but this is a {} in {}", step.id,
                    step.message->id, step.transaction->id, message.type->name, transaction->id),
        line);
  }
  if (const bool to_executor = goes_to_executor(message); to_executor != step.to_executor) {
    document.refuse("wrong-direction",
                    fmt::format("'{}' has the direction {}, but this message goes {}", step.id,
                                direction_name(step.to_executor), direction_name(to_executor)),
                    message.line_of("initiatorToExecutor"));
  }
  return step;
}

Admission admit(const Applicant& applicant, const Step& step, const Provenance& provenance) {
  return Gate(applicant, step, provenance).admit();
}

const Step& infer_step(const Applicant& applicant, const Provenance& provenance) {
  const auto& [project, version, people, document, message] = applicant;
  const Definition* transaction = document.follow(message, "transaction").type->definition;
  Refs<Step> possible;
  std::vector<Diagnostic> reasons;
  for (const Step& step : version.framework.steps) {
    if (step.message != message.type->definition || step.transaction != transaction ||
        step.to_executor != goes_to_executor(message)) {
      continue;
    }
    try {
      [[maybe_unused]] const Admission tried = admit(applicant, step, provenance);
      possible.push_back(&step);
    } catch (const InputError& refusal) {
      // That a step is not next says least of what is wrong with the message.
      if (reasons.empty() || reasons.front().code == "out-of-order") {
        reasons = refusal.diagnostics();
      }
    }
  }
  if (possible.size() > 1) {
    document.refuse("ambiguous-step",
                    fmt::format("the message has no messageInTransaction, and could be any of {}; "
                                "add the one that is meant",
                                quoted_ids(possible)),
                    message.line);
  }
  if (possible.empty() && reasons.empty()) {
    document.refuse("wrong-step",
                    fmt::format("no step of {} takes a {} {}", transaction->id, message.type->name,
                                direction_name(goes_to_executor(message))),
                    message.line);
  }
  if (possible.empty()) {
    throw InputError(std::move(reasons));
  }
  return *possible.front();
}

} // namespace expressdb::interaction
