#include "runtime/query/row_maker.hpp"

#include "core/text/text.hpp"
#include "runtime/evaluator/conversion.hpp"
#include "runtime/query/sort_key.hpp"

#include <expressdb/core/diagnostics.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace expressdb {
namespace {

using evaluator::Datum;

/// Runs `work` on a fresh budget, and says what it was for if it fails.
template <class Work>
auto evaluating(evaluator::Evaluator& evaluator, std::string_view text,
                std::optional<InstanceId> id, Work work) {
  try {
    evaluator.begin();
    return work();
  } catch (const evaluator::Failure& failure) {
    throw InputError("not-evaluated",
                     fmt::format("{} cannot be evaluated{}: {}", text,
                                 id ? fmt::format(" for #{}", *id) : "", failure.what()));
  }
}

bool is_indexed(const evaluator::Term& path, Model model, std::span<const Shape* const> shapes) {
  if (path.op != Op::attribute) {
    return false;
  }
  const evaluator::Term* owner = path.operands[0];
  const auto derives_it = [&](const Shape* shape) {
    const std::uint32_t position = shape->position_of(path.id);
    return position != no_id && model.schema()->attributes[shape->slots[position].effective].kind !=
                                    AttributeKind::stored;
  };
  return (owner->op == Op::group ? owner->operands[0] : owner)->op == Op::self &&
         std::ranges::binary_search(model.indexed_attributes(), path.id) &&
         std::ranges::none_of(shapes, derives_it);
}

bool is_more_extreme(const std::string& key, const Total& total, SummaryKind kind) {
  return total.extreme_key.empty() ||
         (kind == SummaryKind::min ? key < total.extreme_key : key > total.extreme_key);
}

void add_whole(Total& total, std::int64_t number) {
  if (std::int64_t sum = 0; __builtin_add_overflow(total.whole, number, &sum)) {
    total.real = total.real.value_or(0) + static_cast<long double>(number);
  } else {
    total.whole = sum;
  }
}

} // namespace

void Total::merge(Total later, SummaryKind kind) {
  count += later.count;
  add_whole(*this, later.whole);
  if (later.real) {
    real = real.value_or(0) + *later.real;
  }
  if (!later.extreme_key.empty() && is_more_extreme(later.extreme_key, *this, kind)) {
    extreme = std::move(later.extreme);
    extreme_key = std::move(later.extreme_key);
  }
}

Value Total::result(SummaryKind kind) const {
  const long double sum = real.value_or(0) + static_cast<long double>(whole);
  switch (kind) {
  case SummaryKind::count: return count;
  case SummaryKind::sum: return count == 0 ? Value() : real ? Value(double(sum)) : Value(whole);
  case SummaryKind::average: return count == 0 ? Value() : Value(double(sum / count));
  default: return extreme;
  }
}

RowMaker::RowMaker(Model model, const QueryDefinition& definition, std::size_t column_count)
    : model_(model), definition_(definition), column_count_(column_count),
      variables_(definition.each.size() + definition.summaries.size()) {
  const EntityId entity = model.schema() ? model.schema()->find_entity(definition.entity) : no_id;
  if (entity == no_id) {
    return;
  }
  evaluator_.emplace(model, definition.schema.get());
  slots_ = model.schema()->slots(entity);
  const auto prepare_all = [&](const auto& items, auto part, std::vector<Prepared>& prepared) {
    for (const auto& item : items) {
      prepared.push_back(prepare(std::invoke(part, item)));
    }
  };
  prepare_all(definition.each, &EachElement::aggregate, each_);
  prepare_all(definition.select, std::identity(), selected_);
  prepare_all(definition.order_by, &Ordering::key, ordering_);
  prepare_all(definition.group_by, std::identity(), grouping_);
  prepare_all(definition.summaries, &Summary::argument, summarised_);
  if (definition.where) {
    where_ = prepare(*definition.where);
  }
}

