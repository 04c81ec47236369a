#include "runtime/edit/references.hpp"

#include "runtime/model/record_edits.hpp"

#include <fmt/core.h>

namespace expressdb::detail {

void write_renumbered(ValueView value, const std::function<InstanceId(InstanceId)>& number,
                      ValueWriter& out) {
  if (value.kind() == ValueKind::reference) {
    out.reference(number(value.as_reference()));
  } else if (value.kind() == ValueKind::typed) {
    out.type_name(value.type_name());
    write_renumbered(value.typed_value(), number, out);
  } else if (value.kind() == ValueKind::list) {
    const std::size_t start = out.begin_list();
    for (const ValueView element : value.as_list()) {
      write_renumbered(element, number, out);
    }
    out.end_list(start, value.as_list().size());
  } else {
    out.copy(value);
  }
}

void require_may_refer(ModelState& model, Referrer referrer, const Shape& target) {
  const Shape& source = *model.stored_record(referrer.source).shape;
  const AttributeId attribute = source.slots[referrer.position].effective;
  if (attribute == no_id) {
    return;
  }
  const Schema& schema = *model.schema();
  if (const TypeId type = schema.attributes[attribute].type;
      !model.type_check().admits(type, target)) {
    throw InputError("attribute-type",
                     fmt::format("{} of #{} takes {}, not {}",
                                 slot_name(&schema, source, referrer.position), referrer.source,
                                 schema.describe(type), target.name));
  }
}

void redirect(ModelState& model, Referrer referrer, InstanceId old, InstanceId replacement) {
  model.begin_change();
  const Record stored = model.stored_record(referrer.source);
  const AttributeId attribute = stored.shape->slots[referrer.position].effective;
  const bool is_set =
      attribute != no_id &&
      model.schema()->resolve(model.schema()->attributes[attribute].type).kind == TypeKind::set;
  if (is_set && model.refers_to(stored, referrer.position, replacement) &&
      stored.values[referrer.position].kind() == ValueKind::list &&
      model.list_edits.is_flat({referrer.source, referrer.position},
                               stored.values[referrer.position].as_list())) {
    detach(model, referrer, old);
    return;
  }
  // A SET has no order to keep, so a long one need not be written afresh.
  if (is_set && is_long_flat_list(model, stored, referrer.position)) {
    model.append_to_long_list({referrer.source, referrer.position}, Value::reference(replacement));
    detach(model, referrer, old);
    return;
  }
  Record record = changeable_record(model, referrer.source);
  ValueWriter values;
  std::uint32_t position = 0;
  for (const ValueView value : record.values) {
    if (position++ == referrer.position) {
      write_renumbered(value, [&](InstanceId id) { return id == old ? replacement : id; }, values);
    } else {
      values.copy(value);
    }
  }
  record.values = values.values();
  model.put(record);
}

void add_member(ModelState& model, ListEdits::Place place, InstanceId member) {
  model.begin_change();
  const Record stored = model.stored_record(place.id);
  if (model.refers_to(stored, place.position, member)) {
    return;
  }
  if (model.is_long_list(stored, place.position)) {
    model.append_to_long_list(place, Value::reference(member));
    return;
  }
  const Record record = changeable_record(model, place.id);
  const ValueView old = record.values[place.position];
  std::vector<Value> members;
  if (old.kind() == ValueKind::list) {
    members.assign(old.as_list().begin(), old.as_list().end());
  }
  members.push_back(Value::reference(member));
  put_value(model, record, record.shape->slots[place.position], Value::list(members));
}

std::size_t redirect_all(MutableInstance old, Instance replacement) {
  const ModelUse model(old.link(), Use::change);
  if (replacement.link() != old.link()) {
    throw UsageError("foreign-instance",
                     fmt::format("#{} belongs to another model or transaction", replacement.id()));
  }
  require_stored(replacement.id());
  const Shape& shape = replacement.shape();
  std::vector<Referrer> referrers = referrers_of(*model, old.id());
  std::erase_if(referrers, [&](Referrer each) {
    return each.source == replacement.id() || old.id() == replacement.id();
  });
  for (const Referrer referrer : referrers) {
    require_may_refer(*model, referrer, shape);
  }
  model->begin_change();
  model->whole_or_torn([&] {
    for (const Referrer referrer : referrers) {
      redirect(*model, referrer, old.id(), replacement.id());
    }
  });
  return referrers.size();
}

} // namespace expressdb::detail
