#include "exchange/review/identities.hpp"

#include "core/values/bytes.hpp"
#include "runtime/validation/finding_log.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::reviewing {
namespace {

constexpr std::array<std::string_view, 5> name_attributes{"name", "id", "identification", "title",
                                                          "code"};
constexpr std::size_t longest_name = 80;
/// The references that a hash follows: enough to get from a face to the coordinates of its corners.
constexpr unsigned hashed_depth = 7;
constexpr unsigned farthest_owner = 200;

std::uint64_t joined_hash(std::uint64_t first, std::uint64_t second) {
  return hash_bytes(std::string_view(reinterpret_cast<const char*>(&second), sizeof second), first);
}

} // namespace

const Identities::Marks& Identities::marks_of(const Shape& shape) {
  const auto [entry, is_new] = marks_.try_emplace(&shape);
  Marks& marks = entry->second;
  if (!is_new) {
    return marks;
  }
  const auto position_named = [&](std::string_view name) {
    const auto slot = std::ranges::find_if(shape.slots, [&](Member member) {
      return member.original != no_id &&
             equal_ignoring_case(schema_.attributes[member.original].name, name);
    });
    return slot == shape.slots.end() ? no_id
                                     : static_cast<std::uint32_t>(slot - shape.slots.begin());
  };
  std::ranges::transform(name_attributes, std::back_inserter(marks.names), position_named);
  marks.global_id = position_named("GlobalId");
  for (const EntityId id : shape.entities) {
    const Entity& entity = schema_.entities[id];
    for (std::size_t at = 0; at < entity.unique_rules.size(); ++at) {
      std::vector<std::uint32_t> positions;
      for (const AttributeId attribute : entity.unique_rules[at].attributes) {
        positions.push_back(shape.position_of(attribute));
      }
      if (!positions.empty() && std::ranges::count(positions, no_id) == 0) {
        marks.names.insert(marks.names.end(), positions.begin(), positions.end());
        marks.keys.emplace_back(
            validation::rule_name(entity.name, entity.unique_rules[at].label, at),
            std::move(positions));
      }
    }
  }
  // A GlobalId outlasts changes to any other key.
  std::ranges::stable_partition(marks.keys,
                                [&](const auto& key) { return key.second[0] == marks.global_id; });
  std::erase(marks.names, no_id);
  std::erase(marks.names, marks.global_id);
  return marks;
}

std::string Identities::label_of(const Record& record) {
  const auto text_at = [&](std::uint32_t position) {
    const ValueView value = position == no_id ? ValueView() : record.values[position];
    return value.untyped().kind() == ValueKind::string
               ? abbreviated(trim(value.as_string()), longest_name)
               : std::string();
  };
  const Marks& marks = marks_of(*record.shape);
  std::vector<std::string> parts;
  for (const std::uint32_t position : marks.names) {
    // Some exporters write NONE for no name.
    if (const std::string name = text_at(position);
        parts.empty() && !name.empty() && name != "NONE") {
      parts.push_back("'" + name + "'");
    }
  }
  if (std::string global_id = text_at(marks.global_id); !global_id.empty()) {
    parts.push_back(std::move(global_id));
  }
  return join(parts, " ");
}

std::optional<Record> Identities::object_of(const Record& record) const {
  std::optional<Record> relationship = record;
  if (record.shape->is_a(property_sets_)) {
    model_.visit_referrers(record.id, [&](Referrer user) {
      relationship = model_.record(user.source);
      return !property_set_.is_in(*relationship);
    });
  }
  for (const step::Field& field : related_objects_) {
    for (const ValueView object : step::elements_in(field.of(*relationship))) {
      if (const std::optional<InstanceId> id = step::reference_in(object)) {
        return model_.record(*id);
      }
    }
  }
  return std::nullopt;
}

std::string Identities::description_of(const Record& owner) {
  return std::string(trim(fmt::format("#{} {} {}", owner.id, owner.shape->name, label_of(owner))));
}

std::string Identities::known_as(InstanceId id) {
  const std::optional<Record> record = model_.record(id);
  if (!record) {
    return {};
  }
  std::string own = label_of(*record);
  std::optional<Owner> owner = owner_of(id, Standing::keyed);
  const auto says_nothing = [&](const Record& holder) {
    return label_of(holder).empty() && !products_.product_of(holder);
  };
  if (!owner || says_nothing(model_.at(owner->id).record())) {
    owner = own.empty() ? owner_of(id, Standing::named) : std::nullopt;
  }
  if (!owner) {
    return own;
  }
  const Record holder = model_.at(owner->id).record();
  const bool is_product = products_.product_of(holder).has_value();
  if (is_product && holder.id == id) {
    return products_.label_of(holder);
  }
  const auto [entry, is_new] = objects_.try_emplace(holder.id);
  if (const std::optional<Record> object = is_new ? object_of(holder) : std::nullopt) {
    entry->second = " of " + description_of(*object);
  }
  if (holder.id != id) {
    own += " in " + (is_product ? products_.label_of(holder) : description_of(holder));
  }
  return std::string(trim(own + entry->second));
}

