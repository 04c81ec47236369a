#include "standards/iso29481_2/framework/flow.hpp"

#include <deque>
#include <unordered_set>

namespace expressdb::interaction {
namespace {

class FlowTracer {
public:
  explicit FlowTracer(Framework& framework) : framework_(framework) {}

  void trace() {
    connect();
    find_undeclared_openers();
    for (Step& step : framework_.steps) {
      for (Follower& follower : step.followers) {
        if (follower.move == Move::stray && returns(step, *follower.step)) {
          follower.move = Move::give_back;
        }
      }
    }
    infer_directions();
    mark_reachable();
    for (Step& step : framework_.steps) {
      step.ends = !continues(step);
    }
  }

private:
  Step& edit(const Step* step) { return framework_.steps[step - framework_.steps.data()]; }
  TransactionType& edit(const TransactionType* type) {
    return framework_.transactions[type - framework_.transactions.data()];
  }

  static bool returns(const Step& from, const Step& to) {
    return lists(from.transaction->parents, to.transaction);
  }

  void make_opener(const Step& from, Follower& follower) {
    follower.move = Move::open;
    edit(follower.step).opens = true;
    if (!lists(follower.step->transaction->parents, from.transaction)) {
      edit(follower.step->transaction).parents.push_back(from.transaction);
    }
  }

  void connect() {
    for (Step& step : framework_.steps) {
      edit(step.transaction).steps.push_back(&step);
      step.to_executor = step.declared_direction.value_or(true);
      step.opens = step.previous.empty();
      step.hands_over = framework_.alternation == Alternation::demanded;
      for (const Step* previous : step.previous) {
        std::vector<Follower>& followers = edit(previous).followers;
        if (!followers.empty() && followers.back().step == &step) {
          continue;
        }
        followers.push_back(
            {&step, previous->transaction == step.transaction ? Move::reply : Move::stray});
        if (step.first_message == true) {
          make_opener(*previous, followers.back());
        }
      }
    }
  }

  /// Visits the followers of each step that the starts lead to, nearest first.
  template <class Visit>
  void walk(Visit visit) {
    std::deque<const Step*> waiting;
    for (const Step& step : framework_.steps) {
      if (step.previous.empty()) {
        waiting.push_back(&step);
      }
    }
    std::unordered_set<const Step*> seen(waiting.begin(), waiting.end());
    for (; !waiting.empty(); waiting.pop_front()) {
      for (Follower& follower : edit(waiting.front()).followers) {
        const bool first_visit = seen.insert(follower.step).second;
        visit(*waiting.front(), follower, first_visit);
        if (first_visit) {
          waiting.push_back(follower.step);
        }
      }
    }
  }

  /// Where `firstMessage` is not used, crossing into a transaction that is no parent opens it.
  void find_undeclared_openers() {
    const auto may_open = [&](const Step& step) {
      const auto declares_opening = [](const Step* other) {
        return other->previous.empty() || other->first_message == true;
      };
      return !step.first_message && step.to_executor &&
             (!framework_.has_first_message ||
              std::ranges::none_of(step.transaction->steps, declares_opening));
    };
    walk([&](const Step& from, Follower& follower, bool /*first_visit*/) {
      if (follower.move == Move::stray && !returns(from, *follower.step) &&
          may_open(*follower.step)) {
        make_opener(from, follower);
      }
    });
  }

  void infer_directions() {
    walk([&](const Step& from, Follower& follower, bool first_visit) {
      if (first_visit && !follower.step->declared_direction && !follower.step->opens) {
        edit(follower.step).to_executor =
            follower.move == Move::reply ? !from.to_executor
                                         : follower.step->transaction->initiator == from.receiver();
      }
    });
  }

  static bool conditions_can_hold(const Step& step) {
    return std::ranges::all_of(step.conditions, [](const SendCondition* condition) {
      return condition->after.empty() || !condition->before.empty() ||
             std::ranges::any_of(condition->after, &Step::reachable);
    });
  }

  void mark_reachable() {
    Refs<Step> offered;
    for (const Step& step : framework_.steps) {
      if (step.previous.empty() && step.to_executor) {
        offered.push_back(&step);
      }
    }
    // A step that waits for a sendAfter is offered again once others have been reached.
    for (bool progress = true; progress;) {
      progress = false;
      Refs<Step> held_back;
      while (!offered.empty()) {
        Step& step = edit(offered.back());
        offered.pop_back();
        if (!conditions_can_hold(step)) {
          held_back.push_back(&step);
        } else if (!std::exchange(step.reachable, true)) {
          progress = true;
          for (const Follower follower : step.followers) {
            if (may_follow(step, follower)) {
              offered.push_back(follower.step);
            }
          }
        }
      }
      offered = std::move(held_back);
    }
  }

  static bool continues(const Step& step) {
    std::vector<Follower> waiting;
    for (const Follower follower : step.followers) {
      if (follower.move == Move::reply) {
        return true;
      }
      if (follower.move == Move::open) {
        waiting.push_back(follower);
      }
    }
    std::unordered_set<const Step*> seen;
    while (!waiting.empty()) {
      const auto [next, move] = waiting.back();
      waiting.pop_back();
      if (move == Move::give_back && next->transaction == step.transaction) {
        return true;
      }
      const bool leaves = move == Move::stray || (move == Move::give_back && returns(step, *next));
      if (!leaves && seen.insert(next).second) {
        waiting.insert(waiting.end(), next->followers.begin(), next->followers.end());
      }
    }
    return false;
  }

  Framework& framework_;
};

} // namespace

void trace_flow(Framework& framework) {
  FlowTracer(framework).trace();
}

bool takes_turn(const Step& previous, Follower follower) {
  const Step& step = *follower.step;
  switch (follower.move) {
  case Move::reply: return step.to_executor != previous.to_executor;
  case Move::open: return step.to_executor && step.sender() == previous.receiver();
  case Move::give_back: return step.sender() == previous.receiver();
  case Move::stray: break;
  }
  return false;
}

bool keeps_turn(const Step& previous, Follower follower) {
  const Step& step = *follower.step;
  return follower.move != Move::stray && !takes_turn(previous, follower) &&
         step.sender() == previous.sender() && (follower.move != Move::open || step.to_executor);
}

bool may_follow(const Step& previous, Follower follower) {
  return takes_turn(previous, follower) || (!previous.hands_over && keeps_turn(previous, follower));
}

} // namespace expressdb::interaction
