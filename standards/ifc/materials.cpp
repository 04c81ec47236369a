#include "standards/ifc/walker.hpp"

namespace expressdb::ifc {
namespace {

std::optional<Record> assigned_material(Walker& walker, Instance object, Inherit inherit) {
  const std::optional<Record> own =
      walker.first_given(walker.record(object).id, walker.names.material_link);
  if (own || inherit == Inherit::no) {
    return own;
  }
  const std::optional<Record> type = walker.first_given(object.id(), walker.names.typing);
  return type ? walker.first_given(type->id, walker.names.material_link) : std::nullopt;
}

} // namespace

std::optional<Instance> Project::material(Instance object, Inherit inherit) const {
  Walker walker(*context_);
  return walker.handle(assigned_material(walker, object, inherit));
}

Extent<Instance> Project::materials(Instance object, Inherit inherit) const {
  Walker walker(*context_);
  std::vector<Record> found;
  if (const std::optional<Record> assigned = assigned_material(walker, object, inherit)) {
    found.push_back(*assigned);
  }
  for (const std::vector<Field>& step : walker.names.material_steps) {
    for (const Record& record : std::exchange(found, {})) {
      if (const Field* field = field_in(record, step)) {
        std::ranges::copy(walker.follow_all(field->of(record)), std::back_inserter(found));
      } else {
        found.push_back(record);
      }
    }
  }
  std::erase_if(found,
                [&](const Record& record) { return !record.shape->is_a(walker.names.material); });
  return walker.handles(found);
}

} // namespace expressdb::ifc