std::uint64_t Identities::value_hash(ValueView value, unsigned depth) {
  const ValueView plain = value.untyped();
  std::uint64_t hash = value.kind() == ValueKind::typed ? hash_bytes(value.type_name()) : 0;
  if (plain.kind() == ValueKind::reference) {
    return depth == 0 ? 1 : content_hash(plain.as_reference(), depth - 1);
  }
  if (plain.kind() != ValueKind::list) {
    return hash_bytes(to_string(plain), hash);
  }
  // Exporters order a set of references by their numbers.
  std::uint64_t references = 0;
  for (const ValueView element : plain.as_list()) {
    if (element.kind() == ValueKind::reference) {
      references += value_hash(element, depth);
    } else {
      hash = joined_hash(hash, value_hash(element, depth));
    }
  }
  return joined_hash(hash, references);
}

std::uint64_t Identities::content_hash(InstanceId id, unsigned depth) {
  std::unordered_map<InstanceId, std::uint64_t>& known = hashes_[depth];
  if (const auto found = known.find(id); found != known.end()) {
    return found->second;
  }
  const std::optional<Record> record = model_.record(id);
  if (!record) {
    return 0;
  }
  const std::string key = unique_key(*record, depth);
  std::uint64_t hash = hash_bytes(key.empty() ? record->shape->name : key);
  for (const ValueView value : key.empty() ? record->values : ValueSequence()) {
    hash = joined_hash(hash, value_hash(value, depth));
  }
  return known[id] = hash;
}

std::string Identities::unique_key(const Record& record, unsigned depth) {
  for (const auto& [rule, positions] : marks_of(*record.shape).keys) {
    std::vector<std::string> values;
    for (const std::uint32_t position : positions) {
      const ValueView value = record.values[position];
      const ValueKind kind = value.untyped().kind();
      if (kind == ValueKind::reference || kind == ValueKind::list) {
        values.push_back(fmt::format("{:x}", value_hash(value, depth)));
      } else if (kind != ValueKind::unset && kind != ValueKind::derived) {
        values.push_back(to_string(value));
      }
    }
    if (values.size() == positions.size()) {
      return fmt::format("{}({})", rule, join(values, ","));
    }
  }
  return {};
}

std::optional<Identities::Owner> Identities::as_owner(const Record& record, Standing standing) {
  const std::optional<Record> product = products_.product_of(record);
  std::string key = product ? fmt::format("part('{}')", products_.number_of(*product))
                    : standing == Standing::keyed ? unique_key(record, hashed_depth)
                                                  : label_of(record);
  if (key.empty()) {
    return std::nullopt;
  }
  return Owner{product ? product->id : record.id, 0, &*owner_keys_.insert(std::move(key)).first};
}

std::optional<Identities::Owner> Identities::owner_of(InstanceId id, Standing standing,
                                                      unsigned depth) {
  // While it is being looked for, an instance has none, which ends a cycle.
  const auto [entry, is_new] = owners_[static_cast<std::size_t>(standing)].try_emplace(id);
  std::optional<Owner>& known = entry->second;
  const std::optional<Record> record = is_new ? model_.record(id) : std::nullopt;
  if (!record) {
    return known;
  }
  std::optional<Owner> nearest = as_owner(*record, standing);
  std::vector<InstanceId> users;
  if (const std::optional<InstanceId> item = products_.item_styled_by(*record); item && !nearest) {
    users.push_back(*item);
  }
  if (!nearest && depth < farthest_owner) {
    model_.visit_referrers(id, [&](Referrer user) {
      if (products_.item_styled_by(model_.at(user.source).record()) != id) {
        users.push_back(user.source);
      }
      return true;
    });
  }
  for (const InstanceId user :
       depth < farthest_owner ? std::span(users) : std::span<InstanceId>()) {
    std::optional<Owner> owner = owner_of(user, standing, depth + 1);
    if (owner && (!nearest || owner->distance + 1 < nearest->distance ||
                  (owner->distance + 1 == nearest->distance && *owner->key < *nearest->key))) {
      ++owner->distance;
      nearest = owner;
    }
  }
  return known = nearest;
}

std::string Identities::key_of(InstanceId id) {
  const std::optional<Record> record = model_.record(id);
  if (!record) {
    return {};
  }
  if (std::string key = unique_key(*record, hashed_depth); !key.empty()) {
    return key;
  }
  const std::optional<Owner> owner = owner_of(id, Standing::keyed);
  return fmt::format("{}{}{:0{}x}", owner ? *owner->key : "", key_separator,
                     content_hash(id, hashed_depth), content_digits);
}

} // namespace expressdb::reviewing
