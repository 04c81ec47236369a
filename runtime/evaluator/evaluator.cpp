#include "runtime/evaluator/evaluator.hpp"

#include "core/system/threads.hpp"
#include "core/values/value_format.hpp"
#include "runtime/evaluator/aggregates.hpp"
#include "runtime/evaluator/statements.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::evaluator {
namespace {

constexpr std::uintptr_t stack_budget = std::uintptr_t{4} << 20;
/// For the most deeply nested expression between two checks of the depth.
constexpr std::uintptr_t stack_reserve = std::uintptr_t{384} << 10;
/// Decoding an aggregate of fewer bytes again is cheaper than remembering it.
constexpr std::size_t small_aggregate_bytes = 48;

std::uintptr_t stack_position() {
  return reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
}

/// The lowest address that evaluation may use in this thread, whose stack may be a small one.
std::uintptr_t stack_floor() {
  thread_local const std::uintptr_t floor = [] {
    const StackBounds stack = stack_bounds();
    return stack.lowest + std::min(stack_reserve, stack.size / 2);
  }();
  return floor;
}

/// `?`, an instance or a small integer in 32 bits, if it fits.
std::optional<std::uint64_t> packed(const Datum& argument) {
  constexpr std::uint64_t integer_mark = std::uint64_t{1} << 31;
  if (argument.is(Kind::instance) && argument.id() < integer_mark - 1) {
    return argument.id() + 1;
  }
  if (argument.is(Kind::integer) && !argument.is_selected() && argument.id() < (1U << 15)) {
    return integer_mark | (argument.id() << 16) | argument.type();
  }
  return argument.exists() ? std::nullopt : std::optional<std::uint64_t>(0);
}

/// Of at most four arguments; nothing if they do not fit into a key.
std::optional<MemoKey> key_of_call(AlgorithmId id, std::span<const Datum> arguments) {
  const bool are_instances =
      arguments.size() <= 2 &&
      std::ranges::all_of(arguments, [](const Datum& each) { return each.is(Kind::instance); });
  MemoKey key{are_instances ? MemoKey::Of::call : MemoKey::Of::packed_call, id};
  for (std::size_t at = 0; at < arguments.size(); ++at) {
    const auto part = are_instances ? arguments[at].id() : packed(arguments[at]);
    if (!part) {
      return std::nullopt;
    }
    key.instances[at % 2] |= *part << (at / 2 * 32);
  }
  return key;
}

/// Those that the stranger has met from a position on, each once: `?`, one, or an aggregate.
Datum met_since(Stranger& stranger, std::size_t start) {
  std::vector<InstanceId>& met = stranger.met;
  const auto first = met.begin() + static_cast<std::ptrdiff_t>(start);
  std::sort(first, met.end());
  met.erase(std::unique(first, met.end()), met.end());
  if (met.size() - start < 2) {
    return met.size() == start ? Datum() : Datum::of_instance(met.back());
  }
  Datum all = Datum::of_aggregate(TypeKind::set);
  for (const InstanceId id : std::span(met).subspan(start)) {
    all.own_aggregate().add(Datum::of_instance(id));
  }
  return all;
}

void meet_again(Stranger& stranger, const Datum& met) {
  for (const Datum& each : met.is(Kind::aggregate) ? std::span(met.aggregate().elements())
                                                   : std::span(&met, met.exists() ? 1 : 0)) {
    stranger.met.push_back(each.id());
  }
}

} // namespace

Frame& Frame::enclosing(AlgorithmId algorithm) {
  for (Frame* frame = this; frame != nullptr; frame = frame->caller_) {
    if (frame->algorithm_ == algorithm) {
      return *frame;
    }
  }
  throw_no_slot();
}

void Frame::throw_no_slot() {
  throw Failure("the schema is defective: a variable is used outside its algorithm");
}

Evaluator::Evaluator(Model model, const Schema* extended, bool optimises)
    : optimises_(optimises), reader_(model, extended), schema_(reader_.schema()),
      type_names_(schema_, reader_), preparer_(*this), ancestries_(schema_.algorithms.size()) {}

void Evaluator::begin(std::uint64_t steps, std::uint64_t spent_before) {
  budget_ = steps;
  steps_left_ = steps - std::min(steps, spent_before);
  // A coroutine's stack lies outside that of its thread.
  const std::uintptr_t position = stack_position();
  stack_limit_ = std::max(position - stack_budget, stack_floor() < position ? stack_floor() : 0);
  error_count_ = 0;
  stranger = nullptr;
  searches = nullptr;
}

