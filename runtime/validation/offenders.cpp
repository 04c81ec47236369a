#include "runtime/validation/offenders.hpp"

#include <algorithm>

namespace expressdb::validation {
namespace {

using evaluator::Datum;
using evaluator::Kind;
using evaluator::Term;

bool relation_holds(Op relation, std::int64_t left, std::int64_t right) {
  switch (relation) {
  case Op::equal: return left == right;
  case Op::not_equal: return left != right;
  case Op::less: return left < right;
  case Op::less_equal: return left <= right;
  case Op::greater: return left > right;
  default: return left >= right;
  }
}

/// The aggregates that SIZEOF, or a sum of such, counts; none for any other term.
std::vector<Term*> counted_by(const Term& term) {
  if (term.op != Op::add) {
    return term.is_builtin(Builtin::size_of) ? term.operands : std::vector<Term*>();
  }
  std::vector<Term*> counted = counted_by(*term.operands[0]);
  const std::vector<Term*> more = counted_by(*term.operands[1]);
  if (counted.empty() || more.empty()) {
    return {};
  }
  counted.insert(counted.end(), more.begin(), more.end());
  return counted;
}

class Blame {
public:
  explicit Blame(evaluator::Evaluator& evaluator) : evaluator_(evaluator) {}

  /// The condition is the opposite of `wanted`.
  void trace(Term& condition, bool wanted) {
    if (condition.op == Op::logical_not) {
      trace(*condition.operands[0], !wanted);
    } else if (condition.op == Op::logical_and || condition.op == Op::logical_or) {
      for (Term* operand : condition.operands) {
        if ((*operand)(evaluator_).logical() == Datum::of_bool(!wanted).logical()) {
          trace(*operand, wanted);
        }
      }
    } else if (condition.op >= Op::equal && condition.op <= Op::greater_equal) {
      trace_side(condition, 0, wanted);
      trace_side(condition, 1, wanted);
    }
  }

  std::vector<Offender> offenders;

private:
  void trace_side(Term& comparison, std::size_t side, bool wanted) {
    Term& own = *comparison.operands[side];
    Term& other = *comparison.operands[1 - side];
    const std::vector<Term*> counted = counted_by(own);
    if (counted.empty()) {
      const bool wants_equal = comparison.op == (wanted ? Op::equal : Op::not_equal);
      const Datum limit = wants_equal ? other(evaluator_) : Datum();
      if (limit.is(Kind::aggregate) && limit.aggregate().size() == 0) {
        blame(own, own(evaluator_), {}, 0);
      }
      return;
    }
    std::vector<Datum> aggregates;
    std::int64_t count = 0;
    for (Term* each : counted) {
      const Datum& aggregate = aggregates.emplace_back((*each)(evaluator_));
      count += aggregate.is(Kind::aggregate)
                   ? std::ranges::count_if(aggregate.aggregate().elements(), &Datum::exists)
                   : 0;
    }
    const std::optional<std::int64_t> limit = other(evaluator_).whole();
    const auto would_do = [&](std::int64_t fewer) {
      return fewer >= 0 && fewer < count &&
             wanted == (side == 0 ? relation_holds(comparison.op, fewer, *limit)
                                  : relation_holds(comparison.op, *limit, fewer));
    };
    if (!limit || *limit < 0 || (!would_do(*limit) && !would_do(*limit - 1))) {
      return;
    }
    if (other.is_builtin(Builtin::size_of)) {
      blame_the_rest(aggregates, *other.operands[0]);
      return;
    }
    const bool allows_some = would_do(*limit) ? *limit > 0 : *limit > 1;
    for (std::size_t at = 0; at < counted.size(); ++at) {
      blame(*counted[at], aggregates[at], {}, allows_some ? static_cast<std::size_t>(count) : 0);
    }
  }

  /// `SIZEOF(all) = SIZEOF(good)`
  void blame_the_rest(const std::vector<Datum>& all, Term& good) {
    const Datum spared = good(evaluator_);
    if (all.size() == 1 && all[0].is(Kind::aggregate) && spared.is(Kind::aggregate) &&
        (spared.aggregate().size() != 0 || good.op == Op::query) &&
        std::ranges::all_of(spared.aggregate().elements(),
                            [&](const Datum& each) { return all[0].aggregate().contains(each); })) {
      blame(good, all[0], spared, 0);
    }
  }

  void blame(Term& source, const Datum& aggregate, const Datum& spared, std::size_t among) {
    if (!aggregate.is(Kind::aggregate)) {
      return;
    }
    for (const Datum& element : aggregate.aggregate().elements()) {
      if (element.is(Kind::instance) && evaluator_.reader().layout_of(element) != nullptr &&
          !(spared.exists() && spared.aggregate().contains(element))) {
        offenders.push_back({element.id(), source.op == Op::query ? &source : nullptr, among});
      }
    }
  }

  evaluator::Evaluator& evaluator_;
};

} // namespace

std::vector<Offender> offenders_of(Term& condition, evaluator::Evaluator& evaluator) {
  Blame blame(evaluator);
  try {
    blame.trace(condition, true);
  } catch (const evaluator::Failure&) {
    // The verdict needed less than the whole list does, and stands without it.
    return {};
  }
  std::ranges::stable_sort(blame.offenders, {}, &Offender::id);
  const auto repeats = std::ranges::unique(blame.offenders, {}, &Offender::id);
  blame.offenders.erase(repeats.begin(), repeats.end());
  return std::move(blame.offenders);
}

} // namespace expressdb::validation
