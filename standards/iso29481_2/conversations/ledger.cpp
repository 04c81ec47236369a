#include "standards/iso29481_2/conversations/ledger.hpp"

#include "standards/iso29481_2/framework/flow.hpp"

#include <fmt/core.h>

#include <set>

namespace expressdb::interaction {
namespace {

/// Asking again after an answer gives a sibling of the answered transaction, so that the new answer
/// can be passed to the same parent.
const Entry* origin_of(const Entry& first) {
  if (first.follows == nullptr) {
    return nullptr;
  }
  const Thread& before = *first.follows->thread;
  const bool asks_again = before.type == first.step->transaction && before.origin != nullptr &&
                          !first.follows->step->to_executor;
  return asks_again ? before.origin : first.follows;
}

bool has_answered(const Thread& thread) {
  const Step& last = *thread.last().step;
  return last.ends || (!last.to_executor && last.can_give_back());
}

/// Frameworks set the flag on the answer or on the message that passes it on. True on either
/// lets the parent go on.
bool must_wait_for_all(const Continuation& next) {
  const std::optional<bool> answer = next.follows->step->open_secondary_allowed;
  const std::optional<bool> passing_on = next.step->open_secondary_allowed;
  return (answer || passing_on) && answer != true && passing_on != true;
}

std::optional<Obstacle> obstacle_to_return(const Continuation& next, const Participants& people) {
  const Thread& child = *next.follows->thread;
  const Thread* parent = child.parent();
  if (parent == nullptr || parent->type != next.step->transaction ||
      people.holder_of(parent->sender_of(*next.step)) != people.holder_of(next.party())) {
    return Obstacle{"out-of-order",
                    fmt::format("'{}' was not opened from a {} in which '{}' sends '{}'", child.id,
                                next.step->transaction->id, next.party(), next.step->id)};
  }
  if (&parent->last() != child.origin) {
    return Obstacle{"parent-moved-on",
                    fmt::format("'{}' has gone on with '{}' since '{}' was opened, so '{}' cannot "
                                "be passed on",
                                parent->id, parent->last().id, child.id, next.follows->id)};
  }
  if (must_wait_for_all(next)) {
    for (const Thread* sibling : parent->children) {
      if (sibling->origin == child.origin && sibling != &child && !has_answered(*sibling)) {
        return Obstacle{"open-subtransaction",
                        fmt::format("'{}' must wait for the subtransaction '{}' to finish, since "
                                    "openSecondaryTransactionsAllowed is false",
                                    next.step->id, sibling->id)};
      }
    }
  }
  return std::nullopt;
}

/// The steps taken in the transactions concerned, their parents and their direct children, as far
/// as the sender takes part in them.
std::set<const Step*> steps_in_view(const Continuation& next, const Participants& people) {
  std::set<const Step*> steps;
  if (next.follows == nullptr) {
    return steps;
  }
  const std::string sender = people.holder_of(next.party());
  const auto add = [&](const Thread* thread) {
    if (thread != nullptr && (people.holder_of(thread->initiator) == sender ||
                              people.holder_of(thread->executor) == sender)) {
      for (const Entry* entry : thread->messages) {
        steps.insert(entry->step);
      }
    }
  };
  for (const Thread* thread : {next.follows->thread, next.target()}) {
    if (thread != nullptr) {
      add(thread);
      add(thread->parent());
      std::ranges::for_each(thread->children, add);
    }
  }
  return steps;
}

std::optional<Obstacle> unmet_condition(const Continuation& next, const Participants& people) {
  if (next.step->conditions.empty()) {
    return std::nullopt;
  }
  const std::set<const Step*> taken = steps_in_view(next, people);
  const auto any_taken = [&](const Refs<Step>& steps) {
    return std::ranges::any_of(steps, [&](const Step* step) { return taken.contains(step); });
  };
  for (const SendCondition* condition : next.step->conditions) {
    const bool unmet_before =
        condition->before.empty() ? !condition->after.empty() : any_taken(condition->before);
    if (unmet_before && !any_taken(condition->after)) {
      std::string terms =
          condition->after.empty() ? "" : "after one of " + quoted_ids(condition->after);
      if (!condition->before.empty()) {
        terms += (terms.empty() ? "before any of " : " or before any of ") +
                 quoted_ids(condition->before);
      }
      return Obstacle{"send-condition", fmt::format("by condition '{}', '{}' may be sent only {}",
                                                    condition->id, next.step->id, terms)};
    }
  }
  return std::nullopt;
}

} // namespace

const Thread* Continuation::target() const {
  if (move == Move::open) {
    return nullptr;
  }
  return move == Move::reply ? follows->thread : follows->thread->parent();
}

const std::string& Continuation::party() const {
  const Step& previous = *follows->step;
  return keeps_turn(previous, {step, move}) ? follows->thread->sender_of(previous)
                                            : follows->thread->receiver_of(previous);
}

const Entry& Ledger::add(Entry entry, Thread thread) {
  Thread*& running = threads_by_id_[thread.id];
  if (running == nullptr) {
    running = &threads_.emplace_back(std::move(thread));
    running->origin = origin_of(entry);
    if (running->origin != nullptr) {
      threads_by_id_.at(running->parent()->id)->children.push_back(running);
    }
  }
  entry.thread = running;
  const Entry& added = entries_.emplace_back(std::move(entry));
  running->messages.push_back(&added);
  entries_by_id_[added.id] = &added;
  return added;
}

const Entry* Ledger::find_entry(const std::string& id) const {
  const auto found = entries_by_id_.find(id);
  return found == entries_by_id_.end() ? nullptr : found->second;
}

const Thread* Ledger::find_thread(const std::string& id) const {
  const auto found = threads_by_id_.find(id);
  return found == threads_by_id_.end() ? nullptr : found->second;
}

std::vector<Continuation> continuations(const Thread& thread) {
  std::vector<Continuation> found;
  for (const auto [step, move] : thread.last().step->followers) {
    if (move != Move::stray) {
      found.push_back({&thread.last(), step, move});
    }
  }
  for (const Thread* child : thread.children) {
    for (const auto [step, move] : child->last().step->followers) {
      if (move == Move::give_back && step->transaction == thread.type) {
        found.push_back({&child->last(), step, move});
      }
    }
  }
  std::ranges::sort(found, [](const Continuation& left, const Continuation& right) {
    return std::tie(right.follows->record, left.step) < std::tie(left.follows->record, right.step);
  });
  return found;
}

std::string party_to_go_on(const Thread& thread) {
  const Step& last = *thread.last().step;
  const auto any_follower = [&](bool (*test)(const Step&, Follower)) {
    return std::ranges::any_of(last.followers, [&](Follower next) { return test(last, next); });
  };
  if (last.ends || !any_follower(may_follow)) {
    return {};
  }
  return any_follower(takes_turn) ? thread.receiver_of(last) : thread.sender_of(last);
}

std::optional<Obstacle> obstacle_to(const Continuation& next, const Participants& people) {
  if (next.follows == nullptr) {
    if (!next.step->to_executor) {
      return Obstacle{"out-of-turn",
                      fmt::format("the executor cannot begin with '{}'", next.step->id)};
    }
    return unmet_condition(next, people);
  }
  const Thread& thread = *next.follows->thread;
  if (&thread.last() != next.follows) {
    return Obstacle{"out-of-order", fmt::format("'{}' has gone on with '{}' since '{}'", thread.id,
                                                thread.last().id, next.follows->id)};
  }
  if (!may_follow(*next.follows->step, {next.step, next.move})) {
    return Obstacle{
        "out-of-turn",
        fmt::format("after '{}' it is the turn of '{}', who cannot send '{}'", next.follows->id,
                    people.holder_of(thread.receiver_of(*next.follows->step)), next.step->id)};
  }
  if (next.move == Move::give_back) {
    if (std::optional<Obstacle> obstacle = obstacle_to_return(next, people)) {
      return obstacle;
    }
  }
  return unmet_condition(next, people);
}

} // namespace expressdb::interaction
