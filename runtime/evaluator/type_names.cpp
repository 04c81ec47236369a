#include "runtime/evaluator/type_names.hpp"

#include "core/text/text.hpp"

#include <algorithm>

namespace expressdb::evaluator {
namespace {

/// The keywords of the simple or aggregation type of a value and of those that it specialises.
struct Keywords {
  std::uint32_t number = 0;
  std::array<std::string_view, 3> words{};
};

Keywords keywords_of(const Datum& datum) {
  switch (datum.kind()) {
  case Kind::integer: return {1, {"INTEGER", "REAL", "NUMBER"}};
  case Kind::real: return {2, {"REAL", "NUMBER"}};
  case Kind::logical:
    return datum.logical() == Logical::unknown ? Keywords{3, {"LOGICAL"}}
                                               : Keywords{4, {"BOOLEAN", "LOGICAL"}};
  case Kind::string: return {5, {"STRING"}};
  case Kind::binary: return {6, {"BINARY"}};
  case Kind::aggregate:
    switch (datum.aggregate().kind) {
    case TypeKind::array: return {7, {"ARRAY"}};
    case TypeKind::list: return {8, {"LIST"}};
    case TypeKind::set: return {9, {"SET", "BAG"}};
    case TypeKind::bag: return {10, {"BAG"}};
    default: return {};
    }
  default: return {};
  }
}

void add_name(Aggregate& names, std::string name) {
  Datum datum = Datum::owning(Kind::string, std::move(name));
  datum.set_name();
  if (!names.contains(datum)) {
    names.add(std::move(datum));
  }
}

} // namespace

std::uint32_t TypeNames::key_of_value(const Datum& datum) {
  const auto next = static_cast<std::uint32_t>((value_keys_.size() * 2) + 1);
  return value_keys_.try_emplace((datum.type() * 16) + keywords_of(datum).number, next)
      .first->second;
}

std::vector<std::string> TypeNames::names_of(EntityId entity, DefinedTypeId type) const {
  const Declaration& declaration = entity != no_id
                                       ? static_cast<const Declaration&>(schema_.entities[entity])
                                       : schema_.defined_types[type];
  std::vector<std::string> names{to_upper(schema_.name + "." + declaration.name)};
  const auto add = [&](std::uint32_t schema, const std::string& name) {
    if (schema < schema_.schema_names.size()) {
      names.push_back(to_upper(schema_.schema_names[schema] + "." + name));
    }
  };
  add(declaration.origin, declaration.name);
  for (const InterfacedName& interfaced : schema_.interfaced_names) {
    if (interfaced.entity == entity && interfaced.defined_type == type) {
      add(interfaced.schema, interfaced.name);
    }
  }
  return names;
}

void TypeNames::add_names(Aggregate& names, EntityId entity, DefinedTypeId type) const {
  for (std::string& name : names_of(entity, type)) {
    add_name(names, std::move(name));
  }
}

void TypeNames::add_selects(Aggregate& names, const Shape* shape,
                            std::vector<DefinedTypeId> types) const {
  std::ranges::sort(types);
  for (DefinedTypeId id = 0; id < schema_.defined_types.size(); ++id) {
    const Type& resolved = schema_.resolve(schema_.defined_types[id].underlying);
    if (resolved.kind != TypeKind::select) {
      continue;
    }
    const DefinedType& select = schema_.defined_types[resolved.target];
    if (shape != nullptr ? std::ranges::any_of(select.selectable_entities,
                                               [&](EntityId entity) { return shape->is_a(entity); })
                         : std::ranges::any_of(select.selectable_types, [&](DefinedTypeId type) {
                             return std::ranges::binary_search(types, type);
                           })) {
      add_names(names, no_id, id);
    }
  }
}

Datum TypeNames::type_of(const Datum& datum) {
  const std::uint32_t key = key_of(datum);
  if (key < by_key_.size() && by_key_[key].exists()) {
    return by_key_[key];
  }
  Datum result = Datum::of_aggregate(TypeKind::set);
  Aggregate& names = result.own_aggregate();
  if (const Layout* layout = reader_.layout_of(datum)) {
    for (const EntityId entity : layout->shape->entities) {
      add_names(names, entity, no_id);
    }
    add_selects(names, layout->shape, {});
  } else {
    std::vector<DefinedTypeId> types;
    for (DefinedTypeId type = datum.type(); type != Datum::untyped;) {
      types.push_back(type);
      add_names(names, no_id, type);
      const Type& underlying = schema_.types[schema_.defined_types[type].underlying];
      type = underlying.kind == TypeKind::defined ? underlying.target : Datum::untyped;
    }
    for (const std::string_view word : keywords_of(datum).words) {
      if (!word.empty()) {
        add_name(names, std::string(word));
      }
    }
    add_selects(names, nullptr, std::move(types));
  }
  by_key_.resize(std::max<std::size_t>(by_key_.size(), key + 1));
  return by_key_[key] = result;
}

Datum TypeNames::roles_of(InstanceId id) {
  std::vector<AttributeId> attributes;
  for (const ShapedReferrer& referrer : reader_.referrers_of(id)) {
    const AttributeId attribute = referrer.shape->slots[referrer.position].original;
    if (attribute != no_id && std::ranges::find(attributes, attribute) == attributes.end()) {
      attributes.push_back(attribute);
    }
  }
  Datum result = Datum::of_aggregate(TypeKind::set);
  for (const AttributeId used : attributes) {
    const Attribute& attribute = schema_.attributes[used];
    for (const std::string& entity : names_of(attribute.owner, no_id)) {
      add_name(result.own_aggregate(), entity + "." + to_upper(attribute.name));
    }
  }
  return result;
}

std::optional<Role> TypeNames::resolve_role(const std::string& name) const {
  const std::size_t first_dot = name.find('.');
  const std::size_t last_dot = name.rfind('.');
  if (first_dot == last_dot) {
    return std::nullopt;
  }
  const std::string qualified = name.substr(0, last_dot);
  const std::string entity_name = qualified.substr(first_dot + 1);
  std::vector<EntityId> entities{schema_.find_entity(entity_name)};
  for (const InterfacedName& interfaced : schema_.interfaced_names) {
    if (equal_ignoring_case(interfaced.name, entity_name)) {
      entities.push_back(interfaced.entity);
    }
  }
  for (const EntityId entity : entities) {
    if (entity == no_id || std::ranges::count(names_of(entity, no_id), qualified) == 0) {
      continue;
    }
    std::optional<Role> found;
    for (const Member member : schema_.members(entity)) {
      for (const AttributeId attribute : {member.original, member.effective}) {
        if (equal_ignoring_case(schema_.attributes[attribute].name, name.substr(last_dot + 1))) {
          found = Role{entity, member.original};
        }
      }
    }
    return found;
  }
  return std::nullopt;
}

std::optional<Role> TypeNames::role_named(std::string_view name) {
  if (name.empty()) {
    return Role();
  }
  auto known = roles_.find(name);
  if (known == roles_.end()) {
    known = roles_.emplace(name, resolve_role(to_upper(name))).first;
  }
  return known->second;
}

} // namespace expressdb::evaluator
