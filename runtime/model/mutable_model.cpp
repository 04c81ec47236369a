#include "core/text/text.hpp"
#include "runtime/model/indexing.hpp"
#include "runtime/model/model_state.hpp"
#include "runtime/model/names.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb {
namespace {

std::optional<MutableInstance> as_mutable(const std::optional<Instance>& instance) {
  return instance ? std::optional(MutableInstance(instance->link(), instance->id())) : std::nullopt;
}

void require_instantiable(const Schema& schema, std::span<const EntityId> entities) {
  const auto is_unknown = [&](EntityId entity) { return entity >= schema.entities.size(); };
  if (entities.empty() || std::ranges::any_of(entities, is_unknown)) {
    throw UsageError("unknown-entity", "an instance needs entities of its model's schema");
  }
  for (const EntityId entity : entities) {
    const auto is_subtype = [&](EntityId other) {
      return other != entity && schema.is_kind_of(other, entity);
    };
    if (schema.entities[entity].is_abstract && std::ranges::none_of(entities, is_subtype)) {
      throw UsageError("abstract-entity",
                       fmt::format("{} is abstract: create an instance of one of its subtypes",
                                   schema.entities[entity].name));
    }
  }
}

} // namespace

std::optional<MutableInstance> MutableModel::find(InstanceId id) const {
  return as_mutable(Model::find(id));
}

MutableInstance MutableModel::at(InstanceId id) const {
  return {link(), Model::at(id).id()};
}

std::optional<MutableInstance> MutableModel::find_by_text_id(std::string_view text_id) const {
  return as_mutable(Model::find_by_text_id(text_id));
}

Extent<MutableInstance> MutableModel::all() const {
  return {detail::list_ids(link(), shapes()), link()};
}

Extent<MutableInstance> MutableModel::all(std::string_view entity) const {
  return {detail::list_ids(link(), shapes(entity)), link()};
}

std::optional<MutableInstance> MutableModel::first(std::string_view entity) const {
  return as_mutable(Model::first(entity));
}

MutableInstance MutableModel::create(std::string_view entity) const {
  const Schema& dictionary = detail::ModelUse(link())->required_schema();
  return create(detail::entity_named(dictionary, entity));
}

MutableInstance MutableModel::create(EntityId entity) const {
  return create_complex(std::span(&entity, 1));
}

MutableInstance MutableModel::create_complex(const std::vector<std::string>& entities) const {
  std::vector<EntityId> ids;
  for (const std::string& entity : entities) {
    ids.push_back(detail::entity_named(detail::ModelUse(link())->required_schema(), entity));
  }
  return create_complex(std::span<const EntityId>(ids));
}

MutableInstance MutableModel::create_complex(std::span<const EntityId> entities) const {
  const detail::ModelUse use(link(), detail::Use::change);
  detail::ModelState& model = *use;
  const Schema& dictionary = model.required_schema();
  require_instantiable(dictionary, entities);
  if (model.next_id > max_instance_id) {
    throw InputError("no-free-id", "the model has used the greatest instance number");
  }
  model.require_writable();
  const Shape& shape = model.shapes.intern(entities);
  std::string values;
  for (const Member& slot : shape.slots) {
    const bool is_derived = dictionary.attributes[slot.effective].kind == AttributeKind::derived;
    values += static_cast<char>(is_derived ? value_format::derived : value_format::unset);
  }
  const InstanceId id = model.next_id;
  model.put({.id = id, .shape = &shape, .values = ValueSequence(values)});
  return {link(), id};
}

MutableInstance MutableModel::put(const Record& record) const {
  const detail::ModelUse use(link(), detail::Use::change);
  detail::ModelState& model = *use;
  if (record.id > max_instance_id || record.shape == nullptr ||
      ValueSequence(record.values.encoded()).size() != record.shape->slots.size()) {
    throw UsageError("bad-record",
                     "a record needs a number, a shape, and as many values as that has slots");
  }
  Record own = record;
  model.require_writable();
  own.shape = &model.shapes.intern(record.shape->parts, record.shape->is_complex);
  model.put(own);
  return {link(), own.id};
}

InstanceId MutableModel::next_id() const {
  return detail::ModelUse(link())->next_id;
}

void MutableModel::set_header(FileHeader header) const {
  const detail::ModelUse use(link(), detail::Use::change);
  use->set_header(std::move(header));
}

void MutableModel::set_property(const std::string& key, std::string value) const {
  const detail::ModelUse use(link(), detail::Use::change);
  use->begin_change();
  use->properties[key] = std::move(value);
}

void MutableModel::add_index(std::string_view entity, std::string_view attribute) const {
  const detail::ModelUse use(link(), detail::Use::change);
  detail::ModelState& model = *use;
  const Schema& dictionary = model.required_schema();
  const EntityId named = detail::entity_named(dictionary, entity);
  const AttributeId indexed = detail::member_named(dictionary, dictionary.members(named), attribute,
                                                   dictionary.entities[named].name);
  if (dictionary.attributes[indexed].kind != AttributeKind::stored) {
    throw UsageError("not-stored", fmt::format("{}.{} is derived or inverse, and has no stored "
                                               "values to index",
                                               entity, attribute));
  }
  if (std::ranges::binary_search(model.indexed, indexed)) {
    return;
  }
  std::vector<detail::Triple> entries;
  for (const InstanceId id : ids_of(dictionary.attributes[indexed].owner)) {
    const Record found = Instance(link(), id).record();
    const std::string_view value = found.values[found.shape->position_of(indexed)].encoded();
    if (detail::is_indexed_value(value)) {
      entries.push_back({detail::value_hash(indexed, value), id});
    }
  }
  model.begin_change();
  model.whole_or_torn([&] {
    for (const detail::Triple& entry : entries) {
      model.begin_change();
      model.index(detail::Table::values).change(entry, true);
    }
    model.indexed.insert(std::ranges::upper_bound(model.indexed, indexed), indexed);
  });
}

std::vector<InstanceId> MutableModel::changed_ids() const {
  const detail::ModelUse use(link());
  const detail::ModelState& model = *use;
  std::vector<InstanceId> ids;
  if (model.is_loaded) {
    model.records.scan({}, [&](InstanceId id, std::string_view) { ids.push_back(id); });
  }
  const auto loaded = std::ssize(ids);
  for (auto change = model.records.changes().from(0); change; change.advance()) {
    if (!model.is_loaded || change->value.empty()) {
      ids.push_back(change->key);
    }
  }
  std::inplace_merge(ids.begin(), ids.begin() + loaded, ids.end());
  return ids;
}

std::vector<InstanceId> MutableModel::retargeted_ids() const {
  std::vector<InstanceId> ids;
  const detail::ModelUse use(link());
  const detail::IndexChanges& changes = use->index(detail::Table::references).changes();
  for (auto change = changes.from({}); change; change.advance()) {
    if (ids.empty() || ids.back() != change->key.major) {
      ids.push_back(change->key.major);
    }
  }
  return ids;
}

} // namespace expressdb
