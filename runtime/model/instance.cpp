#include "core/values/value_text.hpp"
#include "runtime/model/model_state.hpp"
#include "runtime/model/names.hpp"
#include "runtime/model/record_text.hpp"
#include "runtime/model/services.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb {

Model Instance::model() const {
  return Model(link_);
}

bool Instance::exists() const {
  return link_.state().record(id_).has_value();
}

Record Instance::record() const {
  const std::optional<Record> found = link_.state().record(id_);
  if (!found) {
    throw InputError("no-such-instance",
                     fmt::format("model '{}' has no instance #{}", link_.state().name, id_));
  }
  return *found;
}

bool Instance::is_a(std::string_view entity) const {
  const SchemaPtr& schema = link_.state().schema();
  if (const EntityId known = schema ? schema->find_entity(entity) : no_id; known != no_id) {
    return shape().is_a(known);
  }
  const std::vector<const Shape*> shapes = model().shapes(entity);
  return std::ranges::find(shapes, &shape()) != shapes.end();
}

AttributeId Instance::find_attribute(std::string_view name) const {
  const SchemaPtr& schema = link_.state().schema();
  return schema ? detail::find_member(*schema, shape().members, name) : no_id;
}

Value Instance::get(std::string_view attribute) const {
  const Shape& own = shape();
  return get(
      detail::member_named(link_.state().required_schema(), own.members, attribute, own.name));
}

Value Instance::get(AttributeId attribute) const {
  const Schema& schema = link_.state().required_schema();
  const Record stored = record();
  const Member member = detail::member_of(schema, stored, attribute);
  const Attribute& declared = schema.attributes[member.effective];
  if (declared.kind == AttributeKind::stored) {
    return stored.values[stored.shape->position_of(member.original)];
  }
  if (declared.kind == AttributeKind::derived) {
    return derive(*this, member);
  }
  const std::vector<InstanceId> sources = model().inverse(id_, member.effective);
  if (!schema.resolve(declared.type).is_aggregate()) {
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
  link_.state().index(detail::Table::references).collect(id_, ids);
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  return {link_, std::move(ids)};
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