RowMaker::Prepared RowMaker::prepare(const CompiledExpression& compiled) {
  Prepared prepared{&compiled};
  std::vector<std::optional<Datum>> constants;
  for (const std::string& name : compiled.parameters) {
    const std::optional<std::size_t> variable = variable_position(definition_, name);
    if (variable) {
      prepared.variables.emplace_back(static_cast<std::uint32_t>(constants.size()), *variable);
      constants.emplace_back();
    } else {
      const Value& value = definition_.parameters.at(to_upper(name));
      constants.emplace_back(evaluator_->reader().decode(value.view().encoded(), no_id));
    }
  }
  prepared.term = evaluating(*evaluator_, compiled.expression.text, {}, [&] {
    return &evaluator_->preparer().expression(compiled, constants, definition_.functions);
  });
  return prepared;
}

Datum RowMaker::evaluate(const Prepared& prepared, InstanceId id) {
  return evaluating(*evaluator_, prepared.source->expression.text, id, [&] {
    evaluator::Frame frame(*evaluator_, prepared.term->frame_size);
    frame.self = Datum::of_instance(id);
    for (const auto& [slot, variable] : prepared.variables) {
      frame[slot] = variables_[variable];
    }
    frame.enter();
    return (*prepared.term)(*evaluator_);
  });
}

Value RowMaker::value_of(const Datum& datum, const Prepared& prepared, InstanceId id) {
  const evaluator::Term& term = *prepared.term;
  const TypeId type =
      term.op == Op::attribute ? evaluator_->schema().attributes[term.id].type : no_id;
  return evaluating(*evaluator_, prepared.source->expression.text, id,
                    [&] { return to_value(datum, type, *evaluator_); });
}

std::optional<Lookup> RowMaker::lookup(std::span<const Shape* const> shapes) {
  for (const evaluator::Term* part :
       where_ ? conjuncts_of(*where_->term) : std::vector<evaluator::Term*>()) {
    if (part->op != Op::equal && part->op != Op::same && part->op != Op::in) {
      continue;
    }
    const std::size_t side = part->op != Op::in && part->operands[0]->is_constant ? 1 : 0;
    const evaluator::Term& given = *part->operands[1 - side];
    const bool is_list = part->op == Op::in && given.constant.is(evaluator::Kind::aggregate);
    const std::span<const Datum> wanted =
        is_list ? std::span(given.constant.aggregate().elements()) : std::span(&given.constant, 1);
    // Entities and aggregates can be equal without being stored alike.
    const auto is_simple = [](const Datum& value) {
      return !value.is_entity() && !value.is(evaluator::Kind::aggregate);
    };
    if (given.is_constant && is_indexed(*part->operands[side], model_, shapes) &&
        std::ranges::all_of(wanted, is_simple)) {
      Lookup found{part->operands[side]->id};
      for (const Datum& value : wanted) {
        found.values.push_back(to_value(value, no_id, *evaluator_));
      }
      return found;
    }
  }
  return std::nullopt;
}

bool RowMaker::matches(InstanceId id) {
  const Datum verdict = evaluate(*where_, id);
  if (verdict.exists() && !verdict.is(evaluator::Kind::logical)) {
    throw InputError("not-a-condition",
                     fmt::format("{} is no condition: for #{} it is {}",
                                 where_->source->expression.text, id, describe(verdict)));
  }
  return verdict.is_true();
}

template <class Visit>
void RowMaker::visit_rows(InstanceId id, bool test, std::size_t level, const Visit& visit) {
  if (level == each_.size()) {
    if (!test || !where_ || matches(id)) {
      visit();
    }
    return;
  }
  const Datum whole = evaluate(each_[level], id);
  for (const Datum& element : whole.is(evaluator::Kind::aggregate)
                                  ? std::span(whole.aggregate().elements())
                                  : std::span(&whole, whole.exists() ? 1 : 0)) {
    variables_[level] = element;
    visit_rows(id, test, level + 1, visit);
  }
}

