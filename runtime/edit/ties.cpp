#include "runtime/edit/ties.hpp"

#include "core/values/value_format.hpp"
#include "runtime/model/evaluator_support.hpp"
#include "runtime/model/names.hpp"

#include <algorithm>

namespace expressdb::detail {

void Ties::add(const Schema& schema, std::string_view entity, std::string_view attribute, Tie tie) {
  const EntityId source = schema.find_entity(entity);
  const AttributeId found =
      source == no_id ? no_id : find_member(schema, schema.slots(source), attribute);
  if (found != no_id) {
    by_attribute_[found].emplace_back(source, tie);
  }
}

void Ties::add_object(EntityId entity) {
  if (entity != no_id) {
    objects_.push_back(entity);
  }
}

Tie Ties::of(const Shape& source, std::uint32_t position) const {
  if (const auto found = by_attribute_.find(source.slots[position].original);
      found != by_attribute_.end()) {
    for (const auto& [entity, tie] : found->second) {
      if (source.is_a(entity)) {
        return tie;
      }
    }
  }
  return Tie::none;
}

bool Ties::is_object(const Shape& shape) const {
  return std::ranges::any_of(objects_, [&](EntityId entity) { return shape.is_a(entity); });
}

std::vector<InstanceId> objects_named(Model model, const Ties& ties, const Record& record,
                                      std::uint32_t except) {
  std::vector<InstanceId> objects;
  std::uint32_t position = 0;
  for (const ValueView value : record.values) {
    if (position++ != except) {
      value_format::for_each_reference(value.encoded(), [&](InstanceId id) {
        if (const Shape* shape = shape_at(model, id); shape != nullptr && ties.is_object(*shape)) {
          objects.push_back(id);
        }
      });
    }
  }
  return objects;
}

InverseBounds bounds_of_inverse(const Schema& schema, const Attribute& inverse) {
  const Type& type = schema.resolve(inverse.type);
  return type.is_aggregate() ? InverseBounds{type.lower.value.value_or(0), type.upper.value}
                             : InverseBounds{};
}

} // namespace expressdb::detail
