#include "part28/reading/vocabulary.hpp"

#include "core/text/text.hpp"
#include "part28/binding/lexical.hpp"
#include "part28/binding/mapping.hpp"
#include "part28/binding/remark_settings.hpp"

#include <algorithm>

namespace expressdb::part28 {
namespace {

/// Names beyond this many are looked up each time; no entity has so many attributes.
constexpr std::size_t max_remembered_names = 256;

const Type* wrapped_simple_type(const std::string& lower_name) {
  static const std::map<std::string, Type> types = {
      {"long", {.kind = TypeKind::integer}},    {"integer", {.kind = TypeKind::integer}},
      {"double", {.kind = TypeKind::real}},     {"decimal", {.kind = TypeKind::number}},
      {"boolean", {.kind = TypeKind::boolean}}, {"logical", {.kind = TypeKind::logical}},
      {"string", {.kind = TypeKind::string}},   {"hexbinary", {.kind = TypeKind::binary}}};
  const auto found = types.find(lower_name);
  return found != types.end() ? &found->second : nullptr;
}

} // namespace

Slots::Slots(const Schema& schema, const Shape& shape)
    : schema_(schema), shape_(shape), absent_(shape.slots.size()) {
  // Stored attributes come first, so that they win a name which others have as well.
  std::vector<Member> members = shape.members;
  std::ranges::stable_partition(
      members, [&](Member member) { return shape.position_of(member.original) != no_id; });
  slots_.reserve(members.size());
  for (const Member member : members) {
    const Attribute& original = schema.attributes[member.original];
    const Attribute& effective = schema.attributes[member.effective];
    Slot& slot = slots_.emplace_back(Slot{.member = member,
                                          .type = &schema.resolve(carried_type(schema, member)),
                                          .position = shape.position_of(member.original),
                                          .is_inverse = original.kind == AttributeKind::inverse});
    if (slot.position != no_id) {
      absent_[slot.position] = effective.kind == AttributeKind::derived ? Absent::derived
                               : effective.optional                     ? Absent::optional
                                                                        : Absent::required;
    }
    const Entity& owner = schema.entities[original.owner];
    const std::string plain = plain_xml_name(original.name, original.remark);
    if (const auto first = by_name_.find(to_upper(plain));
        first != by_name_.end() && slot.position != no_id &&
        !xml_hints(original.remark, "name").empty()) {
      Slot* last = first->second;
      while (last->namesake != nullptr) {
        last = last->namesake;
      }
      last->namesake = &slot;
    }
    for (const std::string& name : {original.name, plain, effective.name}) {
      for (const std::string& prefix :
           {std::string(), owner.name + ".", plain_xml_name(owner.name, owner.remark) + "."}) {
        by_name_.try_emplace(to_upper(prefix + name), &slot);
      }
    }
  }
}

const Slot* Slots::find(std::string_view name) {
  for (const auto& [address, slot] : seen_) {
    if (address == name.data()) {
      return slot;
    }
  }
  const Slot* slot = find_spelt(name);
  if (seen_.size() < max_remembered_names) {
    seen_.emplace_back(name.data(), slot);
  }
  return slot;
}

const Slot* Slots::find_spelt(std::string_view name) const {
  const auto found = by_name_.find(to_upper(name));
  return found != by_name_.end() ? found->second : nullptr;
}

std::string Slots::hint(std::string_view name) const {
  Suggester suggester(name);
  for (const Member member : shape_.members) {
    suggester.consider(schema_.attributes[member.original].name);
  }
  return suggester.hint();
}

Markers::Markers(const xml::StartTag& tag) {
  std::uint64_t bit = 1;
  for (const auto& [name, namespace_uri, value, prefix] : tag.attributes) {
    const bool is_qualified = !namespace_uri.empty();
    if (name == "id") {
      id = trim(value);
    } else if (name == "ref" || name == "idref") {
      reference = trim(value);
    } else if (name == "pos") {
      position = value;
    } else if (name == "nil" && is_qualified) {
      is_nil = trim(value) == "true" || trim(value) == "1";
    } else if (name == "type" && is_qualified) {
      type = xml::local_name(trim(value));
    } else if (name == "href") {
      reference = reference.value_or(trim(value).substr(trim(value).starts_with('#') ? 1 : 0));
    } else if (name == "arraySize") {
      array_size = value;
    } else if (name == "extraBits") {
      extra_bits = trim(value);
    } else if (name == "entities" && tag.name == "complexEntity") {
      entities = value;
    } else if (name != "cType" && name != "itemType" && name != "path" && name != "proxy" &&
               name != "edo" && name != "attributeType" &&
               namespace_uri != xml::instance_namespace) {
      has_others = true;
      bit <<= 1;
      continue;
    }
    taken |= std::exchange(bit, bit << 1);
  }
}

Vocabulary::Vocabulary(const Schema& schema, Loader& loader)
    : schema_(schema), loader_(loader), simple_(schema.entities.size()) {
  for (EntityId id = 0; id < schema.entities.size(); ++id) {
    for (const std::string& name : xml_hints(schema.entities[id].remark, "name")) {
      renamed_.try_emplace(name, id);
    }
  }
}

const Meaning& Vocabulary::meaning(std::string_view name) {
  const auto [entry, is_new] = meanings_.try_emplace(name.data());
  if (is_new) {
    entry->second = look_up(name);
  }
  return entry->second;
}

EntityId Vocabulary::entity(std::string_view name) const {
  if (!renamed_.empty()) {
    if (const auto found = renamed_.find(std::string(name)); found != renamed_.end()) {
      return found->second;
    }
  }
  const EntityId id = schema_.find_entity(name);
  return id != no_id || schema_.find_defined_type(name) != no_id
             ? id
             : schema_.find_entity(std::string(name) + "_");
}

std::string Vocabulary::entity_hint(std::string_view name) const {
  Suggester suggester(name);
  for (const Entity& candidate : schema_.entities) {
    suggester.consider(candidate.name);
  }
  return suggester.hint();
}

Meaning Vocabulary::look_up(std::string_view name) const {
  const auto without = [&](std::string_view suffix) {
    return std::string(name.substr(0, name.size() - (name.ends_with(suffix) ? suffix.size() : 0)));
  };
  const std::string wrapped = without("-wrapper");
  Meaning meaning{.entity = entity(name),
                  .defined_type = schema_.find_defined_type(wrapped),
                  .part = name.ends_with("-value") ? entity(without("-value")) : no_id,
                  .is_reference = name.ends_with("Ref") && entity(without("Ref")) != no_id,
                  .is_sequence = name.starts_with("Seq-") || name.starts_with("List-"),
                  .is_complex = name == "complexEntity"};
  if (meaning.defined_type == no_id && name.ends_with("-wrapper")) {
    meaning.simple_type = wrapped_simple_type(to_lower(wrapped));
  }
  if (meaning.defined_type == no_id && meaning.entity == no_id) {
    meaning.defined_type = schema_.find_defined_type(wrapped + "_");
  }
  return meaning;
}

Slots& Vocabulary::slots(EntityId entity) {
  if (!simple_[entity]) {
    simple_[entity] = std::make_unique<Slots>(schema_, loader_.shape_of({&entity, 1}));
  }
  return *simple_[entity];
}

Slots* Vocabulary::complex_slots(std::string_view entity_names) {
  if (const auto found = complex_.find(entity_names); found != complex_.end()) {
    return found->second.get();
  }
  std::map<std::string, EntityId> closure;
  for (std::string_view rest = entity_names; !trim(rest).empty();) {
    const EntityId leaf = entity(xml::local_name(take_word(rest)));
    if (leaf == no_id) {
      return nullptr;
    }
    for (const EntityId id : schema_.entities[leaf].lineage) {
      closure[to_upper(schema_.entities[id].name)] = id;
    }
  }
  if (closure.empty()) {
    return nullptr;
  }
  std::vector<ShapePart> parts;
  for (const auto& [name, id] : closure) {
    const auto count = std::ranges::count_if(schema_.entities[id].attributes, [&](AttributeId own) {
      const Attribute& attribute = schema_.attributes[own];
      return attribute.kind == AttributeKind::stored && attribute.redeclares == no_id;
    });
    parts.push_back({name, static_cast<std::uint32_t>(count)});
  }
  std::unique_ptr<Slots>& slots = complex_[std::string(entity_names)];
  slots = std::make_unique<Slots>(schema_, loader_.shape(parts, true));
  return slots.get();
}

} // namespace expressdb::part28