void Evaluator::forget() {
  reader_.forget();
  memos_.clear();
  for (const std::optional<std::unique_ptr<Ancestry>>& ancestry : ancestries_) {
    if (ancestry && *ancestry) {
      (*ancestry)->forget();
    }
  }
}

void Evaluator::check_depth() const {
  if (stack_position() < stack_limit_) {
    throw BudgetSpent("the depth budget is spent: the data may be cyclic");
  }
}

void Evaluator::throw_steps_spent() {
  steps_left_ = 0;
  throw BudgetSpent(fmt::format("the budget of {} steps is spent", budget_));
}

Datum Evaluator::evaluate(Term& root, Datum self) {
  check_depth();
  Frame frame(*this, root.frame_size);
  frame.self = std::move(self);
  frame.enter();
  return root(*this);
}

Datum Evaluator::attribute(const Datum& entity, AttributeId original) {
  const Layout* layout = reader_.layout_of(entity);
  const Access* access = layout == nullptr ? nullptr : layout->find(original);
  return access == nullptr ? Datum() : read(entity, *access);
}

Datum Evaluator::compute(const Datum& entity, const Access& access) {
  Datum value;
  if (access.kind == AttributeKind::derived) {
    spend(1);
    const Attribute& attribute = schema_.attributes[access.member.effective];
    value =
        evaluate(preparer_.expression(attribute.derivation, {.entity = attribute.owner}), entity);
    conform(value, access.type, Fit::attribute);
  } else if (access.kind == AttributeKind::inverse) {
    value = reader_.inverse(entity.is(Kind::instance) ? entity.id() : UINT64_MAX, access);
  } else if (entity.is(Kind::instance)) {
    value = reader_.decode(reader_.encoded(entity.id(), access.position), access.type);
  } else if (access.position != no_id) {
    value = entity.constructed().values[access.position];
  }
  if (value.is(Kind::aggregate)) {
    spend_on_elements(value.aggregate().size());
    if (reader_.typing(access.type).has_computed_bounds) {
      Frame frame(*this, 0);
      frame.self = entity;
      frame.enter();
      conform(value, access.type, Fit::bounds);
    }
  }
  return value;
}

Datum Evaluator::read(const Datum& entity, const Access& access) {
  if (!entity.is(Kind::instance) || !optimises_) {
    return compute(entity, access);
  }
  if (access.kind == AttributeKind::stored) {
    const std::string_view encoded = reader_.encoded(entity.id(), access.position);
    if (!encoded.empty() && value_format::kind_of(encoded) == ValueKind::reference) {
      return Datum::of_instance(value_format::reference_of(encoded));
    }
    if (encoded.size() < small_aggregate_bytes &&
        !reader_.typing(access.type).has_computed_bounds) {
      return reader_.decode(encoded, access.type);
    }
  }
  const MemoKey key{MemoKey::Of::attribute, access.member.effective, {entity.id(), 0}};
  if (const Memo* memo = memos_.find(key)) {
    return memo->value();
  }
  const std::uint64_t errors_before = error_count_;
  const std::uint64_t steps_before = steps_left_;
  Datum value = compute(entity, access);
  if (error_count_ == errors_before && access.kind == AttributeKind::derived) {
    memos_.keep_computed(key, value, steps_before - steps_left_);
  } else if (error_count_ == errors_before) {
    memos_.keep_read(key, value, steps_before - steps_left_);
  }
  return value;
}

Datum Evaluator::used_in(const Datum& entity, Role role) {
  if (!entity.is(Kind::instance)) {
    return entity.exists() ? Datum::of_aggregate(TypeKind::bag) : Datum();
  }
  const MemoKey key{MemoKey::Of::role, role.attribute, {entity.id(), role.entity}};
  if (const Memo* memo = memos_.find(key)) {
    return memo->value();
  }
  if (optimises_ && reader_.is_vacant(role)) {
    return Datum::of_aggregate(TypeKind::bag);
  }
  Datum users = reader_.used_in(entity.id(), role);
  spend(users.aggregate().size());
  if (optimises_) {
    memos_.keep_read(key, users, reader_.referrers_of(entity.id()).size());
  }
  return users;
}

Datum Evaluator::constructed_from(const Datum& entity) {
  const Layout* layout = reader_.layout_of(entity);
  if (layout == nullptr || entity.is(Kind::constructed)) {
    return layout == nullptr ? Datum() : entity;
  }
  Datum copy = Datum::of_entity(reader_.joined(*layout, *layout));
  for (const Access& access : copy.constructed().layout->accesses) {
    if (access.kind == AttributeKind::stored && access.position != no_id) {
      copy.own_constructed().values[access.position] = attribute(entity, access.member.original);
    }
  }
  return copy;
}

