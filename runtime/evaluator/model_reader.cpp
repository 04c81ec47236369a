#include "runtime/evaluator/model_reader.hpp"

#include "core/values/value_format.hpp"

#include <expressdb/core/diagnostics.hpp>

#include <algorithm>

namespace expressdb::evaluator {
namespace {

Datum aggregate_of_instances(TypeKind kind, const std::vector<InstanceId>& ids) {
  Datum result = Datum::of_aggregate(kind);
  std::vector<Datum>& elements = result.own_aggregate().edit();
  elements.reserve(ids.size());
  for (const InstanceId id : ids) {
    elements.push_back(Datum::of_instance(id));
  }
  return result;
}

} // namespace

const Schema& schema_to_evaluate(Model model) {
  if (!model.schema()) {
    throw UsageError("no-schema", "the model has no schema, so there are no rules to evaluate; "
                                  "read its file with the schema at hand");
  }
  if (model.schema()->defined_types.size() >= Datum::untyped) {
    throw InputError("schema-too-large", "rules cannot be evaluated with over 65,534 types");
  }
  return *model.schema();
}

const Access* Layout::find(AttributeId original) const {
  const auto found = std::ranges::find_if(
      accesses, [&](const Access& access) { return access.member.original == original; });
  return found == accesses.end() ? nullptr : &*found;
}

ModelReader::ModelReader(Model model, const Schema* extended)
    : model_(model), schema_(extended != nullptr ? *extended : schema_to_evaluate(model)),
      typings_(schema_.types.size()) {
  forget();
}

void ModelReader::forget() {
  recent_.assign(64, {});
  recent_mask_ = recent_.size() - 1;
  fetches_ = 0;
  last_referred_.reset();
  has_instances_.clear();
  role_targets_.clear();
  populations_.clear();
}

void ModelReader::make_room() {
  if (++fetches_ > recent_.size() && recent_.size() < 65536) {
    recent_.assign(recent_.size() * 4, {});
    recent_mask_ = recent_.size() - 1;
  }
}

const ModelReader::Stored& ModelReader::fetch(InstanceId id) {
  make_room();
  if (watch_ != nullptr && std::ranges::binary_search(watch_->changed, id)) {
    watch_->is_touched = true;
  }
  const std::optional<Record> record = model_.record(id);
  return recent_[id & recent_mask_] =
             record ? Stored{id, &layout_of(*record->shape), record->values.encoded()} : Stored{};
}

const Layout& ModelReader::remember(const Record& record) {
  const Layout& layout = layout_of(*record.shape);
  recent_[record.id & recent_mask_] = {record.id, &layout, record.values.encoded()};
  return layout;
}

const Layout& ModelReader::lay_out(const Shape& shape) {
  const Layout*& known = layouts_by_shape_[&shape];
  if (known == nullptr) {
    Layout layout{.number = static_cast<std::uint32_t>(layouts_.size()), .shape = &shape};
    for (const Member member : shape.members) {
      const Attribute& attribute = schema_.attributes[member.effective];
      layout.accesses.push_back(
          {member, attribute.kind, attribute.type, shape.position_of(member.original)});
    }
    known = &layouts_.emplace_back(std::move(layout));
  }
  if (shape.id != no_id) {
    layouts_by_shape_id_.resize(std::max<std::size_t>(layouts_by_shape_id_.size(), shape.id + 1));
    layouts_by_shape_id_[shape.id] = known;
  }
  return *known;
}

const Layout& ModelReader::layout_of(std::span<const EntityId> entities) {
  return layout_of(transient_shape(model_, entities));
}

const Layout& ModelReader::joined(const Layout& left, const Layout& right) {
  const Layout*& known = joined_[(std::uint64_t{left.number} << 32) | right.number];
  if (known == nullptr) {
    std::vector<EntityId> entities;
    std::ranges::set_union(left.shape->entities, right.shape->entities,
                           std::back_inserter(entities));
    if (entities.empty()) {
      throw Failure("an instance of an unknown entity cannot be copied");
    }
    known = &layout_of(entities);
  }
  return *known;
}

std::string_view ModelReader::encoded(InstanceId id, std::uint32_t position) {
  const Stored& entry = recent_[id & recent_mask_];
  std::string_view rest =
      entry.id == id && entry.values.data() != nullptr ? entry.values : fetch(id).values;
  for (; !rest.empty(); --position) {
    const std::string_view value = value_format::take(rest);
    if (position == 0) {
      return value;
    }
  }
  return {};
}

const Typing& ModelReader::work_out_typing(TypeId type) {
  Typing& typing = typings_[type];
  const Type& resolved = *(typing.resolved = &schema_.resolve(type));
  if (schema_.types[type].kind == TypeKind::defined && resolved.kind != TypeKind::select &&
      resolved.kind != TypeKind::entity) {
    typing.name = schema_.types[type].target;
  }
  if (resolved.is_aggregate()) {
    const auto is_computed = [](const Bound& bound) {
      return !bound.value && bound.expression.root != no_id;
    };
    const Typing& element = this->typing(resolved.target);
    typing.has_computed_bounds =
        is_computed(resolved.lower) || is_computed(resolved.upper) || element.has_computed_bounds;
    typing.is_nested = element.resolved->is_aggregate();
    typing.marks_elements = typing.is_nested || element.name != Datum::untyped ||
                            element.resolved->kind == TypeKind::real;
  }
  return typing;
}

DefinedTypeId ModelReader::defined_type_named(std::string_view name) {
  auto known = defined_types_.find(name);
  if (known == defined_types_.end()) {
    known = defined_types_.emplace(name, schema_.find_defined_type(name)).first;
  }
  return known->second;
}

Datum ModelReader::decode_list(std::string_view value, const Type* type, unsigned depth) {
  const bool is_declared = type != nullptr && type->is_aggregate();
  Datum result = Datum::of_aggregate(is_declared ? type->kind : TypeKind::aggregate);
  Aggregate& aggregate = result.own_aggregate();
  if (is_declared) {
    aggregate.lower = type->lower.value;
    aggregate.upper = type->upper.value;
  }
  for (std::string_view rest = value_format::elements_of(value); !rest.empty();) {
    const std::string_view element = value_format::take(rest);
    aggregate.add(value_format::kind_of(element) == ValueKind::reference
                      ? Datum::of_instance(value_format::reference_of(element))
                      : decode(element, is_declared ? type->target : no_id, depth + 1));
  }
  return result;
}

Datum ModelReader::decode(std::string_view value, TypeId type, unsigned depth) {
  namespace format = value_format;
  const ValueKind kind = value.empty() ? ValueKind::unset : format::kind_of(value);
  if (kind == ValueKind::reference) {
    return Datum::of_instance(format::reference_of(value));
  }
  if (depth > format::max_nesting + 1) {
    throw_damaged("values are nested too deeply");
  }
  const Typing declared = type == no_id ? Typing() : typing(type);
  const TypeKind expected = type == no_id ? TypeKind::generic : declared.resolved->kind;
  Datum result;
  switch (kind) {
  case ValueKind::integer:
    result = expected == TypeKind::real
                 ? Datum::of_real(static_cast<double>(format::integer_of(value)))
                 : Datum::of_integer(format::integer_of(value));
    break;
  case ValueKind::real:
    result = Datum::of_real(format::real_of(value));
    if (expected == TypeKind::integer && result.whole()) {
      result = Datum::of_integer(*result.whole());
    }
    break;
  case ValueKind::logical:
    result = expected == TypeKind::enumeration
                 ? Datum::viewing(Kind::enumeration, format::view_of(value).as_enumeration())
                 : static_cast<Logical>(format::tag_of(value) - format::logical);
    break;
  case ValueKind::string: result = Datum::viewing(Kind::string, format::text_of(value)); break;
  case ValueKind::enumeration:
    result = Datum::viewing(Kind::enumeration, format::text_of(value));
    break;
  case ValueKind::binary:
    result = Datum::owning(Kind::binary, format::view_of(value).as_binary().bits());
    break;
  case ValueKind::list: result = decode_list(value, declared.resolved, depth); break;
  case ValueKind::typed: {
    const DefinedTypeId named = defined_type_named(format::type_name_of(value));
    const TypeId underlying = named == no_id ? no_id : schema_.defined_types[named].underlying;
    result = decode(format::typed_value_of(value), underlying, depth + 1);
    if (named != no_id && result.exists() && !result.is_entity() &&
        typing(underlying).resolved->kind != TypeKind::select) {
      result.set_type(named);
      result.set_selected();
    }
    return result;
  }
  default: return result;
  }
  result.set_type(declared.name);
  return result;
}

Datum ModelReader::population(EntityId entity) {
  if (watch_ != nullptr) {
    watch_->is_touched =
        watch_->is_touched || std::ranges::any_of(watch_->changed, [&](InstanceId id) {
          const Shape* shape = shape_at(model_, id);
          return shape == nullptr || shape->is_a(entity);
        });
  }
  Datum& known = populations_[entity];
  if (!known.exists()) {
    known = aggregate_of_instances(TypeKind::set, model_.ids_of(entity));
  }
  return known;
}

Datum ModelReader::inverse(InstanceId id, const Access& access) {
  if (watch_ != nullptr) {
    static_cast<void>(referrers_of(id));
  }
  const std::vector<InstanceId> sources = id > max_instance_id
                                              ? std::vector<InstanceId>()
                                              : model_.inverse(id, access.member.effective);
  const Type& type = *typing(access.type).resolved;
  if (!type.is_aggregate()) {
    return sources.size() == 1 ? Datum::of_instance(sources.front()) : Datum();
  }
  Datum result = aggregate_of_instances(type.kind, sources);
  result.own_aggregate().lower = type.lower.value;
  result.own_aggregate().upper = type.upper.value;
  return result;
}

std::span<const ShapedReferrer> ModelReader::referrers_of(InstanceId id) {
  if (last_referred_ == id) {
    return last_referrers_;
  }
  last_referred_.reset();
  last_referrers_.clear();
  if (id <= max_instance_id) {
    collect_referrers(model_, id, last_referrers_);
  }
  last_referred_ = id;
  if (watch_ != nullptr) {
    // A changed source may have become another entity, or hold the reference elsewhere.
    watch_->is_touched = watch_->is_touched || std::ranges::binary_search(watch_->retargeted, id) ||
                         std::ranges::any_of(last_referrers_, [&](const ShapedReferrer& referrer) {
                           return std::ranges::binary_search(watch_->changed, referrer.source);
                         });
  }
  return last_referrers_;
}

Datum ModelReader::used_in(InstanceId id, Role role) {
  Datum result;
  for (const ShapedReferrer& user : referrers_of(id)) {
    if (!role.is_played_by(user)) {
      continue;
    }
    const InstanceId source = user.source;
    if (!result.exists()) {
      result = Datum::of_aggregate(TypeKind::bag);
    }
    result.own_aggregate().add(Datum::of_instance(source));
    if (Stored& entry = recent_[source & recent_mask_]; entry.id != source) {
      entry = {source, &layout_of(*user.shape)};
      make_room();
    }
  }
  return result.exists() ? result : no_users_;
}

std::vector<InstanceId> ModelReader::targets_of(Role role) {
  std::vector<InstanceId> targets;
  for (const InstanceId user : model_.ids_of(role.entity)) {
    value_format::for_each_reference(
        encoded(user, layout_at(user)->shape->position_of(role.attribute)),
        [&](InstanceId target) { targets.push_back(target); });
  }
  std::ranges::sort(targets);
  return targets;
}

bool ModelReader::is_used_in(InstanceId id, Role role) {
  if (role.entity != no_id && watch_ == nullptr) {
    auto known = std::ranges::find(role_targets_, role, &RoleTargets::role);
    if (known == role_targets_.end()) {
      known = role_targets_.insert(known, {role});
      for (const Shape* shape : model_.shapes()) {
        known->users += shape->is_a(role.entity) ? model_.count(*shape) : 0;
      }
    }
    if (!known->ids && ++known->asked > known->users * 8) {
      known->ids = targets_of(role);
    }
    if (known->ids) {
      return std::ranges::binary_search(*known->ids, id);
    }
  }
  return std::ranges::any_of(referrers_of(id),
                             [&](const ShapedReferrer& user) { return role.is_played_by(user); });
}

bool ModelReader::is_vacant(Role role) {
  if (has_instances_.empty()) {
    has_instances_.resize(schema_.entities.size());
    for (const Shape* shape : model_.shapes()) {
      const bool is_used = model_.count(*shape) != 0;
      for (const EntityId entity : shape->entities) {
        has_instances_[entity] |= is_used ? 1 : 0;
      }
    }
  }
  return role.entity != no_id && has_instances_[role.entity] == 0 && watch_ == nullptr;
}

} // namespace expressdb::evaluator
