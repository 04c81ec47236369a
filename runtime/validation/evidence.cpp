#include "runtime/validation/evidence.hpp"

#include "core/text/text.hpp"
#include "runtime/evaluator/conversion.hpp"

#include <algorithm>

namespace expressdb::validation {
namespace {

using evaluator::Datum;
using evaluator::Kind;
using evaluator::Term;

constexpr std::size_t most_values_seen = 8;

class Evidence {
public:
  Evidence(const Algorithm* rule, std::uint32_t subject, evaluator::Evaluator& evaluator)
      : rule_(rule), subject_(subject), evaluator_(evaluator), schema_(evaluator.schema()) {}

  void gather(Term& term, bool is_qualified) {
    if (term.is_constant || lines.size() >= most_values_seen) {
      return;
    }
    const bool is_qualifier = term.op == Op::attribute || term.op == Op::named_attribute ||
                              term.op == Op::group || term.op == Op::index;
    const std::string name = name_of(term);
    if (!is_qualified && !name.empty() && !term.is_variable(subject_) &&
        (term.op != Op::self || !evaluator_.frame().self.is_entity())) {
      add(name, term(evaluator_));
    }
    if (term.op != Op::query) {
      for (Term* operand : term.operands) {
        gather(*operand, is_qualifier && !name.empty());
      }
    }
  }

  std::vector<std::string> lines;

private:
  void add(const std::string& name, const Datum& value) {
    std::string line = name + " = " + describe(value);
    if (const evaluator::Layout* layout = evaluator_.reader().layout_of(value);
        layout != nullptr && value.is(Kind::instance)) {
      line += " " + layout->shape->name;
    }
    if (std::ranges::find(lines, line) == lines.end()) {
      lines.push_back(std::move(line));
    }
  }

  /// Empty for what is not worth showing: operators and most built-in functions.
  [[nodiscard]] std::string name_of(const Term& term) const {
    const auto qualified = [&](const std::string& qualifier) {
      const std::string base = name_of(*term.operands[0]);
      if (base == "SELF" && qualifier.starts_with('.')) {
        return qualifier.substr(1);
      }
      return base.empty() ? base : base + qualifier;
    };
    switch (term.op) {
    case Op::self: return "SELF";
    case Op::variable:
      if (term.id == subject_) {
        return "SELF";
      }
      return rule_ != nullptr && term.id < rule_->variables.size() ? rule_->variables[term.id].name
                                                                   : "";
    case Op::population: return schema_.entities[term.id].name;
    case Op::attribute: return qualified("." + schema_.attributes[term.id].name);
    case Op::named_attribute: return qualified("." + std::string(term.constant.text()));
    case Op::group: return qualified("");
    case Op::index:
      return qualified(term.operands[1]->is_constant
                           ? "[" + describe(term.operands[1]->constant) + "]"
                           : "[...]");
    case Op::call: return schema_.algorithms[term.id].name + "(...)";
    case Op::query: {
      const std::string source = name_of(*term.operands[0]);
      return "QUERY(" + (source.empty() ? "..." : source) + ")";
    }
    default: return term.is_builtin(Builtin::usedin) ? "USEDIN(...)" : "";
    }
  }

  const Algorithm* rule_;
  std::uint32_t subject_;
  evaluator::Evaluator& evaluator_;
  const Schema& schema_;
};

} // namespace

std::string values_seen(Term& condition, const Algorithm* rule, std::uint32_t subject,
                        evaluator::Evaluator& evaluator) {
  Evidence evidence(rule, subject, evaluator);
  try {
    evidence.gather(condition, false);
  } catch (const evaluator::Failure&) {
    // The verdict did not need this operand.
    evidence.lines.emplace_back("...");
  }
  return join(evidence.lines, ", ");
}

} // namespace expressdb::validation
