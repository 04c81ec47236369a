#include "runtime/model/evaluator_support.hpp"

#include "runtime/model/model_state.hpp"

#include <algorithm>

namespace expressdb {

const Shape& transient_shape(Model model, std::span<const EntityId> entities) {
  detail::ModelState& state = model.link().state();
  std::vector<EntityId> key(entities.begin(), entities.end());
  std::ranges::sort(key);
  const std::scoped_lock lock(state.mutex);
  auto known = state.transients.shapes.find(key);
  if (known == state.transients.shapes.end()) {
    const std::vector<ShapePart> parts = detail::parts_of(state.required_schema(), entities);
    known = state.transients.shapes
                .emplace(key, detail::make_shape(state.schema().get(), parts, parts.size() > 1))
                .first;
  }
  return known->second;
}

InstanceId keep_transient(Model model, const Shape& shape, ValueSequence values) {
  detail::ModelState& state = model.link().state();
  const std::scoped_lock lock(state.mutex);
  detail::Transients& kept = state.transients;
  const auto [entry, is_new] = kept.ids.try_emplace({&shape, std::string(values.encoded())},
                                                    max_instance_id + 1 + kept.records.size());
  if (is_new) {
    kept.records.push_back(
        {.id = entry->second, .shape = &shape, .values = ValueSequence(entry->first.second)});
  }
  return entry->second;
}

std::uint64_t revision_of(Model model) {
  const detail::ModelState& state = model.link().state();
  return state.revision + state.cache_epoch;
}

void* attachment_of(Model model, const std::function<std::shared_ptr<void>()>& make) {
  detail::ModelState& state = model.link().state();
  if (void* attached = state.attachment_address.load(std::memory_order_acquire)) {
    return attached;
  }
  const std::scoped_lock lock(state.attaching);
  if (!state.attachment) {
    state.attachment = make();
    state.attachment_address.store(state.attachment.get(), std::memory_order_release);
  }
  return state.attachment.get();
}

const Shape* shape_at(Model model, InstanceId id) {
  detail::ModelState& state = model.link().state();
  if (id > max_instance_id) {
    const std::optional<Record> record = state.record(id);
    return record ? record->shape : nullptr;
  }
  const std::string_view bytes = state.records.find(id);
  return bytes.empty() ? nullptr : &state.shapes.at(record_format::shape_id(bytes));
}

void collect_referrers(Model model, InstanceId target, std::vector<ShapedReferrer>& referrers) {
  const detail::ModelUse use(model.link());
  use->index(detail::Table::references).scan({target}, target, [&](const detail::Triple& entry) {
    const detail::Slot slot = use->shapes.slot(entry.tag);
    referrers.push_back({entry.minor, &use->shapes.at(slot.shape), slot.position});
    return true;
  });
}

} // namespace expressdb
