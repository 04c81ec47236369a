#include "runtime/model/indexing.hpp"

#include "core/values/value_format.hpp"
#include "runtime/model/shape_table.hpp"

#include <algorithm>

namespace expressdb::detail {
namespace {

std::uint64_t hash_number(std::uint64_t number, std::uint64_t seed) {
  return hash_bytes({reinterpret_cast<const char*>(&number), sizeof number}, seed);
}

} // namespace

std::vector<AttributeId> unique_attributes(const Schema* schema) {
  std::vector<AttributeId> attributes;
  if (schema == nullptr) {
    return attributes;
  }
  // The reverse index already finds references.
  const auto is_plain_value = [&](AttributeId id) {
    const Attribute& attribute = schema->attributes[id];
    const Type& type = schema->resolve(attribute.type);
    return attribute.kind == AttributeKind::stored && type.kind != TypeKind::entity &&
           (type.kind != TypeKind::select ||
            !schema->defined_types[type.target].selectable_types.empty());
  };
  for (const Entity& entity : schema->entities) {
    for (const UniqueRule& rule : entity.unique_rules) {
      const auto first = std::ranges::find_if(rule.attributes, is_plain_value);
      if (first != rule.attributes.end()) {
        attributes.push_back(*first);
      }
    }
  }
  std::ranges::sort(attributes);
  attributes.erase(std::unique(attributes.begin(), attributes.end()), attributes.end());
  return attributes;
}

bool is_indexed_value(std::string_view value) {
  while (value_format::kind_of(value) == ValueKind::typed) {
    value = value_format::typed_value_of(value);
  }
  const std::uint8_t tag = value_format::tag_of(value);
  return tag != value_format::unset && tag != value_format::derived && tag != value_format::string;
}

std::uint64_t value_hash(AttributeId attribute, std::string_view value) {
  namespace format = value_format;
  std::uint64_t hash = attribute;
  // Lists and type names are entered, not hashed: that needs no recursion.
  while (!value.empty()) {
    const std::string_view first(value.data(), format::first_size(value));
    std::size_t passed = first.size();
    switch (format::kind_of(first)) {
    case ValueKind::list: passed -= format::elements_of(first).size(); break;
    case ValueKind::typed: passed -= format::typed_value_of(first).size(); break;
    case ValueKind::integer:
    case ValueKind::real:
      // Adding zero makes -0.0 positive.
      hash =
          hash_number(std::bit_cast<std::uint64_t>(format::view_of(first).as_real() + 0.0), hash);
      break;
    default: hash = hash_bytes(first, hash);
    }
    value.remove_prefix(passed);
  }
  return hash;
}

bool equal_untyped(ValueView left, ValueView right) {
  left = left.untyped();
  right = right.untyped();
  if (left.kind() != ValueKind::list || right.kind() != ValueKind::list) {
    return left == right;
  }
  const ValueSequence lefts = left.as_list();
  const ValueSequence rights = right.as_list();
  return std::equal(lefts.begin(), lefts.end(), rights.begin(), rights.end(), equal_untyped);
}

std::pair<std::string_view, std::string_view> differing_parts(std::string_view old,
                                                              std::string_view now) {
  namespace format = value_format;
  if (format::kind_of(old) != ValueKind::list || format::kind_of(now) != ValueKind::list) {
    return {old, now};
  }
  old = format::elements_of(old);
  now = format::elements_of(now);
  std::size_t common = old.size();
  if (!now.starts_with(old)) {
    const auto equal = static_cast<std::size_t>(std::ranges::mismatch(old, now).in1 - old.begin());
    for (common = 0; common + format::first_size(old.substr(common)) <= equal;) {
      common += format::first_size(old.substr(common));
    }
  }
  return {old.substr(common), now.substr(common)};
}

void for_each_entry(const Record& record, const std::vector<AttributeId>& indexed,
                    const std::function<void(Table, const Triple&)>& visit) {
  visit(Table::extents, {record.shape->id, record.id});
  if (!record.text_id.empty()) {
    visit(Table::text_ids, {hash_bytes(record.text_id), record.id});
  }
  std::string_view values = record.values.encoded();
  std::uint32_t slot = ShapeTable::first_slot(*record.shape);
  for (const Member& member : record.shape->slots) {
    if (values.empty()) {
      throw_damaged("a record has too few values");
    }
    const std::string_view value = value_format::take(values);
    value_format::for_each_reference(
        value, [&](InstanceId target) { visit(Table::references, {target, record.id, slot}); });
    if (std::ranges::binary_search(indexed, member.original) && is_indexed_value(value)) {
      visit(Table::values, {value_hash(member.original, value), record.id});
    }
    ++slot;
  }
}

} // namespace expressdb::detail
