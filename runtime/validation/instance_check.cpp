#include "runtime/validation/instance_check.hpp"

#include <algorithm>

namespace expressdb::validation {

InstanceCheck::InstanceCheck(RuleRunner& runner)
    : runner_(runner), schema_(runner.evaluator().schema()),
      model_(runner.evaluator().reader().model()), values_(runner) {}

std::vector<CheckedAttribute> InstanceCheck::declarations_of(Member slot, const Shape& shape) {
  if (slot.effective == no_id) {
    return {};
  }
  std::vector<CheckedAttribute> declarations{values_.prepare(slot.effective)};
  const Attribute& in_force = schema_.attributes[slot.effective];
  if (slot.effective == slot.original || in_force.kind != AttributeKind::stored) {
    return declarations;
  }
  for (const EntityId entity : shape.entities) {
    for (const AttributeId other : schema_.entities[entity].attributes) {
      if (schema_.attributes[other].redeclares == slot.original &&
          !schema_.is_kind_of(in_force.owner, entity)) {
        declarations.push_back(values_.prepare(other));
      }
    }
  }
  return declarations;
}

bool InstanceCheck::can_be_broken(const Attribute& inverse) {
  const Type& type = schema_.resolve(inverse.type);
  if (!type.is_aggregate() || type.lower.value.value_or(0) > 0 ||
      runner_.evaluator().reader().typing(inverse.type).has_computed_bounds) {
    return true;
  }
  if (!type.upper.value) {
    return false;
  }
  const Type& element = schema_.resolve(type.target);
  if (type.kind != TypeKind::set || element.kind != TypeKind::entity) {
    return true;
  }
  std::uint64_t possible_referrers = 0;
  for (const Shape* shape : model_.shapes()) {
    possible_referrers += shape->is_a(element.target) ? model_.count(*shape) : 0;
  }
  return std::cmp_greater(possible_referrers, *type.upper.value);
}

InstanceCheck::Plan InstanceCheck::make_plan(const evaluator::Layout& layout) {
  const Shape& shape = *layout.shape;
  const ValidationOptions& options = runner_.options();
  Plan plan;
  if (asks_for(options, FindingKind::structure)) {
    plan.faults = faults_of(shape, schema_);
  }
  for (const Member slot : shape.slots) {
    plan.slots.push_back(declarations_of(slot, shape));
  }
  for (const evaluator::Access& access : layout.accesses) {
    if (access.kind == AttributeKind::inverse && asks_for(options, FindingKind::inverse) &&
        can_be_broken(schema_.attributes[access.member.effective])) {
      plan.inverses.push_back({&access, values_.prepare(access.member.effective)});
    } else if (access.kind == AttributeKind::derived &&
               values_.can_be_broken(schema_.attributes[access.member.effective])) {
      plan.derived.push_back({&access, values_.prepare(access.member.effective)});
    }
  }
  for (const EntityId id : shape.entities) {
    const Entity& entity = schema_.entities[id];
    runner_.add_where_rules(entity.name, {.entity = id}, entity.where_rules, plan.where_rules);
  }
  return plan;
}

void InstanceCheck::check(const Record& record) {
  evaluator::ModelReader& reader = runner_.evaluator().reader();
  const evaluator::Layout& layout = reader.remember(record);
  if (layout.number >= plans_.size()) {
    plans_.resize(layout.number + 1);
  }
  if (!plans_[layout.number]) {
    plans_[layout.number] = std::make_unique<Plan>(make_plan(layout));
  }
  const Plan& plan = *plans_[layout.number];
  for (const ShapeFault& fault : plan.faults) {
    runner_.log().add(
        finding_at(record, FindingKind::structure, fault.rule, fault.message, fault.rule_text));
  }
  std::string_view rest = record.values.encoded();
  for (std::size_t at = 0; at < plan.slots.size() && !rest.empty(); ++at) {
    const std::string_view value = value_format::take(rest);
    for (const CheckedAttribute& attribute : plan.slots[at]) {
      values_.check_stored(record, attribute, value);
    }
  }
  for (const auto& [access, attribute] : plan.inverses) {
    const Type& type = schema_.resolve(access->type);
    // Where none is allowed, most instances have none, which the rare side of the join tells
    // sooner.
    const bool is_often_used = !type.is_aggregate() || type.lower.value != 0;
    const AttributeId inverted = attribute.declared->inverts;
    const bool is_used =
        inverted != no_id &&
        (!runner_.evaluator().optimises() || is_often_used ||
         reader.is_used_in(record.id, {schema_.attributes[inverted].owner, inverted}));
    values_.check_size(record, *attribute.rule, type,
                       is_used ? model_.inverse(record.id, access->member.effective).size() : 0);
  }
  for (const auto& [access, attribute] : plan.derived) {
    values_.check_derived(record, attribute, *access);
  }
  for (Rule* rule : plan.where_rules) {
    runner_.check(*rule, evaluator::Datum::of_instance(record.id), record);
  }
}

} // namespace expressdb::validation
