// Where an object stands: its type, its parents and children, and its groups.
#include "standards/ifc/walker.hpp"

namespace expressdb::ifc {
namespace {

std::optional<Record> parent_of(Walker& walker, InstanceId object, Relation wanted) {
  for (const auto& [relation, link] : walker.names.parents) {
    if (wanted == Relation::any || wanted == relation) {
      if (std::optional<Record> parent = walker.first_given(object, link)) {
        return parent;
      }
    }
  }
  return std::nullopt;
}

/// With the user's word where the enumeration has none or points to it.
std::string_view own_predefined_type(const Vocabulary& names, const Record& object) {
  std::string_view item;
  for (const EntityId entity : object.shape->entities) {
    const AttributeId attribute = names.predefined_types[entity];
    const std::uint32_t at = attribute == no_id ? no_id : object.shape->position_of(attribute);
    item = at == no_id ? item : text_in(object.values[at]);
  }
  const std::string_view word = text_in(value_in(object, names.user_types));
  return (item.empty() || item == "USERDEFINED") && !word.empty() ? word : item;
}

} // namespace

std::optional<Instance> Project::type_object(Instance object) const {
  Walker walker(*context_);
  return walker.record(object).shape->is_a(walker.names.type_object)
             ? object
             : walker.handle(walker.first_given(object.id(), walker.names.typing));
}

std::string Project::predefined_type(Instance object) const {
  Walker walker(*context_);
  const std::string_view own = own_predefined_type(walker.names, walker.record(object));
  const std::optional<Record> type = walker.first_given(object.id(), walker.names.typing);
  const std::string_view given = type ? own_predefined_type(walker.names, *type) : "";
  const bool says_little = given.empty() || given == "NOTDEFINED" || given == "USERDEFINED";
  return std::string(says_little && !own.empty() ? own : given);
}

std::optional<Instance> Project::parent(Instance object, Relation relation) const {
  Walker walker(*context_);
  return walker.handle(parent_of(walker, walker.record(object).id, relation));
}

Extent<Instance> Project::children(Instance object, Relation relation) const {
  Walker walker(*context_);
  const InstanceId id = walker.record(object).id;
  std::vector<Record> found;
  for (const auto& [kind, link] : walker.names.parents) {
    if (relation == Relation::any || relation == kind) {
      std::ranges::copy(walker.given(id, {link.relating, link.related}), std::back_inserter(found));
    }
  }
  return walker.handles(found);
}

std::optional<Instance> Project::container(Instance object) const {
  Walker walker(*context_);
  return walker.handle(walker.seek(
      Goal::container, walker.record(object),
      [&](const Record& at) { return parent_of(walker, at.id, Relation::containment); },
      [&](const Record& at) { return parent_of(walker, at.id, Relation::any); }));
}

std::optional<Instance> Project::storey(Instance object) const {
  Walker walker(*context_);
  const auto up = [&](const Record& at) { return parent_of(walker, at.id, Relation::any); };
  const auto if_storey = [&](const Record& at) {
    return at.shape->is_a(walker.names.storey) ? std::optional(at) : std::nullopt;
  };
  const std::optional<Record> parent = up(walker.record(object));
  return parent ? walker.handle(walker.seek(Goal::storey, *parent, if_storey, up)) : std::nullopt;
}

Extent<Instance> Project::groups(Instance object) const {
  Walker walker(*context_);
  return walker.handles(walker.given(walker.record(object).id, walker.names.grouping));
}

} // namespace expressdb::ifc
