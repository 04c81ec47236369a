#include "standards/iso29481_2/instances/instances.hpp"

#include <algorithm>

namespace expressdb::interaction {
namespace {

bool is_of_entity(const Schema& schema, const Shape& shape, std::string_view name) {
  const EntityId wanted = schema.find_entity(name);
  return wanted != no_id && std::ranges::any_of(shape.entities, [&](EntityId entity) {
           return schema.is_kind_of(entity, wanted);
         });
}

} // namespace

bool is_named_by_id(const Schema& schema, const Shape& shape) {
  if (schema.find_entity("MessageTemplate") == no_id) {
    return schema.find_entity("MessageInTransactionType") != no_id;
  }
  return std::ranges::any_of(
      std::initializer_list<std::string_view>{"MessageTemplate", "TransactionTemplate",
                                              "PersonInRole", "PersonTemplate", "RoleTemplate",
                                              "OrganisationTemplate", "ProjectTypeInstance"},
      [&](std::string_view name) { return is_of_entity(schema, shape, name); });
}

std::vector<InstanceId> with_appendices(Model model, std::span<const InstanceId> chosen) {
  std::vector<InstanceId> all(chosen.begin(), chosen.end());
  const Schema* schema = model.schema().get();
  if (schema == nullptr || schema->find_entity("AppendixTemplate") == no_id) {
    return all;
  }
  for (const InstanceId id : chosen) {
    const std::optional<Instance> message = model.find(id);
    if (!message || !is_of_entity(*schema, message->shape(), "MessageTemplate")) {
      continue;
    }
    for (const Instance referrer : message->referrers()) {
      if (is_of_entity(*schema, referrer.shape(), "AppendixTemplate")) {
        all.push_back(referrer.id());
      }
    }
  }
  return all;
}

} // namespace expressdb::interaction
