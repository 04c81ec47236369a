#include "core/system/cancellation.hpp"
#include "core/text/text.hpp"
#include "runtime/model/indexing.hpp"
#include "runtime/model/model_state.hpp"
#include "runtime/model/names.hpp"

#include <expressdb/core/schema_resolver.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace expressdb {
namespace {

std::vector<const Shape*> shapes_of_entity(const detail::ModelState& model, EntityId entity) {
  std::vector<const Shape*> shapes;
  std::ranges::copy_if(model.shapes.all(), std::back_inserter(shapes),
                       [&](const Shape* shape) { return shape->is_a(entity); });
  return shapes;
}

std::size_t count_references(ValueView value, InstanceId target) {
  std::size_t count = 0;
  value_format::for_each_reference(value.encoded(),
                                   [&](InstanceId id) { count += id == target ? 1 : 0; });
  return count;
}

} // namespace

const std::string& Model::name() const {
  return detail::ModelUse(link_)->name();
}

const SchemaPtr& Model::schema() const {
  return detail::ModelUse(link_)->schema();
}

std::string Model::schema_name() const {
  if (schema()) {
    return schema()->name;
  }
  const std::vector<std::string> names = header().schema_names();
  return names.empty() ? std::string() : plain_schema_name(names.front());
}

void Model::require_schema(const Schema& expected) const {
  if (const SchemaPtr& own = schema(); own && own->fingerprint == expected.fingerprint) {
    return;
  }
  throw InputError("wrong-schema",
                   fmt::format("model '{}' does not have the schema {} that is asked for: {}",
                               name(), expected.name,
                               schema() ? describe_difference(*schema(), expected)
                                        : "it was read without a schema"));
}

const FileHeader& Model::header() const {
  return detail::ModelUse(link_)->header();
}

const std::map<std::string, std::string>& Model::properties() const {
  return detail::ModelUse(link_)->properties;
}

std::uint64_t Model::size() const {
  const detail::ModelUse use(link_);
  const std::vector<std::uint64_t>& counts = use->counts;
  return std::accumulate(counts.begin(), counts.end(), std::uint64_t{0});
}

std::uint64_t Model::count(std::string_view entity) const {
  std::uint64_t total = 0;
  for (const Shape* shape : shapes(entity)) {
    total += count(*shape);
  }
  return total;
}

std::uint64_t Model::count(const Shape& shape) const {
  return detail::ModelUse(link_)->count(shape);
}

std::vector<const Shape*> Model::shapes() const {
  return detail::ModelUse(link_)->shapes.all();
}

std::vector<const Shape*> Model::shapes(std::string_view entity) const {
  const detail::ModelUse use(link_);
  const detail::ModelState& model = *use;
  if (const EntityId known = schema() ? schema()->find_entity(entity) : no_id; known != no_id) {
    return shapes_of_entity(model, known);
  }
  const std::string wanted = to_upper(entity);
  std::vector<const Shape*> named;
  for (const Shape* shape : model.shapes.all()) {
    if (std::ranges::find(shape->parts, wanted, &ShapePart::name) != shape->parts.end()) {
      named.push_back(shape);
    }
  }
  // With no schema, a name that the file does not use cannot be told from a misspelt one.
  return named.empty() && schema()
             ? shapes_of_entity(model, detail::entity_named(*schema(), entity))
             : named;
}

std::optional<Instance> Model::find(InstanceId id) const {
  const Instance instance(link_, id);
  return instance.exists() ? std::optional(instance) : std::nullopt;
}

Instance Model::at(InstanceId id) const {
  const Instance instance(link_, id);
  static_cast<void>(instance.shape());
  return instance;
}

std::optional<Instance> Model::find_by_text_id(std::string_view text_id) const {
  const detail::ModelUse use(link_);
  std::vector<InstanceId> candidates;
  use->index(detail::Table::text_ids).collect(hash_bytes(text_id), candidates);
  for (const InstanceId id : candidates) {
    if (const Instance candidate(link_, id); candidate.record().text_id == text_id) {
      return candidate;
    }
  }
  return std::nullopt;
}

Extent<Instance> Model::all() const {
  return {detail::list_ids(link_, shapes()), link_};
}

Extent<Instance> Model::all(std::string_view entity) const {
  return {detail::list_ids(link_, shapes(entity)), link_};
}

std::optional<Instance> Model::first(std::string_view entity) const {
  const std::optional<InstanceId> id = detail::first_id(link_, shapes(entity));
  return id ? std::optional(Instance(link_, *id)) : std::nullopt;
}

