#include "core/values/value_origin.hpp"
#include "core/values/value_text.hpp"
#include "runtime/model/evaluator_support.hpp"
#include "runtime/model/model_state.hpp"
#include "runtime/model/names.hpp"
#include "runtime/model/record_text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb {
namespace {

Value inverse_value(const Instance& instance, const Schema& schema, AttributeId attribute) {
  const std::vector<InstanceId> sources = instance.model().inverse(instance.id(), attribute);
  if (!schema.resolve(schema.attributes[attribute].type).is_aggregate()) {
    return sources.empty() ? Value() : Value::reference(sources.front());
  }
  ValueWriter list;
  const std::size_t start = list.begin_list();
  for (const InstanceId source : sources) {
    list.reference(source);
  }
  list.end_list(start, sources.size());
  return list.value();
}

Value value_of(const Instance& instance, const detail::ModelState& model, const Record& stored,
               AttributeId attribute) {
  const Schema& schema = *model.schema();
  const Member member = detail::member_of(schema, stored, attribute);
  const AttributeKind kind = schema.attributes[member.effective].kind;
  Value value = kind == AttributeKind::stored
                    ? Value(model.value(stored, stored.shape->position_of(member.original)))
                : kind == AttributeKind::derived
                    ? derive(instance, member)
                    : inverse_value(instance, schema, member.effective);
  detail::ValueOrigin::set(value, detail::origin_of(instance.link()));
  return value;
}

} // namespace

Model Instance::model() const {
  return Model(link_);
}

bool Instance::exists() const {
  const detail::ModelUse use(link_);
  return shape_at(model(), id_) != nullptr;
}

Record Instance::record() const {
  return detail::ModelUse(link_)->required_record(id_);
}

const Shape& Instance::shape() const {
  return *detail::ModelUse(link_)->stored_record(id_).shape;
}

const std::string& Instance::type_name() const {
  const detail::ModelUse use(link_);
  return detail::lasting_name(*use->stored_record(id_).shape);
}

std::string Instance::text_id() const {
  return std::string(detail::ModelUse(link_)->stored_record(id_).text_id);
}

Instance::operator Value() const {
  Value reference = Value::reference(id_);
  detail::ValueOrigin::set(reference, detail::origin_of(link_));
  return reference;
}

bool Instance::is_a(std::string_view entity) const {
  const SchemaPtr& schema = detail::ModelUse(link_)->schema();
  if (const EntityId known = schema ? schema->find_entity(entity) : no_id; known != no_id) {
    return shape().is_a(known);
  }
  const std::vector<const Shape*> shapes = model().shapes(entity);
  return std::ranges::find(shapes, &shape()) != shapes.end();
}

AttributeId Instance::find_attribute(std::string_view name) const {
  const SchemaPtr& schema = detail::ModelUse(link_)->schema();
  return schema ? detail::find_member(*schema, shape().members, name) : no_id;
}

Value Instance::get(std::string_view attribute) const {
  const detail::ModelUse use(link_);
  const Record stored = use->stored_record(id_);
  const Schema& schema = use->required_schema();
  return value_of(
      *this, *use, stored,
      detail::member_named(schema, stored.shape->members, attribute, stored.shape->name));
}

Value Instance::get(AttributeId attribute) const {
  const detail::ModelUse use(link_);
  static_cast<void>(use->required_schema());
  return value_of(*this, *use, use->stored_record(id_), attribute);
}

std::optional<Instance> Instance::follow(std::string_view attribute) const {
  const Value value = get(attribute);
  return value.is_unset() ? std::nullopt : std::optional(Instance(link_, value.as_reference()));
}

Extent<Instance> Instance::follow_all(std::string_view attribute) const {
  std::vector<InstanceId> ids;
  value_format::for_each_reference(get(attribute).view().encoded(),
                                   [&](InstanceId id) { ids.push_back(id); });
  return {link_, std::move(ids)};
}

Extent<Instance> Instance::referrers() const {
  std::vector<InstanceId> ids;
  detail::ModelUse(link_)->index(detail::Table::references).collect(id_, ids);
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  return {link_, std::move(ids)};
}

Extent<Instance> Instance::referrers(std::string_view entity) const {
  const detail::ModelUse use(link_);
  return {link_, detail::referrers_among(*this, model().shapes(entity))};
}

std::vector<InstanceId> detail::referrers_among(const Instance& target,
                                                std::span<const Shape* const> shapes) {
  const ModelUse use(target.link());
  std::vector<InstanceId> ids;
  use->index(Table::references).scan({target.id()}, target.id(), [&](const Triple& entry) {
    if ((ids.empty() || ids.back() != entry.minor) &&
        std::ranges::count(shapes, use->shapes.slot(entry.tag).shape, &Shape::id) != 0) {
      ids.push_back(entry.minor);
    }
    return true;
  });
  return ids;
}

std::string to_string(const Instance& instance) {
  const detail::ModelUse use(instance.link());
  const std::optional<Record> record = use->record(instance.id());
  return record ? to_string(*record) : fmt::format("#{}", instance.id());
}

void append_record(ByteBuffer& out, const Record& record, StringStyle style) {
  out.append('#');
  append_unsigned(out, record.id);
  out.append('=');
  if (!record.shape->is_complex) {
    out.append(record.shape->parts.front().name);
    out.append('(');
    append_values(out, record.values, style);
    out.append(");");
    return;
  }
  out.append('(');
  std::string_view rest = record.values.encoded();
  for (const ShapePart& part : record.shape->parts) {
    const std::string_view from = rest;
    for (std::uint32_t count = 0; count < part.value_count && !rest.empty(); ++count) {
      rest.remove_prefix(value_format::first_size(rest));
    }
    out.append(part.name);
    out.append('(');
    append_values(out, ValueSequence(from.substr(0, from.size() - rest.size())), style);
    out.append(')');
  }
  out.append(");");
}

std::string to_string(const Record& record) {
  ByteBuffer out;
  append_record(out, record, StringStyle::readable);
  return std::string(out.view());
}

} // namespace expressdb
