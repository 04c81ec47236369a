#pragma once

#include <expressdb/runtime/model.hpp>

#include <memory>

// What the model and the evaluator need of each other. All may be called from several threads.
namespace expressdb {

/// The value of the derivation in `member.effective` for the instance.
[[nodiscard]] Value derive(Instance instance, Member member);

/// The shape of a constructed instance of these entities, as `MutableModel::create_complex` would
/// give it. It is not among the model's shapes, and its id is `no_id`.
[[nodiscard]] const Shape& transient_shape(Model model, std::span<const EntityId> entities);

/// Keeps a constructed instance until the transaction ends, under a number above
/// `max_instance_id`, by which handles and `Model::record` find it. Equal ones share a number.
[[nodiscard]] InstanceId keep_transient(Model model, const Shape& shape, ValueSequence values);

/// Grows with every change to the model, so that results can be cached until then.
[[nodiscard]] std::uint64_t revision_of(Model model);

/// The one object that the evaluator keeps with a model until its transaction ends.
[[nodiscard]] void* attachment_of(Model model, const std::function<std::shared_ptr<void>()>& make);

/// As `Model::record(id)->shape`, but quicker; null if there is no such instance.
[[nodiscard]] const Shape* shape_at(Model model, InstanceId id);

/// A `Referrer` with the shape of its source, which the index knows too.
struct ShapedReferrer {
  InstanceId source = 0;
  const Shape* shape = nullptr;
  std::uint32_t position = 0;
};

/// Appends what `Model::visit_referrers` would visit.
void collect_referrers(Model model, InstanceId target, std::vector<ShapedReferrer>& referrers);

} // namespace expressdb
