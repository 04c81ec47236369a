#include "runtime/query/search.hpp"

#include "core/text/text.hpp"
#include "runtime/evaluator/comparison.hpp"
#include "runtime/evaluator/conversion.hpp"

#include <expressdb/core/diagnostics.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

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

/// Orders any two data, as sorting needs, with the order of EXPRESS where there is one.
std::strong_ordering total_order(const Datum& left, const Datum& right, const Schema& schema,
                                 unsigned depth = 0) {
  using evaluator::Kind;
  if (left.is(Kind::enumeration) && right.is(Kind::enumeration) && left.type() != right.type()) {
    return left.type() <=> right.type();
  }
  if (const std::optional<int> order = order_of(left, right, schema)) {
    return *order <=> 0;
  }
  if (left.kind() != right.kind() || depth > 100) {
    return left.kind() <=> right.kind();
  }
  if (left.is(Kind::aggregate)) {
    const std::vector<Datum>& one = left.aggregate().elements();
    const std::vector<Datum>& other = right.aggregate().elements();
    return std::lexicographical_compare_three_way(
        one.begin(), one.end(), other.begin(), other.end(),
        [&](const Datum& a, const Datum& b) { return total_order(a, b, schema, depth + 1); });
  }
  return left.is(Kind::instance) ? left.id() <=> right.id() : std::strong_ordering::equal;
}

} // namespace

Search::Search(Model model, const QueryDefinition& definition)
    : model_(model), definition_(definition), shapes_(model.shapes(definition.entity)) {
  const EntityId entity = model.schema() ? model.schema()->find_entity(definition.entity) : no_id;
  if (entity == no_id) {
    return;
  }
  evaluator_.emplace(model);
  slots_ = model.schema()->slots(entity);
  for (const CompiledExpression& selected : definition.select) {
    selected_.push_back(&prepare(selected));
  }
  if (definition.where) {
    where_ = &prepare(*definition.where);
    find_lookup();
  }
}

evaluator::Term& Search::prepare(const CompiledExpression& compiled) {
  std::vector<Datum> parameters;
  for (const std::string& name : compiled.parameters) {
    const Value& value = definition_.parameters.at(to_upper(name));
    parameters.push_back(evaluator_->reader().decode(value.view().encoded(), no_id));
  }
  return *evaluating(*evaluator_, compiled.expression.text, {},
                     [&] { return &evaluator_->preparer().expression(compiled, parameters); });
}

bool Search::is_indexed(const evaluator::Term& path) const {
  if (path.op != Op::attribute) {
    return false;
  }
  const evaluator::Term* owner = path.operands[0];
  const auto derives_it = [&](const Shape* shape) {
    const std::uint32_t position = shape->position_of(path.id);
    return position != no_id &&
           model_.schema()->attributes[shape->slots[position].effective].kind !=
               AttributeKind::stored;
  };
  return (owner->op == Op::group ? owner->operands[0] : owner)->op == Op::self &&
         std::ranges::binary_search(model_.indexed_attributes(), path.id) &&
         std::ranges::none_of(shapes_, derives_it);
}

void Search::find_lookup() {
  for (const evaluator::Term* part : conjuncts_of(*where_)) {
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
    if (given.is_constant && is_indexed(*part->operands[side]) &&
        std::ranges::all_of(wanted, is_simple)) {
      lookup_ = {part->operands[side]->id};
      for (const Datum& value : wanted) {
        lookup_->values.push_back(to_value(value, no_id, *evaluator_));
      }
      return;
    }
  }
}

std::vector<InstanceId> Search::candidates() const {
  if (!lookup_) {
    return model_.ids_of(shapes_);
  }
  std::vector<InstanceId> ids;
  for (const Value& value : lookup_->values) {
    if (!value.is_unset()) {
      std::ranges::copy(model_.find_by_value(lookup_->attribute, value), std::back_inserter(ids));
    }
  }
  std::ranges::sort(ids);
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  std::erase_if(ids, [&](InstanceId id) {
    return std::ranges::find(shapes_, &model_.at(id).shape()) == shapes_.end();
  });
  return ids;
}

