#include "runtime/evaluator/narrowing.hpp"

#include "core/values/value_format.hpp"
#include "runtime/evaluator/aggregates.hpp"
#include "runtime/evaluator/evaluator.hpp"

#include <algorithm>

// Global rules join populations with nested queries, which as written take quadratic time. Two
// kinds of condition on the inner variable `y` let the candidates be found from the other side:
//
// - `y.attribute :=: x` or `x IN y.attribute`: only the instances that refer to `x` can match.
// - A condition that uses `y`, through any depth of calls, only in `aggregate * y.inverse`. That is
//   empty unless an element of the aggregate refers to `y`. So the condition is evaluated once for
//   a stranger, for whom all are empty, noting the instances that the elements do refer to. Every
//   other instance would take the same course and get the same answer.
namespace expressdb::evaluator {
namespace {

constexpr std::size_t smallest_population_to_narrow = 8;

class NarrowingFinder {
public:
  explicit NarrowingFinder(Evaluator& evaluator) : evaluator_(evaluator) {}

  Term* find(Term& query) {
    for (Term* conjunct : conjuncts_of(*query.operands[1])) {
      assumed_.clear();
      if (referred_side(*conjunct, query.id) != nullptr ||
          (count_uses(*conjunct, query.id) != 0 && only_intersects(*conjunct, query.id))) {
        return conjunct;
      }
    }
    return nullptr;
  }

  /// The `x` of `y.attribute :=: x` or `x IN y.attribute`, or null.
  Term* referred_side(const Term& condition, std::uint32_t slot) const {
    if (condition.op != Op::same && condition.op != Op::in) {
      return nullptr;
    }
    for (std::size_t side = condition.op == Op::in ? 1 : 0; side < 2; ++side) {
      const Term& path = *condition.operands[side];
      Term* other = condition.operands[1 - side];
      if (path.op == Op::attribute && is_variable_or_its_group(*path.operands[0], slot) &&
          count_uses(*other, slot) == 0 && is_always_stored(path.id)) {
        return other;
      }
    }
    return nullptr;
  }

private:
  static bool is_variable_or_its_group(const Term& term, std::uint32_t slot) {
    return (term.op == Op::group ? *term.operands[0] : term).is_variable(slot);
  }

  [[nodiscard]] bool is_always_stored(AttributeId original) const {
    const std::vector<Attribute>& attributes = evaluator_.schema().attributes;
    return attributes[original].kind == AttributeKind::stored &&
           std::ranges::none_of(attributes, [&](const Attribute& other) {
             return other.redeclares == original && other.kind != AttributeKind::stored;
           });
  }

  bool only_intersects(const Term& term, std::uint32_t slot) {
    evaluator_.check_depth();
    if (term.is_variable(slot) || (term.op == Op::call && is_nested(term.id))) {
      return false;
    }
    for (std::uint32_t at = 0; at < term.operands.size(); ++at) {
      const Term& operand = *term.operands[at];
      const bool is_fine = term.op == Op::call && operand.is_variable(slot)
                               ? parameter_only_intersects(term.id, at)
                               : (term.action == intersect_inverse && at == term.id &&
                                  operand.operands[0]->is_variable(slot)) ||
                                     only_intersects(operand, slot);
      if (!is_fine) {
        return false;
      }
    }
    return true;
  }

  /// A nested algorithm can use the variable without being passed it.
  [[nodiscard]] bool is_nested(AlgorithmId id) const {
    return evaluator_.schema().algorithms[id].parent != no_id;
  }

  bool parameter_only_intersects(AlgorithmId id, std::uint32_t slot) {
    if (std::ranges::find(assumed_, std::pair(id, slot)) != assumed_.end()) {
      return true;
    }
    assumed_.emplace_back(id, slot);
    const Routine& routine = evaluator_.preparer().routine(id);

    return routine.algorithm->kind == AlgorithmKind::function && routine.shows_all_uses &&
           only_intersects(*routine.body, slot);
  }