std::optional<Record> Model::record(InstanceId id) const {
  return detail::ModelUse(link_)->record(id);
}

void Model::scan(const std::function<void(const Record&)>& visit, IdRange range) const {
  const detail::ModelVisit model(link_);
  unsigned visited = 0;
  model->records.scan(range, [&](InstanceId id, std::string_view bytes) {
    if (++visited % 1024 == 0) {
      throw_if_cancelled();
    }
    visit(model->decode(id, bytes));
  });
  // The callback may have destroyed the transaction.
  static_cast<void>(link_.state());
}

std::vector<IdRange> Model::partition(std::size_t bytes) const {
  return detail::ModelUse(link_)->records.partition(bytes);
}

std::vector<InstanceId> Model::ids_of(EntityId entity) const {
  const detail::ModelUse use(link_);
  return ids_of(shapes_of_entity(*use, entity));
}

std::vector<InstanceId> Model::ids_of(std::span<const Shape* const> shapes) const {
  const detail::ModelUse use(link_);
  detail::ModelState& model = *use;
  std::vector<const Shape*> smallest_first(shapes.begin(), shapes.end());
  std::erase_if(smallest_first, [&](const Shape* shape) { return model.count(*shape) == 0; });
  std::ranges::sort(smallest_first, {}, [&](const Shape* shape) { return model.count(*shape); });
  std::vector<InstanceId> ids;
  for (const Shape* shape : smallest_first) {
    const auto merged = std::ssize(ids);
    model.index(detail::Table::extents).collect(shape->id, ids);
    std::inplace_merge(ids.begin(), ids.begin() + merged, ids.end());
  }
  return ids;
}

void Model::visit_referrers(InstanceId target, const std::function<bool(Referrer)>& visit) const {
  const detail::ModelVisit model(link_);
  model->index(detail::Table::references).scan({target}, target, [&](const detail::Triple& entry) {
    return visit({entry.minor, model->shapes.slot(entry.tag).position});
  });
}

std::vector<InstanceId> Model::inverse(InstanceId target, AttributeId attribute) const {
  const detail::ModelUse use(link_);
  detail::ModelState& model = *use;
  const Schema& dictionary = model.required_schema();
  const Attribute& declared = dictionary.attributes.at(attribute);
  const Type& type = dictionary.resolve(declared.type);
  const Type& element = type.is_aggregate() ? dictionary.resolve(type.target) : type;
  std::vector<InstanceId> sources;
  if (declared.inverts == no_id) {
    return sources;
  }
  const auto consider = [&](const detail::Triple& entry) {
    const detail::Slot slot = model.shapes.slot(entry.tag);
    const Shape& shape = model.shapes.at(slot.shape);
    if (shape.slots[slot.position].original == declared.inverts &&
        (element.kind != TypeKind::entity || shape.is_a(element.target))) {
      const std::size_t count =
          type.kind == TypeKind::bag
              ? count_references(Instance(link_, entry.minor).record().values[slot.position],
                                 target)
              : 1;
      sources.insert(sources.end(), count, entry.minor);
    }
    return true;
  };
  model.index(detail::Table::references).scan({target}, target, std::cref(consider));
  return sources;
}

const std::vector<AttributeId>& Model::indexed_attributes() const {
  return detail::ModelUse(link_)->indexed;
}

std::vector<InstanceId> Model::find_by_value(AttributeId attribute, ValueView value) const {
  const detail::ModelUse use(link_);
  detail::ModelState& model = *use;
  const Schema& dictionary = model.required_schema();
  const EntityId owner = dictionary.attributes.at(attribute).owner;
  attribute = dictionary.original(attribute);
  std::vector<InstanceId> ids;
  if (value.kind() == ValueKind::reference) {
    model.index(detail::Table::references).collect(value.as_reference(), ids);
    ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  } else if (std::ranges::binary_search(model.indexed, attribute) &&
             detail::is_indexed_value(value.encoded())) {
    model.index(detail::Table::values).collect(detail::value_hash(attribute, value.encoded()), ids);
  } else {
    ids = ids_of(owner);
  }
  std::erase_if(ids, [&](InstanceId id) {
    const Record found = Instance(link_, id).record();
    return !found.shape->is_a(owner) ||
           !detail::equal_untyped(found.values[found.shape->position_of(attribute)], value);
  });
  return ids;
}

} // namespace expressdb