bool Search::matches(InstanceId id) {
  if (where_ == nullptr) {
    return true;
  }
  const std::string& text = definition_.where->expression.text;
  const Datum verdict = evaluating(
      *evaluator_, text, id, [&] { return evaluator_->evaluate(*where_, Datum::of_instance(id)); });
  if (verdict.exists() && !verdict.is(evaluator::Kind::logical)) {
    throw InputError("not-a-condition", fmt::format("{} is no condition: for #{} it is {}", text,
                                                    id, describe(verdict)));
  }
  return verdict.is_true();
}

void Search::sort(std::vector<InstanceId>& ids, std::size_t wanted) {
  std::vector<std::vector<Datum>> keys;
  for (const Ordering& ordering : definition_.order_by) {
    evaluator::Term& term = prepare(ordering.key);
    std::vector<Datum>& column = keys.emplace_back();
    for (const InstanceId id : ids) {
      column.push_back(evaluating(*evaluator_, ordering.key.expression.text, id, [&] {
        return evaluator_->evaluate(term, Datum::of_instance(id));
      }));
    }
  }
  std::vector<InstanceId> rows(ids.size());
  std::iota(rows.begin(), rows.end(), 0);
  const auto comes_first = [&](std::size_t one, std::size_t other) {
    for (std::size_t at = 0; at < keys.size(); ++at) {
      if (keys[at][one].exists() != keys[at][other].exists()) {
        return keys[at][one].exists();
      }
      const auto order = total_order(keys[at][one], keys[at][other], evaluator_->schema());
      if (std::is_neq(order)) {
        return std::is_lt(order) != definition_.order_by[at].descending;
      }
    }
    return one < other;
  };
  std::ranges::partial_sort(rows, rows.begin() + static_cast<std::ptrdiff_t>(wanted), comes_first);
  rows.resize(wanted);
  for (InstanceId& row : rows) {
    row = ids[row];
  }
  ids = std::move(rows);
}

void Search::run(bool is_ordered, const std::function<void(InstanceId)>& visit) {
  std::vector<InstanceId> ids = candidates();
  std::uint64_t left = definition_.limit.value_or(UINT64_MAX);
  if (is_ordered && !definition_.order_by.empty()) {
    std::erase_if(ids, [&](InstanceId id) { return !matches(id); });
    sort(ids, std::min<std::uint64_t>(left, ids.size()));
    std::ranges::for_each(ids, visit);
    return;
  }
  for (auto id = ids.begin(); id != ids.end() && left != 0; ++id) {
    if (matches(*id)) {
      visit(*id);
      --left;
    }
  }
}

void Search::fill_columns(InstanceId id, std::span<Value> values) {
  if (!selected_.empty()) {
    for (std::size_t at = 0; at < values.size(); ++at) {
      evaluator::Term& term = *selected_[at];
      const TypeId type =
          term.op == Op::attribute ? evaluator_->schema().attributes[term.id].type : no_id;
      values[at] = evaluating(*evaluator_, definition_.select[at].expression.text, id, [&] {
        return to_value(evaluator_->evaluate(term, Datum::of_instance(id)), type, *evaluator_);
      });
    }
    return;
  }
  const Instance instance(model_.link(), id);
  const Record record = instance.record();
  for (std::size_t at = 0; at < values.size(); ++at) {
    const std::size_t position = evaluator_ ? record.shape->position_of(slots_[at].original) : at;
    values[at] = record.values[position];
    if (evaluator_ && values[at].kind() == ValueKind::derived) {
      values[at] = instance.get(slots_[at].original);
    }
  }
}

std::string Search::explain() const {
  std::string text;
  if (lookup_) {
    const Attribute& attribute = model_.schema()->attributes[lookup_->attribute];
    text =
        fmt::format("look up {} in the index of {}.{}\n", counted(lookup_->values.size(), "value"),
                    model_.schema()->entities[attribute.owner].name, attribute.name);
  } else {
    text = fmt::format("scan {} of {}\n", counted(model_.count(definition_.entity), "instance"),
                       definition_.entity);
  }
  if (definition_.where) {
    text += fmt::format("keep where {}\n", definition_.where->expression.text);
  }
  for (const Ordering& ordering : definition_.order_by) {
    text += fmt::format("order by {}{}\n", ordering.key.expression.text,
                        ordering.descending ? " DESC" : "");
  }
  if (definition_.limit) {
    text += fmt::format("stop after {}\n", *definition_.limit);
  }
  return text;
}

} // namespace expressdb
