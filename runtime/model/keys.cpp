#include "runtime/model/keys.hpp"

#include "core/text/numbers.hpp"
#include "core/text/text.hpp"

#include <fmt/core.h>

#include <set>

namespace expressdb {
namespace {

std::set<InstanceId> holders_of_key(Model model, const Value& key) {
  std::set<InstanceId> holders;
  const SchemaPtr& schema = model.schema();
  for (EntityId entity = 0; schema && entity < schema->entities.size(); ++entity) {
    for (const UniqueRule& rule : schema->entities[entity].unique_rules) {
      if (rule.attributes.size() == 1 &&
          std::ranges::binary_search(model.indexed_attributes(), rule.attributes.front())) {
        for (const InstanceId id : model.find_by_value(rule.attributes.front(), key)) {
          if (model.record(id)->shape->is_a(entity)) {
            holders.insert(id);
          }
        }
      }
    }
  }
  return holders;
}

} // namespace

Instance instance_named(Model model, const std::string& name) {
  const std::string_view digits = std::string_view(name).substr(name.starts_with('#') ? 1 : 0);
  const InstanceId number = parse_number<InstanceId>(digits).value_or(UINT64_MAX);
  const bool is_number = number <= max_instance_id;
  // A GlobalId may be all digits, and then starts with zeros.
  if (is_number && (name.starts_with('#') || (!name.starts_with('0') && model.find(number)))) {
    return model.at(number);
  }
  if (const std::optional<Instance> named = model.find_by_text_id(name); named && !is_number) {
    return *named;
  }
  const std::set<InstanceId> holders =
      is_utf8(name) ? holders_of_key(model, name) : std::set<InstanceId>();
  if (holders.size() > 1) {
    throw InputError("ambiguous-key",
                     fmt::format("'{}' is a key of {}, first #{} and #{}; give the number of one",
                                 name, counted(holders.size(), "instance"), *holders.begin(),
                                 *std::next(holders.begin())));
  }
  if (!holders.empty() || is_number) {
    return model.at(holders.empty() ? number : *holders.begin());
  }
  throw InputError(
      "no-such-instance",
      fmt::format("model '{}' has no instance '{}'{}", model.name(), name,
                  model.schema() ? "" : "; a key such as a GlobalId needs the schema"));
}

} // namespace expressdb
