#include "runtime/validation/reach.hpp"

#include "core/text/text.hpp"
#include "core/values/value_format.hpp"

#include <algorithm>
#include <unordered_set>

namespace expressdb::validation {

ReachFinder::ReachFinder(evaluator::Evaluator& evaluator)
    : evaluator_(evaluator), schema_(evaluator.schema()), declarations_(schema_.attributes.size()) {
  for (AttributeId id = 0; id < schema_.attributes.size(); ++id) {
    declarations_[schema_.original(id)].push_back(id);
    attributes_by_name_.emplace(to_upper(schema_.attributes[id].name), schema_.original(id));
  }
}

Reach ReachFinder::gather(const std::function<void()>& start) {
  reach_ = {};
  seen_.clear();
  types_with_rules_.clear();
  evaluator_.begin();
  try {
    start();
  } catch (const evaluator::Failure&) {
    // Nothing tells where the rest leads.
    reach_.forward.insert(no_id);
    reach_.backward.insert(no_id);
  }
  return std::move(reach_);
}

Reach ReachFinder::of_entity(EntityId entity) {
  return gather([&] {
    for (const WhereRule& rule : schema_.entities[entity].where_rules) {
      add(rule.condition, {.entity = entity});
    }
    for (const AttributeId id : schema_.entities[entity].attributes) {
      const Attribute& attribute = schema_.attributes[id];
      add_bounds(attribute.type);
      if (add_rules_of(attribute.type) || attribute.kind == AttributeKind::derived) {
        add_attribute(schema_.original(id));
      }
    }
    for (const UniqueRule& rule : schema_.entities[entity].unique_rules) {
      for (const AttributeId id : rule.attributes) {
        if (declarations_[id].size() > 1 || schema_.attributes[id].kind != AttributeKind::stored) {
          add_attribute(id);
        }
      }
    }
  });
}

Reach ReachFinder::of_global_rule(AlgorithmId rule) {
  return gather([&] { add_routine(rule); });
}

Reach ReachFinder::of_clause(AlgorithmId rule, std::size_t index) {
  return gather([&] {
    const evaluator::Term& clause = *evaluator_.preparer().routine(rule).where_rules[index];
    add(*clause.operands[0]->operands[0]->operands[1]);
  });
}

void ReachFinder::add(const Expression& expression, const evaluator::Declared& self) {
  if (expression.root != no_id && seen_.insert(&expression).second) {
    add(evaluator_.preparer().expression(expression, self));
  }
}

void ReachFinder::add_routine(AlgorithmId id) {
  const Algorithm& algorithm = schema_.algorithms[id];
  if (!seen_.insert(&algorithm).second) {
    return;
  }
  const evaluator::Routine& routine = evaluator_.preparer().routine(id);
  add(*routine.body);
  for (const evaluator::Term* clause : routine.where_rules) {
    add(*clause);
  }
  for (const Variable& variable : algorithm.variables) {
    add_bounds(variable.type);
  }
  add_bounds(algorithm.result);
}

void ReachFinder::add_attribute(AttributeId original) {
  if (!seen_.insert(&declarations_[original]).second) {
    return;
  }
  for (const AttributeId id : declarations_[original]) {
    const Attribute& attribute = schema_.attributes[id];
    add_bounds(attribute.type);
    if (attribute.kind == AttributeKind::derived) {
      add(attribute.derivation, {.entity = attribute.owner});
    } else if (attribute.kind == AttributeKind::inverse && attribute.inverts != no_id) {
      reach_.backward.insert(attribute.inverts);
    } else if (may_hold_entities(evaluator::Declared{.type = attribute.type}, schema_)) {
      reach_.forward.insert(original);
    }
  }
}

void ReachFinder::add_bounds(TypeId type) {
  while (type != no_id && seen_.insert(&schema_.types[type]).second) {
    const Type& resolved = schema_.resolve(type);
    for (const Bound* bound : {&resolved.lower, &resolved.upper}) {
      if (!bound->value) {
        add(bound->expression);
      }
    }
    type = resolved.is_aggregate() ? resolved.target : no_id;
  }
}

bool ReachFinder::add_rules_of(TypeId type) {
  evaluator_.check_depth();
  const Type& written = schema_.types[type];
  if (written.kind != TypeKind::defined) {
    return written.is_aggregate() && add_rules_of(written.target);
  }
  const auto [known, is_new] = types_with_rules_.try_emplace(written.target, false);
  if (is_new) {
    const DefinedType& defined = schema_.defined_types[written.target];
    known->second = !defined.where_rules.empty();
    for (const WhereRule& rule : defined.where_rules) {
      add(rule.condition, {.type = defined.underlying});
    }
    known->second = add_rules_of(defined.underlying) || known->second;
    for (const TypeId alternative : defined.alternatives) {
      known->second = add_rules_of(alternative) || known->second;
    }
  }
  return known->second;
}

/// Equality of values reads every attribute, to any depth.
bool ReachFinder::compares_entities(const evaluator::Term& term) const {
  const bool compares = term.op == Op::equal || term.op == Op::not_equal ||
                        term.is_builtin(Builtin::value_in) ||
                        term.is_builtin(Builtin::value_unique);
  const auto holds_entities = [&](const evaluator::Term* operand) {
    return may_hold_entities(declared_of(*operand, schema_), schema_) &&
           !(operand->is_constant && operand->constant.is(evaluator::Kind::aggregate) &&
             operand->constant.aggregate().size() == 0);
  };
  if (term.op == Op::case_of) {
    return holds_entities(term.operands[0]) &&
           std::ranges::any_of(
               std::span(term.operands).subspan(2), [&](const evaluator::Term* arm) {
                 return std::ranges::any_of(std::span(arm->operands).subspan(1), holds_entities);
               });
  }
  return compares && std::ranges::all_of(term.operands, holds_entities);
}

void ReachFinder::add(const evaluator::Term& term) {
  evaluator_.check_depth();
  if (term.op == Op::attribute) {
    add_attribute(term.id);
  } else if (term.op == Op::named_attribute) {
    const auto [first, last] = attributes_by_name_.equal_range(std::string(term.constant.text()));
    std::for_each(first, last, [&](const auto& named) { add_attribute(named.second); });
  } else if (term.op == Op::call) {
    add_routine(term.id);
  } else if (term.op == Op::population) {
    reach_.populations.insert(term.id);
  } else if (term.is_builtin(Builtin::rolesof) ||
             (term.is_builtin(Builtin::usedin) && (term.role || !term.operands[1]->is_constant))) {
    reach_.backward.insert(term.role ? term.role->attribute : no_id);
  } else if (compares_entities(term)) {
    reach_.forward.insert(no_id);
  }
  for (const evaluator::Term* operand : term.operands) {
    add(*operand);
  }
}

template <class Visit>
void ChangeTracer::visit_targets(InstanceId id, Visit visit) {
  const std::optional<Record> record = reader_.model().record(id);
  std::string_view rest = record ? record->values.encoded() : std::string_view();
  for (std::size_t at = 0; !rest.empty() && at < record->shape->slots.size(); ++at) {
    value_format::for_each_reference(value_format::take(rest), [&](InstanceId target) {
      visit(record->shape->slots[at].original, target);
    });
  }
}

ChangeTracer::ChangeTracer(evaluator::ModelReader& reader, std::span<const InstanceId> changed,
                           std::span<const InstanceId> retargeted)
    : reader_(reader), retargeted_(retargeted) {
  const auto note = [&](std::vector<InstanceId>& steps, InstanceId id) {
    if (!std::ranges::binary_search(changed, id)) {
      steps.push_back(id);
    }
  };
  for (const InstanceId id : changed) {
    for (const auto& [source, shape, position] : reader_.referrers_of(id)) {
      note(referrers_[shape->slots[position].original], source);
    }
    visit_targets(
        id, [&](AttributeId attribute, InstanceId target) { note(targets_[attribute], target); });
  }
}

const std::vector<InstanceId>& ChangeTracer::origins(const Reach& reach) {
  const auto [entry, is_new] = known_.try_emplace({reach.forward, reach.backward});
  std::vector<InstanceId>& found = entry->second;
  if (!is_new) {
    return found;
  }
  std::unordered_set<InstanceId> seen;
  const auto step = [&](const std::set<AttributeId>& ways, AttributeId attribute, InstanceId id) {
    if ((ways.contains(attribute) || ways.contains(no_id)) && seen.insert(id).second) {
      found.push_back(id);
    }
  };
  for (const auto& [steps, ways] :
       {std::pair(&referrers_, &reach.forward), std::pair(&targets_, &reach.backward)}) {
    for (const auto& [attribute, ids] : *steps) {
      for (const InstanceId id : ids) {
        step(*ways, attribute, id);
      }
    }
  }
  for (const InstanceId id : reach.backward.empty() ? retargeted_.first(0) : retargeted_) {
    step(reach.backward, *reach.backward.begin(), id);
  }
  for (std::size_t next = 0; next < found.size();) {
    const InstanceId id = found[next++];
    if (!reach.forward.empty()) {
      for (const auto& [source, shape, position] : reader_.referrers_of(id)) {
        step(reach.forward, shape->slots[position].original, source);
      }
    }
    if (!reach.backward.empty()) {
      visit_targets(id, [&](AttributeId attribute, InstanceId target) {
        step(reach.backward, attribute, target);
      });
    }
  }
  std::erase_if(found, [&](InstanceId id) { return reader_.layout_at(id) == nullptr; });
  std::ranges::sort(found);
  return found;
}

} // namespace expressdb::validation
