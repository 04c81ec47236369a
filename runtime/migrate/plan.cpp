#include "runtime/migrate/plan.hpp"

#include "core/text/text.hpp"
#include "runtime/model/names.hpp"
#include "runtime/model/shape_table.hpp"

#include <algorithm>
#include <ranges>

namespace expressdb::migration {
namespace {

EntityId nearest_supertype(EntityId entity, const Schema& from, const Schema& to) {
  for (const EntityId supertype : std::views::reverse(from.entities[entity].lineage)) {
    const EntityId found = to.find_entity(from.entities[supertype].name);
    if (supertype != entity && found != no_id && !to.entities[found].is_abstract) {
      return found;
    }
  }
  return no_id;
}

EntityId new_entity(const ShapePart& part, EntityId old, const ShapeMove& move, const Schema* from,
                    const Schema& to) {
  const EntityId namesake = to.find_entity(part.name);
  for (const EntityRule* rule : std::views::reverse(move.rules)) {
    if (old == no_id || !from->is_kind_of(old, rule->entity) ||
        (old != rule->entity && namesake != no_id)) {
      continue;
    }
    if (rule->target != no_id) {
      return rule->target;
    }
    if (rule->becomes_supertype && (namesake == no_id || to.entities[namesake].is_abstract)) {
      return nearest_supertype(old, *from, to);
    }
  }
  return namesake;
}

std::uint32_t old_position(const Shape& shape, const Schema* from, const Schema& to, Member member,
                           bool same_owner) {
  const Attribute& wanted = to.attributes[member.original];
  for (std::uint32_t position = 0; position < shape.slots.size(); ++position) {
    if (shape.slots[position].original == no_id) {
      continue;
    }
    const Attribute& old = from->attributes[shape.slots[position].original];
    if (equal_ignoring_case(old.name, wanted.name) &&
        (!same_owner ||
         equal_ignoring_case(from->entities[old.owner].name, to.entities[wanted.owner].name))) {
      return position;
    }
  }
  return no_id;
}

void give_shape(ShapeMove& move, const Schema& to) {
  const std::vector<ShapePart> parts = detail::parts_of(to, move.entities);
  move.shape = detail::make_shape(&to, parts, parts.size() > 1);
  move.sources.assign(move.shape.slots.size(), no_id);
}

/// The values of an entity that the old schema lacks have no names, only an order.
std::vector<Member> slots_as_written(const Shape& old, const ShapeMove& move, const Schema& to) {
  if (!old.is_complex) {
    return move.shape.slots;
  }
  std::vector<Member> slots;
  for (const EntityId entity : move.entities) {
    std::ranges::copy_if(move.shape.slots, std::back_inserter(slots), [&](Member member) {
      return to.attributes[member.original].owner == entity;
    });
  }
  return slots;
}

} // namespace

ShapeMove plan_move(const Shape& shape, const Schema* from, const Schema& to,
                    const Mapping& mapping) {
  ShapeMove move;
  for (const EntityRule& rule : mapping.entities) {
    if (shape.is_a(rule.entity)) {
      move.rules.push_back(&rule);
    }
  }
  std::ranges::stable_sort(move.rules, {}, [&](const EntityRule* rule) {
    return from->entities[rule->entity].lineage.size();
  });
  for (const EntityRule* rule : move.rules) {
    move.unwrapping = rule->unwrapped ? rule : rule->target != no_id ? nullptr : move.unwrapping;
    move.may_drop = move.may_drop || rule->is_dropped_if_emptied || !rule->drop_conditions.empty();
  }
  for (std::size_t part = 0; part < shape.parts.size(); ++part) {
    move.entities.push_back(
        new_entity(shape.parts[part], shape.part_entities[part], move, from, to));
  }
  if (move.unwrapping != nullptr || std::ranges::count(move.entities, no_id) > 0) {
    move.entities.clear();
    return move;
  }
  give_shape(move, to);
  const auto carry = [&](std::uint32_t slot, std::uint32_t position) {
    if (move.sources[slot] == no_id && std::ranges::count(move.sources, position) == 0) {
      move.sources[slot] = position;
    }
  };
  // Two supertypes may each have an attribute of one name, so the owner's name decides first.
  for (const bool same_owner : {true, false}) {
    for (std::uint32_t slot = 0; slot < move.sources.size(); ++slot) {
      carry(slot, old_position(shape, from, to, move.shape.slots[slot], same_owner));
    }
  }
  if (std::ranges::count(shape.part_entities, no_id) > 0) {
    const std::vector<Member> in_order = slots_as_written(shape, move, to);
    for (std::uint32_t position = 0;
         in_order.size() == shape.slots.size() && position < in_order.size(); ++position) {
      carry(move.shape.position_of(in_order[position].original), position);
    }
  }
  return move;
}

ShapeMove plan_creation(EntityId entity, const Schema& to) {
  ShapeMove move{.entities = {entity}};
  give_shape(move, to);
  return move;
}

std::uint32_t position_named(const Schema* schema, const Shape& shape, std::string_view name) {
  const AttributeId found =
      schema != nullptr ? detail::find_member(*schema, shape.members, name) : no_id;
  return found == no_id ? no_id : shape.position_of(found);
}

} // namespace expressdb::migration
