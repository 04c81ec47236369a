// What only the expressions of a query can do.
#include "runtime/evaluator/conversion.hpp"
#include "runtime/evaluator/expressions.hpp"

#include <expressdb/runtime/query.hpp>

namespace expressdb::evaluator {
namespace {

/// `step` of an entity, or a list of what it gives for all elements of an aggregate.
template <class Step>
Datum through_aggregates(const Datum& from, Evaluator& evaluator, const Step& step) {
  if (!from.is(Kind::aggregate)) {
    return step(from);
  }
  evaluator.check_depth();
  evaluator.spend(from.aggregate().size());
  Datum result = Datum::of_aggregate(TypeKind::list);
  std::vector<Datum>& all = result.own_aggregate().edit();
  for (const Datum& element : from.aggregate().elements()) {
    if (Datum found = through_aggregates(element, evaluator, step); found.is(Kind::aggregate)) {
      const std::vector<Datum>& more = found.aggregate().elements();
      evaluator.spend_on_elements(more.size());
      all.insert(all.end(), more.begin(), more.end());
    } else if (found.exists()) {
      all.push_back(std::move(found));
    }
  }
  return result;
}

} // namespace

Datum follow_path(Term& term, Evaluator& evaluator) {
  return through_aggregates(term.operand(0, evaluator), evaluator, [&](const Datum& entity) {
    const Layout* layout = evaluator.reader().layout_of(entity);
    if (term.op == Op::group) {
      return layout != nullptr && layout->shape->is_a(term.id) ? entity : Datum();
    }
    const Access* access =
        layout == nullptr ? nullptr : access_of(term, *layout, evaluator.schema());
    return access == nullptr ? Datum() : evaluator.read(entity, *access);
  });
}

Datum call_query_function(Term& term, Evaluator& evaluator) {
  std::vector<Value> arguments;
  for (std::size_t at = 1; at < term.operands.size(); ++at) {
    arguments.push_back(to_value(term.operand(at, evaluator), no_id, evaluator));
  }
  return through_aggregates(term.operand(0, evaluator), evaluator, [&](const Datum& self) {
    if (!self.is(Kind::instance) || evaluator.reader().layout_of(self) == nullptr) {
      return Datum();
    }
    const Instance instance(evaluator.reader().model().link(), self.id());
    return datum_from(term.function->call(instance, arguments), evaluator);
  });
}

} // namespace expressdb::evaluator