void RowMaker::fill_attributes(FoundRow& row) {
  const Instance instance(model_.link(), row.id);
  const Record record = instance.record();
  const std::size_t count = column_count_ - each_.size();
  for (std::size_t at = 0; at < count; ++at) {
    const std::size_t position = evaluator_ ? record.shape->position_of(slots_[at].original) : at;
    Value& value = row.values.emplace_back(record.values[position]);
    if (evaluator_ && value.kind() == ValueKind::derived) {
      value = instance.get(slots_[at].original);
    }
    if (definition_.distinct) {
      row.identity += value.view().encoded();
    }
  }
  for (std::size_t at = 0; at < each_.size(); ++at) {
    row.values.push_back(value_of(variables_[at], each_[at], row.id));
    append_key(row.identity, variables_[at], KeyUse::grouping, evaluator_->schema());
  }
}

void RowMaker::fill(FoundRow& row, Wanted wanted) {
  if (wanted.values) {
    row.values.reserve(column_count_);
    for (const Prepared& column : selected_) {
      const Datum datum = evaluate(column, row.id);
      row.values.push_back(value_of(datum, column, row.id));
      if (definition_.distinct) {
        append_key(row.identity, datum, KeyUse::grouping, evaluator_->schema());
      }
    }
    if (selected_.empty()) {
      fill_attributes(row);
    }
  }
  for (std::size_t at = 0; wanted.order && at < ordering_.size(); ++at) {
    append_key(row.order, evaluate(ordering_[at], row.id),
               definition_.order_by[at].descending ? KeyUse::descending : KeyUse::ascending,
               evaluator_->schema());
  }
}

void RowMaker::make_rows(InstanceId id, Wanted wanted, std::vector<FoundRow>& rows) {
  visit_rows(id, wanted.test, 0, [&] {
    FoundRow row{id};
    fill(row, wanted);
    rows.push_back(std::move(row));
  });
}

void RowMaker::add_to_total(Total& total, std::size_t summary, const Datum& datum, InstanceId id) {
  using evaluator::Kind;
  const SummaryKind kind = definition_.summaries[summary].kind;
  if (datum.is(Kind::aggregate)) {
    evaluating(*evaluator_, definition_.summaries[summary].name, id,
               [&] { evaluator_->check_depth(); });
    for (const Datum& element : datum.aggregate().elements()) {
      add_to_total(total, summary, element, id);
    }
    return;
  }
  if (!datum.exists()) {
    return;
  }
  ++total.count;
  if (kind == SummaryKind::min || kind == SummaryKind::max) {
    std::string key;
    append_key(key, datum, KeyUse::ascending, evaluator_->schema());
    if (is_more_extreme(key, total, kind)) {
      total.extreme = value_of(datum, summarised_[summary], id);
      total.extreme_key = std::move(key);
    }
  } else if (kind != SummaryKind::count) {
    if (!datum.is_number()) {
      throw InputError("not-a-number",
                       fmt::format("{} needs numbers, but #{} has {}",
                                   definition_.summaries[summary].name, id, describe(datum)));
    }
    if (datum.is(Kind::integer)) {
      add_whole(total, datum.integer());
    } else {
      total.real = total.real.value_or(0) + datum.real();
    }
  }
}

void RowMaker::add_to_groups(InstanceId id, Groups& groups) {
  visit_rows(id, true, 0, [&] {
    key_.clear();
    for (const Prepared& key : grouping_) {
      append_key(key_, evaluate(key, id), KeyUse::grouping, evaluator_->schema());
    }
    const auto [entry, is_new] = groups.try_emplace(key_, Group{id});
    Group& group = entry->second;
    for (std::size_t at = 0; is_new && at < each_.size(); ++at) {
      group.elements.push_back(value_of(variables_[at], each_[at], id));
    }
    group.totals.resize(summarised_.size());
    for (std::size_t at = 0; at < summarised_.size(); ++at) {
      add_to_total(group.totals[at], at, evaluate(summarised_[at], id), id);
    }
  });
}

FoundRow RowMaker::row_of(const Group& group) {
  std::vector<Value> values = group.elements;
  values.resize(each_.size());
  for (std::size_t at = 0; at < summarised_.size(); ++at) {
    values.push_back(group.totals[at].result(definition_.summaries[at].kind));
  }
  for (std::size_t at = 0; at < values.size(); ++at) {
    variables_[at] = datum_from(values[at], *evaluator_);
  }
  FoundRow row{group.id};
  fill(row, {.values = true, .order = true});
  return row;
}

} // namespace expressdb
