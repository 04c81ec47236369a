#include "standards/ifc/walker.hpp"

#include <set>

namespace expressdb::ifc {
namespace {

std::string_view system_of(Walker& walker, const Record& reference) {
  const Field& name = walker.names.system_name;
  const std::optional<Record> system = walker.seek(
      Goal::system, reference,
      [&](const Record& at) { return name.is_in(at) ? std::optional(at) : std::nullopt; },
      [&](const Record& at) { return walker.follow(walker.names.reference_source.of(at)); });
  return system ? text_in(name.of(*system)) : std::string_view();
}

std::vector<Classification> classifications_of(Walker& walker, InstanceId object) {
  const Vocabulary& names = walker.names;
  std::vector<Classification> found;
  for (const Link& link : names.classifying) {
    for (const Record& reference : walker.given(object, link)) {
      if (names.reference_name.is_in(reference) || names.system_name.is_in(reference)) {
        found.push_back({.system = std::string(system_of(walker, reference)),
                         .code = std::string(text_in(value_in(reference, names.reference_codes))),
                         .name = std::string(text_in(names.reference_name.of(reference))),
                         .id = reference.id});
      }
    }
  }
  return found;
}

} // namespace

std::vector<Classification> Project::classifications(Instance object, Inherit inherit) const {
  Walker walker(*context_);
  std::vector<Classification> found = classifications_of(walker, walker.record(object).id);
  const std::optional<Record> type = walker.first_given(object.id(), walker.names.typing);
  if (!type || inherit == Inherit::no) {
    return found;
  }
  std::set<std::string> own_systems;
  for (const Classification& own : found) {
    own_systems.insert(own.system);
  }
  for (Classification& given : classifications_of(walker, type->id)) {
    if (!own_systems.contains(given.system)) {
      found.emplace_back(std::move(given)).inherited = true;
    }
  }
  return found;
}

} // namespace expressdb::ifc