Datum Evaluator::run(const Routine& routine, Frame& frame) {
  const Algorithm& algorithm = *routine.algorithm;
  check_depth();
  frame.enter();
  for (std::uint32_t slot = 0; slot < algorithm.parameter_count; ++slot) {
    conform(frame[slot], algorithm.variables[slot].type, Fit::argument);
  }
  execute(*routine.body, *this);
  conform(frame.result, algorithm.result, Fit::argument);
  return std::move(frame.result);
}

Datum Evaluator::walk(const Routine& routine, Frame& frame) {
  const MemoKey key{MemoKey::Of::walk, routine.id, {frame[0].id(), 0}};
  Datum result;
  Searches own;
  const Memo* memo = memos_.find(key);
  const auto is_unaffected_by = [&](const Datum& visited) {
    return visited.is(Kind::instance) &&
           (!memo->trace().exists() || !memo->trace().aggregate().contains(visited));
  };
  if (memo != nullptr && std::ranges::all_of(frame[1].aggregate().elements(), is_unaffected_by)) {
    result = memo->value();
    own.nodes = memo->trace();
  } else {
    const std::uint64_t errors_before = error_count_;
    Searches* outer = std::exchange(searches, &own);
    result = run(routine, frame);
    searches = outer;
    if (!own.found_any && error_count_ == errors_before) {
      memos_.keep_computed(key, result, Memos::costly, own.nodes);
    }
  }
  if (searches != nullptr && own.found_any) {
    searches->found_any = true;
  } else if (searches != nullptr && !searches->found_any) {
    searches->add(std::move(own.nodes), *this);
  }
  return result;
}

Ancestry* Evaluator::ancestry_of(const Routine& routine) {
  std::optional<std::unique_ptr<Ancestry>>& known = ancestries_[routine.id];
  if (!known) {
    known = Ancestry::of(routine, *this);
  }
  return known->get();
}

Datum Evaluator::call_remembered(const Routine& routine, Frame& frame, const MemoKey& key) {
  const bool has_stranger = stranger != nullptr && key.of == MemoKey::Of::call &&
                            std::ranges::count(key.instances, stranger->id()) != 0;
  if (const Memo* memo = memos_.find(key)) {
    if (has_stranger) {
      meet_again(*stranger, memo->trace());
    }
    return memo->value();
  }
  const std::uint64_t errors_before = error_count_;
  const std::uint64_t steps_before = steps_left_;
  const std::size_t met_before = has_stranger ? stranger->met.size() : 0;
  Datum result = run(routine, frame);
  if (error_count_ == errors_before && (!has_stranger || stranger->is_conclusive)) {
    memos_.keep_computed(key, result, steps_before - steps_left_,
                         has_stranger ? met_since(*stranger, met_before) : Datum());
  }
  return result;
}

Datum Evaluator::call_procedure(const Routine& routine, Frame& frame,
                                std::span<Term* const> arguments) {
  std::deque<std::pair<std::uint32_t, Reference>> references;
  for (std::uint32_t slot = 0; slot < arguments.size(); ++slot) {
    Term* argument = arguments[slot];
    if (routine.algorithm->variables[slot].by_reference) {
      references.emplace_back(std::piecewise_construct, std::tuple(slot),
                              std::forward_as_tuple(*argument, *this));
      argument = &references.back().second.term();
    }
    frame[slot] = (*argument)(*this);
  }
  Frame& caller = *frame_;
  run(routine, frame);
  caller.enter();
  for (const auto& [slot, reference] : references) {
    assign(reference.term(), std::move(frame[slot]), *this);
  }
  return {};
}

