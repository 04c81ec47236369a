#include "runtime/model/record_edits.hpp"

#include "core/text/text.hpp"
#include "runtime/model/evaluator_support.hpp"
#include "runtime/model/names.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::detail {
namespace {

/// Writes a value without its references to `erased`. `type` may be null if it is not known.
void write_detached(const Schema* schema, const Type* type, ValueView value, InstanceId erased,
                    ValueWriter& out) {
  const auto is_erased = [&](ValueView candidate) {
    return candidate.untyped().kind() == ValueKind::reference && candidate.as_reference() == erased;
  };
  if (is_erased(value)) {
    out.unset();
  } else if (value.kind() == ValueKind::typed) {
    const DefinedTypeId named =
        schema != nullptr ? schema->find_defined_type(value.type_name()) : no_id;
    out.type_name(value.type_name());
    write_detached(schema,
                   named != no_id ? &schema->resolve(schema->defined_types[named].underlying)
                                  : nullptr,
                   value.typed_value(), erased, out);
  } else if (value.kind() == ValueKind::list) {
    const bool is_typed = type != nullptr && type->is_aggregate();
    const std::size_t start = out.begin_list();
    std::size_t count = 0;
    for (const ValueView element : value.as_list()) {
      // The elements of an array keep their places.
      if (!is_erased(element) || (is_typed && type->kind == TypeKind::array)) {
        write_detached(schema, is_typed ? &schema->resolve(type->target) : nullptr, element, erased,
                       out);
        ++count;
      }
    }
    out.end_list(start, count);
  } else {
    out.copy(value);
  }
}

/// The shape of a record read with too few values, once it has those it lacks.
const Shape& completed_shape(ModelState& model, const Shape& shape) {
  const Schema& schema = model.required_schema();
  std::vector<ShapePart> parts = shape.parts;
  for (const Member& member : shape.members) {
    const Attribute& declared = schema.attributes[member.original];
    if (declared.kind != AttributeKind::stored || shape.position_of(member.original) != no_id) {
      continue;
    }
    const std::string name =
        shape.is_complex ? to_upper(schema.entities[declared.owner].name) : parts.front().name;
    auto part = std::ranges::find(parts, name, &ShapePart::name);
    if (part == parts.end()) {
      part = parts.insert(
          std::ranges::find_if(parts, [&](const ShapePart& later) { return later.name > name; }),
          {name});
    }
    ++part->value_count;
  }
  return model.shapes.intern(parts, shape.is_complex);
}

const Type* slot_type(const ModelState& model, const Shape& shape, std::uint32_t position) {
  const AttributeId attribute = shape.slots[position].effective;
  return attribute != no_id ? &model.schema()->resolve(model.schema()->attributes[attribute].type)
                            : nullptr;
}

} // namespace

void require_stored(InstanceId id) {
  if (id > max_instance_id) {
    throw UsageError("not-stored", "an instance that an expression constructed cannot be changed");
  }
}

Record changeable_record(ModelState& model, InstanceId id) {
  require_stored(id);
  Record record = model.required_record(id);
  record.line = 0;
  return record;
}

Member stored_member(const Schema& schema, const Record& record, AttributeId attribute) {
  const Member member = member_of(schema, record, attribute);
  const Attribute& declared = schema.attributes[member.effective];
  if (declared.kind != AttributeKind::stored) {
    throw UsageError("not-stored",
                     fmt::format("{}.{} is {}, and cannot be set", record.shape->name,
                                 declared.name,
                                 declared.kind == AttributeKind::derived ? "derived" : "inverse"));
  }
  return member;
}

void require_of_type(ModelState& model, const Record& record, const Attribute& attribute,
                     TypeId type, ValueView value, std::string_view new_part) {
  const TypeCheck& types = model.type_check();
  const auto refuse = [&](const std::string& given) {
    throw InputError("attribute-type", fmt::format("{}.{} of #{} takes {}{}, not {}",
                                                   record.shape->name, attribute.name, record.id,
                                                   type == attribute.type ? "" : "elements of ",
                                                   model.schema()->describe(type), given));
  };
  if (value.is_unset() ? type != attribute.type : !types.fits(type, value.encoded())) {
    refuse(abbreviated(to_string(value), 60));
  }
  const Shape* admitted = nullptr;
  value_format::for_each_reference(new_part, [&](InstanceId id) {
    const Shape* target = id <= max_instance_id ? shape_at(Model(model.link()), id) : nullptr;
    if (target == nullptr && !std::ranges::binary_search(model.header().external_ids(), id)) {
      refuse(fmt::format("#{}, which the model does not hold", id));
    }
    if (target != nullptr && std::exchange(admitted, target) != target &&
        !types.admits(type, *target)) {
      refuse(fmt::format("#{}, which is {}", id, target->name));
    }
  });
}

void put_value(ModelState& model, Record record, Member member, ValueView value) {
  const Shape& old_shape = *record.shape;
  if (old_shape.position_of(member.original) == no_id) {
    model.require_writable();
    record.shape = &completed_shape(model, old_shape);
  }
  ValueWriter values;
  std::size_t old_position = 0;
  auto old_value = record.values.begin();
  for (const Member& slot : record.shape->slots) {
    const bool was_there = old_position < old_shape.slots.size() &&
                           old_shape.slots[old_position].original == slot.original;
    if (slot.original == member.original) {
      model.type_check().write_as(model.type_check().form_giver(member).type, value, values);
    } else {
      values.copy(was_there ? *old_value : ValueView());
    }
    if (was_there) {
      ++old_position;
      ++old_value;
    }
  }
  record.values = values.values();
  model.put(record);
}

std::vector<Referrer> referrers_of(ModelState& model, InstanceId target) {
  std::vector<Referrer> referrers;
  model.index(Table::references).scan({target}, target, [&](const Triple& entry) {
    referrers.push_back({entry.minor, model.shapes.slot(entry.tag).position});
    return true;
  });
  return referrers;
}

bool is_long_flat_list(ModelState& model, const Record& stored, std::uint32_t position) {
  if (!model.is_long_list(stored, position)) {
    return false;
  }
  const Type* type = slot_type(model, *stored.shape, position);
  return (type == nullptr || type->kind != TypeKind::array) &&
         model.list_edits.is_flat({stored.id, position}, stored.values[position].as_list());
}

void detach(ModelState& model, Referrer referrer, InstanceId target) {
  model.begin_change();
  if (is_long_flat_list(model, model.stored_record(referrer.source), referrer.position)) {
    model.remove_from_long_list({referrer.source, referrer.position}, target);
    return;
  }
  Record record = changeable_record(model, referrer.source);
  ValueWriter values;
  std::uint32_t position = 0;
  for (const ValueView value : record.values) {
    if (position == referrer.position) {
      write_detached(model.schema().get(), slot_type(model, *record.shape, position), value, target,
                     values);
    } else {
      values.copy(value);
    }
    ++position;
  }
  record.values = values.values();
  model.put(record);
}

} // namespace expressdb::detail
