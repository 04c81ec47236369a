#include "core/text/text.hpp"
#include "runtime/model/evaluator_support.hpp"
#include "runtime/model/model_state.hpp"
#include "runtime/model/names.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb {
namespace {

Record changeable_record(const Instance& instance) {
  if (instance.id() > max_instance_id) {
    throw UsageError("not-stored", "an instance that an expression constructed cannot be changed");
  }
  Record record = instance.record();
  record.line = 0;
  return record;
}

void require_of_type(Model model, const Record& record, const Attribute& attribute,
                     const Value& value) {
  const detail::TypeCheck& types = model.link().state().type_check();
  const auto refuse = [&](const std::string& given) {
    throw InputError("attribute-type",
                     fmt::format("{}.{} of #{} takes {}, not {}", record.shape->name,
                                 attribute.name, record.id,
                                 model.schema()->describe(attribute.type), given));
  };
  if (!value.is_unset() && !types.fits(attribute.type, value.view().encoded())) {
    refuse(abbreviated(to_string(value), 60));
  }
  value_format::for_each_reference(value.view().encoded(), [&](InstanceId id) {
    const Shape* target = id <= max_instance_id ? shape_at(model, id) : nullptr;
    if (target == nullptr && !std::ranges::binary_search(model.header().external_ids(), id)) {
      refuse(fmt::format("#{}, which the model does not hold", id));
    }
    if (target != nullptr && !types.admits(attribute.type, *target)) {
      refuse(fmt::format("#{}, which is {}", id, target->name));
    }
  });
}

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

void detach_from(const Instance& source, InstanceId erased) {
  detail::ModelState& model = source.link().state();
  const Schema* schema = model.schema().get();
  Record record = changeable_record(source);
  ValueWriter values;
  auto slot = record.shape->slots.begin();
  for (const ValueView value : record.values) {
    const AttributeId attribute = (slot++)->effective;
    const Type* type =
        attribute != no_id ? &schema->resolve(schema->attributes[attribute].type) : nullptr;
    write_detached(schema, type, value, erased, values);
  }
  record.values = values.values();
  model.put(record);
}

/// The shape of a record read with too few values, once it has those it lacks.
const Shape& completed_shape(detail::ModelState& model, const Shape& shape) {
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

void set_value(detail::ModelState& state, Record changed, AttributeId attribute,
               const Value& value) {
  const Schema& schema = state.required_schema();
  const Member member = detail::member_of(schema, changed, attribute);
  const Attribute& declared = schema.attributes[member.effective];
  if (declared.kind != AttributeKind::stored) {
    throw UsageError("not-stored",
                     fmt::format("{}.{} is {}, and cannot be set", changed.shape->name,
                                 declared.name,
                                 declared.kind == AttributeKind::derived ? "derived" : "inverse"));
  }
  const Attribute& form = state.type_check().form_giver(member);
  detail::require_own_instances(state.link(), value);
  require_of_type(Model(state.link()), changed, form, value);
  state.begin_change();

  const Shape& old_shape = *changed.shape;
  if (old_shape.position_of(member.original) == no_id) {
    changed.shape = &completed_shape(state, old_shape);
  }
  ValueWriter values;
  std::size_t old_position = 0;
  auto old_value = changed.values.begin();
  for (const Member& slot : changed.shape->slots) {
    const bool was_there = old_position < old_shape.slots.size() &&
                           old_shape.slots[old_position].original == slot.original;
    if (slot.original == member.original) {
      state.type_check().write_as(form.type, value, values);
    } else {
      values.copy(was_there ? *old_value : ValueView());
    }
    if (was_there) {
      ++old_position;
      ++old_value;
    }
  }
  changed.values = values.values();
  state.put(changed);
}

} // namespace

MutableModel MutableInstance::model() const {
  return MutableModel(link());
}

void MutableInstance::set(std::string_view attribute, const Value& value) const {
  const detail::ModelUse use(link(), detail::Use::change);
  const Record record = changeable_record(*this);
  const Shape& own = *record.shape;
  set_value(*use, record,
            detail::member_named(use->required_schema(), own.members, attribute, own.name), value);
}

void MutableInstance::set(AttributeId attribute, const Value& value) const {
  const detail::ModelUse use(link(), detail::Use::change);
  set_value(*use, changeable_record(*this), attribute, value);
}

void MutableInstance::set_text_id(std::string_view text_id) const {
  const detail::ModelUse use(link(), detail::Use::change);
  Record changed = changeable_record(*this);
  if (!is_utf8(text_id)) {
    throw InputError("bad-encoding", "a text id must be UTF-8");
  }
  if (const auto other = model().find_by_text_id(text_id); other && other->id() != id()) {
    throw InputError("duplicate-id",
                     fmt::format("#{} already has the id '{}'", other->id(), text_id));
  }
  changed.text_id = text_id;
  use->put(changed);
}

void MutableInstance::erase(Referrers policy) const {
  const detail::ModelUse use(link(), detail::Use::change);
  const Record erased = changeable_record(*this);
  const Extent<Instance> all_sources = referrers();
  std::vector<InstanceId> sources(all_sources.ids().begin(), all_sources.ids().end());
  std::erase(sources, id());
  if (policy == Referrers::refuse && !sources.empty()) {
    throw InputError(
        "still-referenced",
        fmt::format("#{} ({}) cannot be erased: #{} ({}){} refers to it", id(), erased.shape->name,
                    sources.front(), Instance(link(), sources.front()).type_name(),
                    sources.size() > 1 ? fmt::format(", like {} more,", sources.size() - 1) : ""));
  }
  for (const InstanceId source : sources) {
    detach_from(Instance(link(), source), id());
  }
  use->erase(id());
}

} // namespace expressdb
