#include "runtime/evaluator/evaluator.hpp"

#include "core/system/threads.hpp"
#include "runtime/evaluator/aggregates.hpp"
#include "runtime/evaluator/statements.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::evaluator {
namespace {

constexpr std::uintptr_t stack_budget = std::uintptr_t{4} << 20;
/// For the most deeply nested expression between two checks of the depth.
constexpr std::uintptr_t stack_reserve = std::uintptr_t{384} << 10;
constexpr std::size_t fewest_memos = 16;
constexpr std::size_t most_memos = 65536;
constexpr std::size_t most_memo_weight = std::size_t{1} << 20;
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

std::size_t weight_of(const Datum& value) {
  return value.is(Kind::aggregate) ? value.aggregate().size() : 0;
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

Evaluator::Evaluator(Model model, const Schema* extended)
    : reader_(model, extended), schema_(reader_.schema()), type_names_(schema_, reader_),
      preparer_(*this), memos_(fewest_memos) {}

void Evaluator::begin(std::uint64_t steps) {
  budget_ = steps_left_ = steps;
  // A coroutine's stack lies outside that of its thread.
  const std::uintptr_t position = stack_position();
  stack_limit_ = std::max(position - stack_budget, stack_floor() < position ? stack_floor() : 0);
  error_count_ = 0;
  stranger = nullptr;
  searches = nullptr;
  if (memo_weight_ > most_memo_weight) {
    std::ranges::fill(memos_, Memo());
    memo_weight_ = 0;
  }
}

void Evaluator::forget() {
  reader_.forget();
  memos_.assign(fewest_memos, {});
  memos_made_ = memo_weight_ = 0;
}

void Evaluator::check_depth() const {
  if (stack_position() < stack_limit_) {
    throw BudgetSpent("the depth budget is spent: the data may be cyclic");
  }
}

void Evaluator::throw_steps_spent() const {
  throw BudgetSpent(fmt::format("the budget of {} steps is spent", budget_));
}

Evaluator::Memo& Evaluator::memo_for(const MemoKey& key) {
  const std::uint64_t hash = key.instances[0] + mixed(key.instances[1] + mixed(key.subject + 1));
  return memos_[hash & (memos_.size() - 1)];
}

void Evaluator::remember(const MemoKey& key, Datum value, std::size_t weight) {
  if (++memos_made_ > memos_.size() && memos_.size() < most_memos) {
    memos_.assign(memos_.size() * 4, {});
  }
  memo_weight_ += weight;
  memo_for(key) = {key, std::move(value)};
}

template <class Compute>
Datum Evaluator::remembered(const MemoKey& key, Compute compute) {
  if (const Memo& memo = memo_for(key); memo.key == key) {
    return memo.value;
  }
  const std::uint64_t errors_before = error_count_;
  Datum value = compute();
  if (error_count_ == errors_before) {
    remember(key, value, weight_of(value));
  }
  return value;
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
    value = evaluate(preparer_.expression(schema_.attributes[access.member.effective].derivation),
                     entity);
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
  if (!entity.is(Kind::instance)) {
    return compute(entity, access);
  }
  if (access.kind == AttributeKind::stored) {
    const std::string_view encoded = reader_.encoded(entity.id(), access.position);
    if (encoded.size() < small_aggregate_bytes &&
        !reader_.typing(access.type).has_computed_bounds) {
      return reader_.decode(encoded, access.type);
    }
  }
  return remembered({MemoKey::Of::attribute, access.member.effective, {entity.id(), 0}},
                    [&] { return compute(entity, access); });
}

Datum Evaluator::used_in(const Datum& entity, Role role) {
  if (!entity.is(Kind::instance)) {
    return entity.exists() ? Datum::of_aggregate(TypeKind::bag) : Datum();
  }
  return remembered({MemoKey::Of::role, role.attribute, {entity.id(), role.entity}}, [&] {
    Datum users = reader_.used_in(entity.id(), role);
    spend(users.aggregate().size());
    return users;
  });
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
  const Memo& memo = memo_for(key);
  const auto is_unaffected_by = [&](const Datum& visited) {
    return visited.is(Kind::instance) &&
           !memo.value.aggregate().elements()[1].aggregate().contains(visited);
  };
  if (memo.key == key && std::ranges::all_of(frame[1].aggregate().elements(), is_unaffected_by)) {
    result = memo.value.aggregate().elements()[0];
    own.nodes = memo.value.aggregate().elements()[1];
  } else {
    const std::uint64_t errors_before = error_count_;
    Searches* outer = std::exchange(searches, &own);
    result = run(routine, frame);
    searches = outer;
    if (!own.found_any && error_count_ == errors_before) {
      Datum both = Datum::of_aggregate(TypeKind::list);
      both.own_aggregate().edit() = {result, own.nodes};
      remember(key, std::move(both), weight_of(result) + weight_of(own.nodes));
    }
  }
  if (searches != nullptr && own.found_any) {
    searches->found_any = true;
  } else if (searches != nullptr && !searches->found_any) {
    searches->add(own.nodes, *this);
  }
  return result;
}

Datum Evaluator::call(const Routine& routine, std::span<Term* const> arguments) {
  const Algorithm& algorithm = *routine.algorithm;
  spend(1);
  if (arguments.size() != algorithm.parameter_count) {
    throw Failure(fmt::format("the schema is defective: {} is called with {} arguments",
                              algorithm.name, arguments.size()));
  }
  Frame& caller = *frame_;
  Frame frame(*this, std::max(algorithm.frame_size, algorithm.parameter_count), routine.id);
  MemoKey key{MemoKey::Of::call, routine.id};
  bool has_key = routine.is_worth_remembering;
  for (std::uint32_t slot = 0; slot < arguments.size(); ++slot) {
    const Datum& argument = frame[slot] = (*arguments[slot])(*this);
    has_key = has_key && argument.is(Kind::instance);
    if (has_key) {
      key.instances[slot] = argument.id();
    }
  }
  if (has_key) {
    return remembered(key, [&] { return run(routine, frame); });
  }
  if (routine.has_visited_set && frame[0].is(Kind::instance) && frame[1].is(Kind::aggregate)) {
    return walk(routine, frame);
  }
  Datum result = run(routine, frame);
  if (algorithm.kind == AlgorithmKind::procedure) {
    caller.enter();
    for (std::uint32_t slot = 0; slot < arguments.size(); ++slot) {
      if (algorithm.variables[slot].by_reference) {
        assign(*arguments[slot], std::move(frame[slot]), *this);
      }
    }
  }
  return result;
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
  if (!value.is(Kind::aggregate) || !type.is_aggregate() || type.kind == TypeKind::aggregate) {
    return;
  }
  const TypeKind kind = value.aggregate().kind;
  const bool changes_kind = kind != type.kind && !(fit == Fit::argument && kind == TypeKind::set &&
                                                   type.kind == TypeKind::bag);
  if (!changes_kind && fit != Fit::bounds && (kind != TypeKind::array || fit == Fit::argument)) {
    return;
  }
  const bool computes =
      fit == Fit::bounds || (fit != Fit::attribute && type.kind == TypeKind::array);
  const auto lower = computes ? value_of(type.lower) : type.lower.value;
  const auto upper = computes ? value_of(type.upper) : type.upper.value;
  if (!changes_kind && fit != Fit::bounds && (!lower || lower == value.aggregate().lower)) {
    return;
  }
  check_depth();
  spend_on_elements(value.aggregate().size());
  if (type.kind == TypeKind::set && kind != TypeKind::set) {
    remove_duplicates(value);
  }
  Aggregate& aggregate = value.own_aggregate();
  aggregate.kind = type.kind;
  aggregate.lower = lower;
  aggregate.upper = upper;
  if (reader_.typing(type.target).resolved->kind != TypeKind::entity) {
    for (Datum& element : aggregate.edit()) {
      conform(element, type.target, fit);
    }
  }
}

} // namespace expressdb::evaluator
