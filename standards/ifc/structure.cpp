// Where an object stands: its type, its parents and children, and its groups.
#include "standards/ifc/structure.hpp"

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

PredefinedType own_predefined_type(const Vocabulary& names, const Record& object) {
  std::string_view item;
  for (const EntityId entity : object.shape->entities) {
    const AttributeId attribute = names.predefined_types[entity];
    const std::uint32_t at = attribute == no_id ? no_id : object.shape->position_of(attribute);
    item = at == no_id ? item : text_in(object.values[at]);
  }
  const std::string_view word = text_in(value_in(object, names.user_types));
  const bool is_user_defined = item == "USERDEFINED";
  return {(item.empty() || is_user_defined) && !word.empty() ? word : item, is_user_defined};
}

} // namespace

PredefinedType predefined_type_of(Walker& walker, const Record& object) {
  const PredefinedType own = own_predefined_type(walker.names, object);
  const std::optional<Record> type = walker.first_given(object.id, walker.names.typing);
  const PredefinedType given = type ? own_predefined_type(walker.names, *type) : PredefinedType();
  const bool says_little =
      given.word.empty() || given.word == "NOTDEFINED" || given.word == "USERDEFINED";
  return says_little && !own.word.empty()
             ? PredefinedType{own.word, own.is_user_defined || given.is_user_defined}
             : given;
}

std::optional<Instance> Project::type_object(Instance object) const {
  Walker walker(*context_);
  return walker.record(object).shape->is_a(walker.names.type_object)
             ? object
             : walker.handle(walker.first_given(object.id(), walker.names.typing));
}

std::string Project::predefined_type(Instance object) const {
  Walker walker(*context_);
  return std::string(predefined_type_of(walker, walker.record(object)).word);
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
