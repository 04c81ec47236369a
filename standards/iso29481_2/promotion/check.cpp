#include "standards/iso29481_2/framework/flow.hpp"
#include "standards/iso29481_2/framework/read_framework.hpp"
#include "standards/iso29481_2/framework/schema_findings.hpp"
#include "standards/iso29481_2/promotion/classes.hpp"

#include <expressdb/iso29481_2/framework.hpp>

#include <fmt/core.h>

#include <set>

namespace expressdb::interaction {
namespace {

/// Adds the complex elements of `owner`, at any depth.
void collect_elements(const Definition& owner, std::set<const ComplexElement*>& found) {
  Refs<ComplexElement> waiting = owner.complex_elements;
  while (!waiting.empty()) {
    const ComplexElement* element = waiting.back();
    waiting.pop_back();
    if (found.insert(element).second) {
      waiting.insert(waiting.end(), element->complex_elements.begin(),
                     element->complex_elements.end());
    }
  }
}

class SenseChecker {
public:
  SenseChecker(const Framework& framework, std::vector<Diagnostic>& findings)
      : framework_(framework), findings_(findings) {}

  void check() {
    for (const TransactionType& transaction : framework_.transactions) {
      check_transaction(transaction);
      check_cut_off_steps(transaction);
    }
    for (const Step& step : framework_.steps) {
      check_step(step);
      check_send_conditions(step);
    }
    for (const ComplexElement& element : framework_.complex_elements) {
      check_rows(element);
    }
    for (const ElementCondition& condition : framework_.element_conditions) {
      check_element_condition(condition);
    }
    for (const Definition* definition : framework_.all) {
      check_use(*definition);
    }
  }

private:
  void error(const char* code, const Definition& subject, const std::string& problem,
             std::string advice) {
    findings_.push_back(finding(Severity::error, code, subject, problem, std::move(advice)));
  }
  void warn(const char* code, const Definition& subject, const std::string& problem,
            std::string advice) {
    findings_.push_back(finding(Severity::warning, code, subject, problem, std::move(advice)));
  }

  void check_transaction(const TransactionType& transaction) {
    const auto can_end = [](const Step* step) { return step->ends && step->reachable; };
    if (std::ranges::none_of(transaction.steps, &Step::opens)) {
      error("no-first-message", transaction, "has no first message",
            "give it a MessageInTransactionType from initiator to executor that has no previous, "
            "or, for a subtransaction, one with firstMessage true");
    } else if (std::ranges::any_of(transaction.steps, &Step::reachable) &&
               std::ranges::none_of(transaction.steps, can_end)) {
      const bool gives_back = std::ranges::any_of(transaction.steps, [](const Step* step) {
        return step->reachable && step->can_give_back();
      });
      findings_.push_back(
          finding(gives_back ? Severity::warning : Severity::error, "no-end", transaction,
                  "never ends: each of its messages that can be sent asks for more",
                  "add a closing message that no message of this transaction names as previous"));
    }
    for (const TransactionType* parent : transaction.parents) {
      if (parent != &transaction && !parent->declared_subtransactions.empty() &&
          !lists(parent->declared_subtransactions, &transaction)) {
        warn("unlisted-subtransaction", *parent,
             fmt::format("opens '{}', which its subTransactions do not list", transaction.id),
             "add it to subTransactions");
      }
    }
  }

  static bool is_offered(const Step& step) {
    return step.previous.empty() || std::ranges::any_of(step.previous, &Step::reachable);
  }

  /// One fault cuts off many steps, so they share a finding.
  void check_cut_off_steps(const TransactionType& transaction) {
    Refs<Step> cut_off = transaction.steps;
    std::erase_if(cut_off, [](const Step* step) { return is_offered(*step); });
    if (cut_off.empty()) {
      return;
    }
    const Step& first = *cut_off.front();
    cut_off.erase(cut_off.begin());
    warn("unreachable-message", first,
         "can never be sent, since none of its previous can" +
             (cut_off.empty() ? "" : "; nor can " + quoted_ids(cut_off)),
         "mend what blocks the messages before it, or add a previous that can be sent");
  }

  void check_step(const Step& step) {
    if (step.opens && !step.to_executor) {
      error("wrong-direction", step, "opens its transaction, but goes from executor to initiator",
            "set initiatorToExecutor to true, or make it follow a message of its transaction");
    } else if (!step.reachable && is_offered(step)) {
      warn("unreachable-message", step,
           "can never be sent: its previous messages or its conditions rule that out",
           "mend its previous or its sendAfter, or remove it");
    }
    for (const Follower follower : step.followers) {
      if (keeps_turn(step, follower)) {
        report_second_message(step, *follower.step, follower.move);
      } else if (!takes_turn(step, follower)) {
        report_broken_link(step, *follower.step, follower.move);
      }
    }
  }

  void report_second_message(const Step& previous, const Step& step, Move move) {
    const std::string problem =
        fmt::format("lets '{}' send twice in a row, after '{}'", step.sender()->id, previous.id);
    if (framework_.alternation == Alternation::demanded) {
      error(move == Move::reply ? "wrong-direction" : "previous-role", step,
            fmt::format("{}, but VISI {} demands that parties alternate", problem,
                        framework_.visi_version),
            fmt::format("let '{}' send it, take '{}' out of its previous, or move to VISI 1.6",
                        previous.receiver()->id, previous.id));
    } else if (framework_.alternation == Alternation::usual) {
      warn("no-alternation", step, problem,
           "this works here, but other VISI software may demand that parties alternate");
    }
  }

