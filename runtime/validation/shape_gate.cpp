#include "runtime/validation/shape_gate.hpp"

#include <algorithm>

namespace expressdb::validation {
namespace {

using evaluator::Role;
using evaluator::Term;

class GateFinder {
public:
  explicit GateFinder(evaluator::Evaluator& evaluator)
      : evaluator_(evaluator), schema_(evaluator.schema()) {}

  /// Whether the term uses the variable in no other way than a gate may.
  bool is_gate(const Term& term, std::uint32_t slot) {
    evaluator_.check_depth();
    if (term.is_variable(slot) ||
        (term.op == Op::call && schema_.algorithms[term.id].parent != no_id)) {
      return false;
    }
    if ((term.is_builtin(Builtin::type_of) || term.is_builtin(Builtin::exists)) &&
        is_subject(*term.operands.at(0), slot)) {
      return true;
    }
    // With no users, the condition of a QUERY over them is never evaluated.
    if (lists_users(term.op == Op::query ? *term.operands[0] : term, slot)) {
      return true;
    }
    for (std::uint32_t at = 0; at < term.operands.size(); ++at) {
      const Term& operand = *term.operands[at];
      if (term.op == Op::call && operand.is_variable(slot) ? !parameter_is_gate(term.id, at)
                                                           : !is_gate(operand, slot)) {
        return false;
      }
    }
    return true;
  }

  std::vector<Role> roles;

private:
  static bool is_subject(const Term& term, std::uint32_t slot) {
    return (term.op == Op::group ? *term.operands[0] : term).is_variable(slot);
  }

  bool has_computed_bounds(TypeId type) {
    return type != no_id && evaluator_.reader().typing(type).has_computed_bounds;
  }

  bool lists_users(const Term& term, std::uint32_t slot) {
    std::optional<Role> role = term.role;
    if (term.op == Op::attribute) {
      const Attribute& inverse = schema_.attributes[term.id];
      if (inverse.kind == AttributeKind::inverse && inverse.inverts != no_id &&
          !has_computed_bounds(inverse.type)) {
        role = Role{schema_.attributes[inverse.inverts].owner, inverse.inverts};
      }
    }
    if (!role || !is_subject(*term.operands[0], slot)) {
      return false;
    }
    if (!evaluator_.reader().is_vacant(*role) && std::ranges::count(roles, *role) == 0) {
      roles.push_back(*role);
    }
    return true;
  }

  bool parameter_is_gate(AlgorithmId id, std::uint32_t slot) {
    if (std::ranges::count(assumed_, std::pair(id, slot)) != 0) {
      return true;
    }
    assumed_.emplace_back(id, slot);
    const evaluator::Routine& routine = evaluator_.preparer().routine(id);
    const Algorithm& algorithm = *routine.algorithm;
    return algorithm.kind == AlgorithmKind::function && routine.shows_all_uses &&
           !has_computed_bounds(algorithm.result) &&
           std::ranges::none_of(
               algorithm.variables,
               [&](const Variable& each) { return has_computed_bounds(each.type); }) &&
           is_gate(*routine.body, slot);
  }

  evaluator::Evaluator& evaluator_;
  const Schema& schema_;
  std::vector<std::pair<AlgorithmId, std::uint32_t>> assumed_;
};

} // namespace

std::vector<ShapeGate> gates_of(Term& query, evaluator::Evaluator& evaluator) {
  std::vector<ShapeGate> gates;
  for (Term* conjunct : conjuncts_of(*query.operands[1])) {
    if (GateFinder finder(evaluator); finder.is_gate(*conjunct, query.id)) {
      gates.push_back({conjunct, std::move(finder.roles)});
    }
  }
  std::ranges::stable_sort(gates, {}, [](const ShapeGate& gate) { return gate.roles.size(); });
  return gates;
}

} // namespace expressdb::validation
