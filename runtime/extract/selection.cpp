#include "runtime/extract/selection.hpp"

#include "runtime/model/evaluator_support.hpp"
#include "runtime/model/record_edits.hpp"

#include <algorithm>

namespace expressdb::detail {

Selection::Selection(Model model, std::span<const InstanceId> ids, const Ties* ties,
                     std::function<bool(InstanceId)> is_known)
    : model_(model), ties_(ties), is_known_(std::move(is_known)) {
  const ModelVisit visit(model.link());
  for (const InstanceId id : ids) {
    static_cast<void>(model.at(id));
  }
  add({ids.begin(), ids.end()});
  if (ties_ != nullptr) {
    add_with_parts({ids.begin(), ids.end()});
    add(ties_->root != no_id ? model.ids_of(ties_->root) : std::vector<InstanceId>());
  }
  complete();
}

void Selection::add_referrers(std::span<const Referrer> referrers) {
  const ModelVisit visit(model_.link());
  for (const Referrer referrer : referrers) {
    add_referrer(referrer, is_trimmable(referrer));
  }
  complete();
}

void Selection::add(std::vector<InstanceId> pending) {
  while (!pending.empty()) {
    const InstanceId id = pending.back();
    pending.pop_back();
    if (const auto record = seen_.insert(id).second ? model_.record(id) : std::nullopt) {
      found_.push_back(id);
      if (!is_known_ || !is_known_(id)) {
        value_format::for_each_reference(record->values.encoded(),
                                         [&](InstanceId target) { pending.push_back(target); });
      }
    }
  }
}

void Selection::add_referrer(Referrer referrer, bool may_trim) {
  if (has(referrer.source)) {
    return;
  }
  const Record record = *model_.record(referrer.source);
  if (!may_trim || record.values[referrer.position].kind() != ValueKind::list) {
    add({referrer.source});
    return;
  }
  seen_.insert(record.id);
  found_.push_back(record.id);
  trimmed_[record.id] = referrer.position;
  std::vector<InstanceId> needed;
  std::uint32_t position = 0;
  for (const ValueView value : record.values) {
    if (position++ != referrer.position) {
      value_format::for_each_reference(value.encoded(),
                                       [&](InstanceId target) { needed.push_back(target); });
    }
  }
  add(std::move(needed));
}

/// A SET or BAG that may have one element. The order of a LIST may mean something.
bool Selection::is_trimmable(Referrer referrer) const {
  const AttributeId attribute =
      shape_at(model_, referrer.source)->slots[referrer.position].effective;
  if (ties_ == nullptr || attribute == no_id) {
    return false;
  }
  const Schema& schema = *model_.schema();
  const Type& type = schema.resolve(schema.attributes[attribute].type);
  return (type.kind == TypeKind::set || type.kind == TypeKind::bag) &&
         type.lower.value.value_or(0) <= 1 && !schema.resolve(type.target).is_aggregate();
}

void Selection::add_with_parts(std::vector<InstanceId> pending) {
  std::unordered_set<InstanceId> asked(pending.begin(), pending.end());
  while (!pending.empty()) {
    const InstanceId whole = pending.back();
    pending.pop_back();
    for (const Referrer referrer : referrers_of(model_.link().state(), whole)) {
      if (ties_->of(*shape_at(model_, referrer.source), referrer.position) == Tie::contains) {
        std::vector<InstanceId> parts =
            objects_named(model_, *ties_, *model_.record(referrer.source), referrer.position);
        std::ranges::copy_if(parts, std::back_inserter(pending),
                             [&](InstanceId part) { return asked.insert(part).second; });
        parts.push_back(referrer.source);
        add(std::move(parts));
      }
    }
  }
}

void Selection::add_descriptions(InstanceId id) {
  const ModelState& state = model_.link().state();
  const bool is_object = ties_->is_object(*shape_at(model_, id));
  model_.link().state().index(Table::references).scan({id}, id, [&](const Triple& entry) {
    const Slot slot = state.shapes.slot(entry.tag);
    const Shape& shape = state.shapes.at(slot.shape);
    if (ties_->of(shape, slot.position) == Tie::describes) {
      add_referrer({entry.minor, slot.position}, true);
    } else if (is_object && ties_->relationship != no_id && shape.is_a(ties_->relationship)) {
      relationships_.insert(entry.minor);
    }
    return true;
  });
}

void Selection::add_required_referrers(InstanceId id) {
  const Schema& schema = *model_.schema();
  for (const Member member : shape_at(model_, id)->members) {
    const Attribute& attribute = schema.attributes[member.effective];
    const std::int64_t required =
        attribute.kind == AttributeKind::inverse ? bounds_of_inverse(schema, attribute).least : 0;
    if (required == 0) {
      continue;
    }
    const std::vector<InstanceId> sources = model_.inverse(id, member.effective);
    auto present = std::ranges::count_if(sources, [&](InstanceId each) { return has(each); });
    for (const InstanceId source : sources) {
      if (present < required && !has(source)) {
        const Referrer referrer{source, shape_at(model_, source)->position_of(attribute.inverts)};
        add_referrer(referrer, is_trimmable(referrer));
        ++present;
      }
    }
  }
}

void Selection::complete() {
  // Required referrers come last, when the others may have brought them anyway.
  while (model_.schema() && completed_ < found_.size()) {
    for (; ties_ != nullptr && described_ < found_.size(); ++described_) {
      if (!is_known_ || !is_known_(found_[described_])) {
        add_descriptions(found_[described_]);
      }
    }
    const InstanceId id = found_[completed_++];
    if (!is_known_ || !is_known_(id)) {
      add_required_referrers(id);
    }
    if (completed_ == found_.size()) {
      std::vector<InstanceId> ready;
      std::ranges::copy_if(relationships_, std::back_inserter(ready), [&](InstanceId each) {
        return !has(each) &&
               std::ranges::all_of(objects_named(model_, *ties_, *model_.record(each)),
                                   [&](InstanceId object) { return has(object); });
      });
      std::ranges::sort(ready);
      add(std::move(ready));
    }
  }
}

std::vector<InstanceId> Selection::instances() const {
  std::vector<InstanceId> ids = found_;
  std::ranges::sort(ids);
  return ids;
}

std::uint32_t Selection::trimmed_position(InstanceId id) const {
  const auto found = trimmed_.find(id);
  return found == trimmed_.end() ? no_id : found->second;
}

Record Selection::record(InstanceId id, ValueWriter& buffer) const {
  Record record = *model_.record(id);
  const std::uint32_t trimmed = trimmed_position(id);
  if (trimmed == no_id) {
    return record;
  }
  buffer.clear();
  std::uint32_t position = 0;
  for (const ValueView value : record.values) {
    if (position++ != trimmed) {
      buffer.copy(value);
      continue;
    }
    const std::size_t start = buffer.begin_list();
    std::size_t count = 0;
    for (const ValueView element : value.as_list()) {
      bool is_taken = true;
      value_format::for_each_reference(element.encoded(),
                                       [&](InstanceId each) { is_taken = is_taken && has(each); });
      if (is_taken) {
        buffer.copy(element);
        ++count;
      }
    }
    buffer.end_list(start, count);
  }
  record.values = buffer.values();
  return record;
}

} // namespace expressdb::detail