  Evaluator& evaluator_;
  std::vector<std::pair<AlgorithmId, std::uint32_t>> assumed_;
};

std::optional<std::vector<InstanceId>> candidates_by_reference(Term& query, Evaluator& evaluator) {
  const Term& condition = **query.narrowing;
  Term& referred = *condition.operands[count_uses(*condition.operands[0], query.id) == 0 ? 0 : 1];
  const Datum target = referred(evaluator);
  if (!target.is(Kind::instance)) {
    return std::nullopt;
  }
  std::vector<InstanceId> ids;
  const Datum users = evaluator.used_in(target, {});
  for (const Datum& user : users.aggregate().elements()) {
    ids.push_back(user.id());
  }
  return ids;
}

std::optional<std::vector<InstanceId>> candidates_by_stranger(Term& query, Evaluator& evaluator) {
  Stranger stranger{.entity = query.operands[0]->id};
  evaluator.frame()[query.id] = Datum::of_instance(stranger.id());
  evaluator.stranger = &stranger;
  const bool matches = (**query.narrowing)(evaluator).is_true();
  evaluator.stranger = nullptr;
  if (matches || !stranger.is_conclusive) {
    return std::nullopt;
  }
  return std::move(stranger.met);
}

void meet_targets(const Aggregate& sources, const Attribute& inverse, Evaluator& evaluator) {
  Stranger& stranger = *evaluator.stranger;
  if (!evaluator.schema().is_kind_of(stranger.entity, inverse.owner) || inverse.inverts == no_id) {
    stranger.is_conclusive = false;
  }
  for (const Datum& source : sources.elements()) {
    const Layout* layout =
        source.is(Kind::instance) ? evaluator.reader().layout_of(source) : nullptr;
    if (layout != nullptr) {
      value_format::for_each_reference(
          evaluator.reader().encoded(source.id(), layout->shape->position_of(inverse.inverts)),
          [&](InstanceId target) { stranger.met.push_back(target); });
    }
  }
}

} // namespace

Datum inverse_beside(const Aggregate& other, const Datum& owner, AttributeId inverse,
                     Evaluator& evaluator) {
  if (evaluator.stranger == nullptr || !owner.is(Kind::instance) ||
      owner.id() != evaluator.stranger->id()) {
    return evaluator.attribute(owner, inverse);
  }
  const Attribute& attribute = evaluator.schema().attributes[inverse];
  meet_targets(other, attribute, evaluator);
  return Datum::of_aggregate(evaluator.reader().typing(attribute.type).resolved->kind);
}

Datum intersect_inverse(Term& term, Evaluator& evaluator) {
  Term& path = *term.operands[term.id];
  const Datum other = term.operand(1 - term.id, evaluator);
  const Datum owner = path.operand(0, evaluator);
  if (!other.is(Kind::aggregate)) {
    return {};
  }
  const Datum sources = inverse_beside(other.aggregate(), owner, path.id, evaluator);
  return sources.is(Kind::aggregate)
             ? aggregate_intersection(other.aggregate(), sources.aggregate(), evaluator)
             : Datum();
}

Datum query_source(Term& query, Evaluator& evaluator) {
  Datum source = query.operand(0, evaluator);
  if (query.operands[0]->op != Op::population || evaluator.stranger != nullptr ||
      !evaluator.optimises() || source.aggregate().size() < smallest_population_to_narrow) {
    return source;
  }
  if (!query.narrowing) {
    query.narrowing = NarrowingFinder(evaluator).find(query);
    if (*query.narrowing != nullptr) {
      query.narrows_by_reference =
          NarrowingFinder(evaluator).referred_side(**query.narrowing, query.id) != nullptr;
    }
  }
  if (*query.narrowing == nullptr) {
    return source;
  }
  auto ids = query.narrows_by_reference ? candidates_by_reference(query, evaluator)
                                        : candidates_by_stranger(query, evaluator);
  if (!ids) {
    return source;
  }
  evaluator.spend_on_elements(ids->size());
  std::ranges::sort(*ids);
  ids->erase(std::unique(ids->begin(), ids->end()), ids->end());
  Datum narrowed = Datum::of_aggregate(TypeKind::set);
  for (const InstanceId id : *ids) {
    if (std::ranges::binary_search(source.aggregate().elements(), id, {}, &Datum::id)) {
      narrowed.own_aggregate().add(Datum::of_instance(id));
    }
  }
  return narrowed;
}

} // namespace expressdb::evaluator
