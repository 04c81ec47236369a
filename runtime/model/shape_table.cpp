#include "runtime/model/shape_table.hpp"

#include "core/text/text.hpp"
#include "core/values/bytes.hpp"

#include <expressdb/core/diagnostics.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <unordered_set>

namespace expressdb::detail {
namespace {

constexpr std::size_t max_shapes = 100'000;
constexpr std::size_t max_slots = 16'000'000;

/// The members that a part lists: in a complex instance, those that its entity declares.
std::vector<Member> slots_of_part(const Schema& schema, const std::vector<Member>& members,
                                  EntityId entity, bool is_complex) {
  std::vector<Member> slots;
  for (const Member& member : members) {
    const Attribute& declared = schema.attributes[member.original];
    if (declared.kind == AttributeKind::stored && (!is_complex || declared.owner == entity)) {
      slots.push_back(member);
    }
  }
  return slots;
}

std::vector<EntityId> with_supertypes(const Schema& schema, std::span<const EntityId> entities) {
  std::vector<EntityId> all;
  for (const EntityId entity : entities) {
    const std::vector<EntityId>& lineage = schema.entities.at(entity).lineage;
    all.insert(all.end(), lineage.begin(), lineage.end());
  }
  std::ranges::sort(all);
  all.erase(std::unique(all.begin(), all.end()), all.end());
  return all;
}

} // namespace

const std::string& lasting_text(const std::string& text) {
  static std::mutex mutex;
  static auto* const texts = new std::unordered_set<std::string>;
  const std::scoped_lock lock(mutex);
  return *texts->insert(text).first;
}

const std::string& lasting_name(const Shape& shape) {
  if (shape.id == no_id) {
    return lasting_text(shape.name);
  }
  const std::atomic_ref known(static_cast<const IndexedShape&>(shape).lasting_name);
  if (known.load(std::memory_order_acquire) == nullptr) {
    known.store(&lasting_text(shape.name), std::memory_order_release);
  }
  return *known.load(std::memory_order_acquire);
}

Shape make_shape(const Schema* schema, std::span<const ShapePart> parts, bool is_complex) {
  Shape shape{.parts = {parts.begin(), parts.end()}, .is_complex = is_complex, .fits = true};
  std::vector<EntityId> known;
  for (const ShapePart& part : parts) {
    const EntityId entity = schema != nullptr ? schema->find_entity(part.name) : no_id;
    shape.part_entities.push_back(entity);
    shape.name += shape.name.empty() ? "" : "+";
    shape.name += entity != no_id ? schema->entities[entity].name : part.name;
    if (entity != no_id) {
      known.push_back(entity);
    }
  }
  if (!known.empty()) {
    shape.entities = with_supertypes(*schema, known);
    shape.members = schema->members(known);
    shape.entity_bits.resize((shape.entities.back() / 64) + 1);
    for (const EntityId entity : shape.entities) {
      shape.entity_bits[entity / 64] |= std::uint64_t{1} << (entity % 64);
    }
  }
  for (std::size_t index = 0; index < parts.size(); ++index) {
    const EntityId entity = shape.part_entities[index];
    std::vector<Member> slots;
    if (entity != no_id) {
      slots = slots_of_part(*schema, shape.members, entity, is_complex);
    }
    shape.fits = shape.fits && entity != no_id && slots.size() == parts[index].value_count;
    slots.resize(parts[index].value_count);
    shape.slots.insert(shape.slots.end(), slots.begin(), slots.end());
  }
  return shape;
}

std::vector<ShapePart> parts_of(const Schema& schema, std::span<const EntityId> entities) {
  const std::vector<EntityId> all = with_supertypes(schema, entities);
  const std::vector<Member> members = schema.members(entities);
  const auto part = [&](EntityId entity, bool is_complex) {
    return ShapePart{
        to_upper(schema.entities[entity].name),
        static_cast<std::uint32_t>(slots_of_part(schema, members, entity, is_complex).size())};
  };
  for (const EntityId entity : entities) {
    if (schema.entities[entity].lineage.size() == all.size()) {
      return {part(entity, false)};
    }
  }
  std::vector<ShapePart> parts;
  for (const EntityId entity : all) {
    parts.push_back(part(entity, true));
  }
  std::ranges::sort(parts, {}, &ShapePart::name);
  return parts;
}

const IndexedShape& ShapeTable::intern(std::span<const ShapePart> parts, bool is_complex) {
  ByteBuffer key;
  key.append(is_complex ? '(' : ' ');
  std::size_t value_count = 0;
  for (const ShapePart& part : parts) {
    key.append_text(part.name);
    key.append_varint(part.value_count);
    value_count += part.value_count;
  }
  if (const auto known = by_parts_.find(std::string(key.view())); known != by_parts_.end()) {
    return shapes_[known->second];
  }
  if (shapes_.size() == max_shapes || slots_.size() + value_count > max_slots) {
    throw InputError("too-many-types",
                     fmt::format("a model cannot have more than {} kinds of record, or more than "
                                 "{} attributes in all of them",
                                 max_shapes, max_slots));
  }
  IndexedShape& shape = shapes_.emplace_back(IndexedShape{
      make_shape(schema_.get(), parts, is_complex), static_cast<std::uint32_t>(slots_.size())});
  shape.id = static_cast<std::uint32_t>(by_id_.size());
  by_id_.push_back(&shape);
  by_parts_.emplace(key.view(), shape.id);
  for (std::uint32_t position = 0; position < value_count; ++position) {
    slots_.push_back({shape.id, position});
  }
  return shape;
}

const IndexedShape& ShapeTable::intern(std::span<const EntityId> entities) {
  by_entity_.resize(schema_->entities.size());
  const IndexedShape* complex = nullptr;
  const IndexedShape*& shape = entities.size() == 1 ? by_entity_.at(entities.front()) : complex;
  if (shape == nullptr) {
    const std::vector<ShapePart> parts = parts_of(*schema_, entities);
    shape = &intern(parts, parts.size() > 1);
  }
  return *shape;
}

void ShapeTable::throw_unknown() {
  throw_damaged("a record is of a kind that its model does not list");
}

} // namespace expressdb::detail