  void report_broken_link(const Step& previous, const Step& step, Move move) {
    const std::string removal = fmt::format("or take '{}' out of its previous", previous.id);
    if (step.sender() != previous.receiver()) {
      error("previous-role", step,
            fmt::format("is sent by '{}', but its previous '{}' is received by '{}'",
                        step.sender()->id, previous.id, previous.receiver()->id),
            fmt::format("let '{}' send it, {}", previous.receiver()->id, removal));
    } else if (move == Move::stray) {
      error(
          "previous-transaction", step,
          fmt::format("follows '{}' of transaction '{}', but neither opens '{}' nor returns to it",
                      previous.id, previous.transaction->id, step.transaction->id),
          "make it a firstMessage from initiator to executor, " + removal);
    }
  }

  void check_send_conditions(const Step& step) {
    Refs<Step> forbidden;
    for (const SendCondition* condition : step.conditions) {
      if (condition->after.empty()) {
        forbidden.insert(forbidden.end(), condition->before.begin(), condition->before.end());
      }
    }
    const auto all_forbidden = [&](const Refs<Step>& steps) {
      return !steps.empty() &&
             std::ranges::all_of(steps, [&](const Step* other) { return lists(forbidden, other); });
    };
    if (all_forbidden(step.previous)) {
      error("contradictory-conditions", step,
            "must be sent before every message that it can follow: " + quoted_ids(step.previous),
            "take them out of sendBefore");
    }
    for (const SendCondition* condition : step.conditions) {
      if (condition->before.empty() && all_forbidden(condition->after)) {
        error("contradictory-conditions", step,
              "must be sent both after and before " + quoted_ids(condition->after),
              fmt::format("drop '{}', or the sendBefore that opposes it", condition->id));
      } else if (std::ranges::any_of(condition->before, [&](const Step* other) {
                   return condition->before.size() == 1 && lists(condition->after, other);
                 })) {
        warn("contradictory-conditions", *condition,
             fmt::format("has {} in both sendAfter and sendBefore, so it always holds",
                         quoted_ids(condition->before)),
             "keep it in one of them");
      }
    }
  }

  void check_rows(const ComplexElement& element) {
    if (element.min_rows < 0 || element.max_rows.value_or(element.min_rows) < element.min_rows) {
      error("row-bounds", element, "has a minOccurs and maxOccurs that no number of rows meets",
            "make them 0 or more, with minOccurs at most maxOccurs");
    }
  }

  void check_element_condition(const ElementCondition& condition) {
    if (!condition.editing) {
      warn("unknown-condition", condition,
           fmt::format("has the condition '{}', and so no effect", condition.condition),
           "use FIXED, EMPTY or FREE");
      return;
    }
    const auto [first, is_new] = conditions_.emplace(
        std::tuple(condition.step, condition.complex_elements, condition.simple_element),
        &condition);
    if (!is_new && first->second->editing != condition.editing) {
      error("contradictory-conditions", condition,
            fmt::format("makes {} what '{}' makes {}", condition.condition, first->second->id,
                        first->second->condition),
            "remove one of them, or narrow it to a message or an element");
    }
    if (!applies_somewhere(condition)) {
      warn("unused-definition", condition, "matches no element of any message it applies to",
           "name elements that the message has, a parent before its child, or remove it");
    }
  }

  [[nodiscard]] bool applies_somewhere(const ElementCondition& condition) const {
    std::set<const ComplexElement*> scope;
    for (const Step& step : framework_.steps) {
      if (condition.step == nullptr || condition.step == &step) {
        collect_elements(*step.message, scope);
      }
    }
    for (const ComplexElement* element : condition.complex_elements) {
      if (!scope.contains(element)) {
        return false;
      }
      scope = element == condition.complex_elements.back() ? decltype(scope){element}
                                                           : decltype(scope){};
      std::set<const ComplexElement*> inner;
      collect_elements(*element, inner);
      scope.merge(inner);
    }
    return std::ranges::any_of(scope, [&](const ComplexElement* element) {
      return condition.simple_element == nullptr ||
             lists(element->simple_elements, condition.simple_element);
    });
  }

  void check_use(const Definition& definition) {
    // The rest need no reference: messages use them directly.
    static const std::set<std::string_view> needing_reference{
        "RoleType",          "TransactionPhaseType",
        "MessageType",       "ComplexElementType",
        "SimpleElementType", "UserDefinedType",
        "GroupType",         "MessageInTransactionTypeCondition"};
    if (!definition.used && needing_reference.contains(definition.entity)) {
      warn("unused-definition", definition, "is not used", "refer to it, or remove it");
    }
  }

  const Framework& framework_;
  std::vector<Diagnostic>& findings_;
  std::map<std::tuple<const Step*, Refs<ComplexElement>, const SimpleElement*>,
           const ElementCondition*>
      conditions_;
};

} // namespace

std::vector<Diagnostic> check(Model framework, const Schema& templates,
                              const Diagnostics* reader_diagnostics) {
  const Framework definitions = read_framework(framework);
  std::vector<Diagnostic> findings = schema_findings(framework, reader_diagnostics);
  findings.insert(findings.end(), definitions.gaps.begin(), definitions.gaps.end());
  if (definitions.gaps.empty()) {
    const ClassTable table(definitions, templates);
    findings.insert(findings.end(), table.findings.begin(), table.findings.end());
    SenseChecker(definitions, findings).check();
  }
  std::ranges::sort(findings, {}, [](const Diagnostic& found) {
    return std::tie(found.place.line, found.code, found.message);
  });
  return findings;
}

} // namespace expressdb::interaction
