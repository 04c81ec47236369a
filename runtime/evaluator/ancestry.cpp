#include "runtime/evaluator/ancestry.hpp"

#include "runtime/evaluator/aggregates.hpp"
#include "runtime/evaluator/evaluator.hpp"
#include "runtime/evaluator/narrowing.hpp"
#include "runtime/evaluator/outline.hpp"

#include <algorithm>

namespace expressdb::evaluator {
namespace {

constexpr unsigned longest_ancestry = 200;
constexpr std::size_t most_ancestries_known = 32768;
constexpr std::size_t largest_small_set = 64;

/// The distinct elements of a bag.
constexpr std::string_view distinct_form =
    "let(v0S,[]) "
    "if(above(size(p0B),0),count_v1(size(p0B),let(v0S,plus(v0S,at(p0B,v1))) ) ,) "
    "return(v0S) givesS";

/// All users, at any depth, that are not in a visited set. It calls the above.
constexpr std::string_view users_form =
    "let(v0S,[]) let(v1S,plus(p1S,p0)) let(v2S,of_types(call(users(p0)))) "
    "if(above(size(v2S),0),count_v3(size(v2S),if(not(in(at(v2S,v3),v1S)),"
    "let(v0S,plus(plus(v0S,at(v2S,v3)),recurse(at(v2S,v3),v1S))) ,) ) ,) "
    "return(v0S) givesS";

/// What uses the instance or any of those in a role. It calls the above.
constexpr std::string_view holders_form =
    "let(v0S,[]) let(v1B,users_in_role(p0)) "
    "if(above(size(v1B),0),count_v2(size(v1B),let(v0S,plus(v0S,at(v1B,v2))) ) ,) "
    "let(v3S,call(p0,[])) "
    "if(above(size(v3S),0),count_v4(size(v3S),let(v1B,users_in_role(at(v3S,v4))) "
    "if(above(size(v1B),0),count_v5(size(v1B),let(v0S,plus(v0S,at(v1B,v5))) ) ,) ) ,) "
    "return(v0S) givesS";

/// Whether any such holder is in an inverse attribute of the second argument.
constexpr std::string_view membership_form =
    "if(above(size(times_inverse(users_in_role(p0),p1)),0),return(TRUE) ,"
    "let(v0B,of_types(users(p0))) "
    "if(above(size(v0B),0),count_v1(size(v0B),if(recurse(at(v0B,v1),p1),return(TRUE) ,) ) ,) ) "
    "return(FALSE) gives";

/// Null unless the outline has `users_form`.
Term* filter_of_users(const Outline& outline, Evaluator& evaluator) {
  return outline.text == users_form &&
                 outline_of(evaluator.preparer().routine(outline.callees[0]), evaluator).text ==
                     distinct_form
             ? outline.filters[0]
             : nullptr;
}

void unite(Datum& set, Datum more, Evaluator& evaluator) {
  if (set.aggregate().size() == 0) {
    set = std::move(more);
  } else if (&set.aggregate() != &more.aggregate() &&
             !std::ranges::all_of(more.aggregate().elements(), [&](const Datum& each) {
               return set.aggregate().contains(each);
             })) {
    set = aggregate_union(std::move(set), std::move(more), Joining::Element::neither, evaluator);
  }
}

void add_instance(Datum& set, InstanceId id) {
  if (Datum instance = Datum::of_instance(id); !set.aggregate().contains(instance)) {
    set.own_aggregate().add(std::move(instance));
  }
}

} // namespace

std::unique_ptr<Ancestry> Ancestry::of(const Routine& routine, Evaluator& evaluator) {
  const Algorithm& algorithm = *routine.algorithm;
  const Outline outline = outline_of(routine, evaluator);
  Term* filter = algorithm.parameter_count == 2 ? filter_of_users(outline, evaluator) : nullptr;
  if (outline.text == holders_form && outline.roles[0] == outline.roles[1]) {
    filter = filter_of_users(
        outline_of(evaluator.preparer().routine(outline.callees[0]), evaluator), evaluator);
  } else if (outline.text == membership_form && algorithm.result != no_id &&
             evaluator.reader().typing(algorithm.result).name == Datum::untyped) {
    filter = outline.filters[0];
  }
  if (filter == nullptr) {
    return nullptr;
  }
  auto ancestry = std::make_unique<Ancestry>();
  ancestry->filter_ = filter;
  ancestry->role_ = outline.roles.empty() ? std::nullopt : std::optional(outline.roles[0]);
  ancestry->inverse_ = outline.inverses.empty() ? no_id : outline.inverses[0];
  return ancestry;
}

void Ancestry::forget() {
  known_.assign(64, {});
  kept_ = 0;
  large_.clear();
}

std::optional<Datum> Ancestry::answer(const Frame& arguments, Evaluator& evaluator) {
  if (!role_ && (!arguments[1].is(Kind::aggregate) || arguments[1].aggregate().size() != 0)) {
    return std::nullopt;
  }
  waiting_.clear();
  Datum gathered = gather(arguments[0].id(), 0, evaluator);
  if (!gathered.exists()) {
    return std::nullopt;
  }
  if (inverse_ == no_id) {
    return gathered;
  }
  const std::vector<Datum>& holders = gathered.aggregate().elements();
  const Datum members = inverse_beside(gathered.aggregate(), arguments[1], inverse_, evaluator);
  return Datum::of_bool(members.is(Kind::aggregate) &&
                        std::ranges::any_of(holders, [&](const Datum& each) {
                          return members.aggregate().contains(each);
                        }));
}

bool Ancestry::passes_filter(const ShapedReferrer& user, Evaluator& evaluator) {
  if (user.shape->id >= passes_.size()) {
    passes_.resize(user.shape->id + 1);
  }
  std::optional<bool>& passes = passes_[user.shape->id];
  if (!passes) {
    Frame frame(evaluator, filter_->id + 1);
    frame[filter_->id] = Datum::of_instance(user.source);
    frame.enter();
    passes = filter_->operand(1, evaluator).is_true();
  }
  return *passes;
}

void Ancestry::keep(InstanceId id, const Datum& gathered) {
  if (gathered.aggregate().size() > largest_small_set) {
    large_.keep_read({MemoKey::Of::walk, 0, {id, 0}}, gathered, Memos::costly);
    return;
  }
  if (++kept_ > known_.size() && known_.size() < most_ancestries_known) {
    known_.assign(known_.size() * 8, {});
  }
  known_[id & (known_.size() - 1)] = {id, gathered};
}

Datum Ancestry::gather(InstanceId id, unsigned depth, Evaluator& evaluator) {
  if (const Known& known = known_[id & (known_.size() - 1)];
      known.id == id && known.gathered.exists()) {
    return known.gathered;
  }
  if (const Memo* memo = large_.find({MemoKey::Of::walk, 0, {id, 0}})) {
    return memo->value();
  }
  if (depth == longest_ancestry) {
    return {};
  }
  evaluator.check_depth();
  Datum gathered = nothing_;
  const std::size_t first = waiting_.size();
  for (const ShapedReferrer& user : evaluator.reader().referrers_of(id)) {
    if (role_ && role_->is_played_by(user)) {
      add_instance(gathered, user.source);
    }
    if (passes_filter(user, evaluator)) {
      waiting_.push_back(user.source);
    }
  }
  const std::size_t last = waiting_.size();
  evaluator.spend(1 + last - first);
  for (std::size_t at = first; at < last; ++at) {
    Datum above = gather(waiting_[at], depth + 1, evaluator);
    if (!above.exists()) {
      return {};
    }
    if (!role_) {
      add_instance(gathered, waiting_[at]);
    }
    evaluator.spend_on_elements(above.aggregate().size());
    unite(gathered, std::move(above), evaluator);
  }
  waiting_.resize(first);
  keep(id, gathered);
  return gathered;
}

} // namespace expressdb::evaluator
