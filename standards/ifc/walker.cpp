#include "standards/ifc/walker.hpp"

#include "runtime/model/evaluator_support.hpp"
#include "runtime/model/model_state.hpp"

#include <fmt/core.h>

#include <unordered_set>

namespace expressdb::ifc {

std::shared_ptr<Memo> Context::memo() const {
  const std::uint64_t revision = revision_of(model);
  const std::scoped_lock lock(mutex_);
  if (!memo_ || memo_->revision != revision) {
    memo_ = std::make_shared<Memo>();
    memo_->revision = revision;
  }
  return memo_;
}

Record Walker::record(Instance instance) const {
  if (instance.link() != context_.model.link()) {
    throw UsageError("foreign-instance",
                     fmt::format("#{} is not in the model '{}' as this project has it",
                                 instance.id(), context_.model.name()));
  }
  return use_->required_record(instance.id());
}

std::optional<Record> Walker::follow(ValueView value) const {
  const std::optional<InstanceId> id = reference_in(value);
  return id ? use_->record(*id) : std::nullopt;
}

std::vector<Record> Walker::follow_all(ValueView value) const {
  const ValueSequence elements = elements_in(value);
  std::vector<Record> records;
  records.reserve(elements.size());
  for (const ValueView element : elements) {
    if (const std::optional<Record> found = follow(element)) {
      records.push_back(*found);
    }
  }
  return records;
}

bool Walker::scan(InstanceId target, std::size_t limit,
                  const std::function<void(Mention)>& visit) const {
  const auto consider = [&](const detail::Triple& entry) {
    const detail::Slot slot = use_->shapes.slot(entry.tag);
    const Shape& shape = use_->shapes.at(slot.shape);
    if (const AttributeId attribute = shape.slots[slot.position].original; attribute != no_id) {
      visit({entry.minor, &shape, attribute});
    }
    return --limit != 0;
  };
  use_->index(detail::Table::references).scan({target}, target, std::cref(consider));
  return limit != 0;
}

const std::vector<Mention>& Walker::descriptions(InstanceId target) {
  constexpr std::size_t many = 64;
  if (described_ == target) {
    return descriptions_;
  }
  const auto gather = [&](std::size_t limit) {
    descriptions_.clear();
    return scan(target, limit, [&](Mention mention) {
      if (names.describes[mention.attribute]) {
        descriptions_.push_back(mention);
      }
    });
  };
  if (!gather(many)) {
    const std::scoped_lock lock(memo().mutex);
    if (const auto known = memo_->hubs.find(target); known != memo_->hubs.end()) {
      descriptions_ = known->second;
    } else {
      gather(SIZE_MAX);
      memo_->hubs.emplace(target, descriptions_);
    }
  }
  described_ = target;
  return descriptions_;
}

std::vector<InstanceId> Walker::referrer_ids(InstanceId target, const Field& field) {
  std::vector<InstanceId> ids;
  const auto consider = [&](Mention mention) {
    if (mention.is_by(field)) {
      ids.push_back(mention.source);
    }
  };
  if (field.attribute == no_id) {
    return ids;
  }
  if (names.describes[field.attribute]) {
    std::ranges::for_each(descriptions(target), consider);
  } else {
    scan(target, SIZE_MAX, consider);
  }
  return ids;
}

std::vector<Record> Walker::referrers(InstanceId target, const Field& field) {
  std::vector<Record> records;
  std::ranges::transform(referrer_ids(target, field), std::back_inserter(records),
                         [&](InstanceId id) { return use_->required_record(id); });
  return records;
}

ValueView Walker::relating(InstanceId relationship, const Link& link) const {
  const Record stored = use_->stored_record(relationship);
  return link.relating.is_in(stored)
             ? use_->value(stored, stored.shape->position_of(link.relating.attribute))
             : ValueView();
}

std::vector<Record> Walker::given(InstanceId object, const Link& link) {
  std::vector<Record> records;
  for (const InstanceId relationship : referrer_ids(object, link.related)) {
    std::ranges::copy(follow_all(relating(relationship, link)), std::back_inserter(records));
  }
  return records;
}

std::optional<Record> Walker::first_given(InstanceId object, const Link& link) {
  for (const Mention& mention : descriptions(object)) {
    if (mention.is_by(link.related)) {
      if (auto found = follow(relating(mention.source, link))) {
        return found;
      }
    }
  }
  return std::nullopt;
}

std::optional<Record> Walker::seek(Goal goal, const Record& start, const Step& answer,
                                   const Step& next) {
  // Beyond this, the way is remembered, so that asking of all in a chain stays linear.
  constexpr int usual_length = 16;
  std::optional<Record> at = start;
  std::optional<Record> found;
  for (int step = 0; at && step < usual_length; ++step, at = next(*at)) {
    found = answer(*at);
    if (found) {
      return found;
    }
  }
  if (!at) {
    return std::nullopt;
  }
  auto& ends = memo().chain_ends[static_cast<std::size_t>(goal)];
  const auto is_known = [&] {
    const std::scoped_lock lock(memo_->mutex);
    const auto known = ends.find(at->id);
    found = known == ends.end() ? std::nullopt : known->second;
    return known != ends.end();
  };
  std::unordered_set<InstanceId> way;
  for (; at && !found && !is_known() && way.insert(at->id).second; at = next(*at)) {
    found = answer(*at);
  }
  const std::scoped_lock lock(memo_->mutex);
  for (const InstanceId id : way) {
    ends.emplace(id, found);
  }
  return found;
}

std::optional<Instance> Walker::handle(const std::optional<Record>& record) const {
  return record ? std::optional(Instance(context_.model.link(), record->id)) : std::nullopt;
}

Extent<Instance> Walker::handles(std::span<const Record> records) const {
  std::vector<InstanceId> ids;
  std::ranges::transform(records, std::back_inserter(ids), &Record::id);
  return {context_.model.link(), std::move(ids)};
}

Memo& Walker::memo() {
  if (!memo_) {
    memo_ = context_.memo();
  }
  return *memo_;
}

} // namespace expressdb::ifc