Datum Evaluator::call(const Routine& routine, std::span<Term* const> arguments) {
  const Algorithm& algorithm = *routine.algorithm;
  spend(1);
  if (arguments.size() != algorithm.parameter_count) {
    throw Failure(fmt::format("the schema is defective: {} is called with {} arguments",
                              algorithm.name, arguments.size()));
  }
  Frame frame(*this, std::max(algorithm.frame_size, algorithm.parameter_count), routine.id);
  if (algorithm.kind == AlgorithmKind::procedure) {
    return call_procedure(routine, frame, arguments);
  }
  for (std::uint32_t slot = 0; slot < arguments.size(); ++slot) {
    frame[slot] = (*arguments[slot])(*this);
  }
  if (routine.is_worth_remembering && !arguments.empty() && frame[0].is(Kind::instance)) {
    Ancestry* ancestry = ancestry_of(routine);
    if (auto answer = ancestry != nullptr ? ancestry->answer(frame, *this) : std::nullopt) {
      return std::move(*answer);
    }
  }
  if (const auto key = routine.is_worth_remembering
                           ? key_of_call(routine.id, frame.slots().first(arguments.size()))
                           : std::nullopt) {
    return call_remembered(routine, frame, *key);
  }
  if (routine.has_visited_set && frame[0].is(Kind::instance) && frame[0].id() <= max_instance_id &&
      frame[1].is(Kind::aggregate)) {
    return walk(routine, frame);
  }
  return run(routine, frame);
}

std::optional<std::int64_t> Evaluator::value_of(const Bound& bound) {
  if (bound.value || (bound.expression.root == no_id && bound.expression.defect.empty())) {
    return bound.value;
  }
  check_depth();
  Term& term = preparer_.expression(bound.expression);
  if (frame_ != nullptr && term.frame_size <= frame_->slots().size() && !term.is_costly) {
    return term(*this).whole();
  }
  // A QUERY in the bound of a defined type must not overwrite the variables of an algorithm.
  const std::span<Datum> variables = frame_ != nullptr ? frame_->slots() : std::span<Datum>();
  Frame frame(*this, std::max(term.frame_size, static_cast<std::uint32_t>(variables.size())));
  std::ranges::copy(variables, frame.slots().begin());
  frame.self = frame_ != nullptr ? frame_->self : Datum();
  frame.enter();
  return term(*this).whole();
}

void Evaluator::conform_value(Datum& value, const Typing& typing, Fit fit) {
  if (value.type() == Datum::untyped) {
    value.set_type(typing.name);
  }
  const Type& type = *typing.resolved;
  if (type.kind == TypeKind::real && value.is(Kind::integer)) {
    const DefinedTypeId name = value.type();
    value = Datum::of_real(value.real());
    value.set_type(name);
  }
  if (!value.is(Kind::aggregate) || !type.is_aggregate()) {
    return;
  }
  const TypeKind kind = value.aggregate().kind;
  const bool takes_any_kind = type.kind == TypeKind::aggregate;
  bool changes = !takes_any_kind && (kind != type.kind || fit == Fit::bounds);
  if (changes || (!takes_any_kind && kind == TypeKind::array && fit != Fit::argument)) {
    const bool computes =
        fit == Fit::bounds || (fit != Fit::attribute && type.kind == TypeKind::array);
    const auto lower = computes ? value_of(type.lower) : type.lower.value;
    const auto upper = computes ? value_of(type.upper) : type.upper.value;
    changes = changes || (lower && lower != value.aggregate().lower);
    if (changes) {
      spend_on_elements(value.aggregate().size());
      if (type.kind == TypeKind::set && kind != TypeKind::set) {
        remove_duplicates(value);
      }
      Aggregate& aggregate = value.own_aggregate();
      aggregate.kind = type.kind;
      aggregate.lower = lower;
      aggregate.upper = upper;
    }
  }
  if (changes ? typing.marks_elements : typing.is_nested) {
    conform_elements(value, 0, type.target, fit);
  }
}

void Evaluator::conform_elements(Datum& aggregate, std::size_t first, TypeId element_type,
                                 Fit fit) {
  check_depth();
  spend_on_elements(aggregate.aggregate().size() - first);
  for (std::size_t at = first; at < aggregate.aggregate().size(); ++at) {
    const Datum& old = aggregate.aggregate().elements()[at];
    Datum element = old;
    conform(element, element_type, fit);
    if (element.kind() != old.kind() || element.type() != old.type() ||
        (element.is(Kind::aggregate) && &element.aggregate() != &old.aggregate())) {
      aggregate.own_aggregate().refine(at, std::move(element));
    }
  }
}

void Evaluator::conform_from(std::size_t first, Datum& aggregate, TypeId type) {
  const Typing& typing = reader_.typing(type);
  if (aggregate.aggregate().kind != typing.resolved->kind || first > aggregate.aggregate().size()) {
    conform_value(aggregate, typing, Fit::variable);
  } else if (typing.marks_elements) {
    conform_elements(aggregate, first, typing.resolved->target, Fit::variable);
  }
}

} // namespace expressdb::evaluator
