#include "runtime/evaluator/visited_set.hpp"

#include "runtime/evaluator/aggregates.hpp"
#include "runtime/evaluator/evaluator.hpp"

#include <algorithm>

namespace expressdb::evaluator {
namespace {

Datum search_visited(Term& term, Evaluator& evaluator) {
  const Datum node = term.operand(0, evaluator);
  const Logical found = membership(node, term.operand(1, evaluator));
  if (Searches* searches = evaluator.searches) {
    if (found != Logical::false_ || !node.is(Kind::instance)) {
      searches->found_any = true;
    } else {
      searches->add(node, evaluator);
    }
  }
  return found;
}

class VisitedSetUses {
public:
  explicit VisitedSetUses(const Routine& routine) : routine_(routine) {}

  /// Goes over the body until it finds no more variables that take the set.
  bool are_all_harmless() {
    for (std::size_t known = 0; known != holders_.size();) {
      known = holders_.size();
      searches.clear();
      if (!is_harmless(*routine_.body)) {
        return false;
      }
    }
    return true;
  }

  std::vector<Term*> searches;

private:
  [[nodiscard]] bool is_holder(const Term& term) const {
    return term.op == Op::variable && std::ranges::find(holders_, term.id) != holders_.end();
  }

  /// The set, with or without additions.
  bool is_the_set(Term& term) {
    return is_holder(term) ||
           (term.op == Op::add && is_the_set(*term.operands[0]) && is_harmless(*term.operands[1]));
  }

  bool is_harmless(Term& term) {
    const bool is_recursion = term.op == Op::call && term.id == routine_.id;
    if ((term.op != Op::assign && term.op != Op::in && !is_recursion) ||
        term.operands.size() != 2 || !is_the_set(*term.operands[1])) {
      return !is_holder(term) && std::ranges::all_of(term.operands, [&](Term* operand) {
        return is_harmless(*operand);
      });
    }
    Term& first = *term.operands[0];
    if (term.op == Op::assign) {
      if (first.op == Op::variable && !is_holder(first)) {
        holders_.push_back(first.id);
      }
      return first.op == Op::variable;
    }
    if (term.op == Op::in) {
      searches.push_back(&term);
    }
    return is_harmless(first);
  }

  const Routine& routine_;
  std::vector<std::uint32_t> holders_{1};
};

} // namespace

void Searches::add(Datum more_nodes, Evaluator& evaluator) {
  if (!more_nodes.exists()) {
    return;
  }
  if (!nodes.exists()) {
    nodes = Datum::of_aggregate(TypeKind::set);
  }
  const bool is_one = more_nodes.is(Kind::instance);
  if (!is_one && more_nodes.aggregate().size() > nodes.aggregate().size()) {
    std::swap(nodes, more_nodes);
  }
  nodes = aggregate_union(std::move(nodes), std::move(more_nodes),
                          is_one ? Joining::Element::right : Joining::Element::neither, evaluator);
}

bool prepare_visited_set(const Routine& routine) {
  VisitedSetUses uses(routine);
  if (!routine.is_worth_remembering || !routine.shows_all_uses ||
      routine.algorithm->parameter_count != 2 || !uses.are_all_harmless() ||
      uses.searches.empty()) {
    return false;
  }
  for (Term* search : uses.searches) {
    search->action = search_visited;
  }
  return true;
}

} // namespace expressdb::evaluator
