#include "part28/writing/instance_writer.hpp"

#include "core/values/value_format.hpp"
#include "part28/binding/lexical.hpp"
#include "part28/binding/untyped.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace expressdb::part28 {
namespace {

std::string_view collection_type(const Type& type) {
  switch (type.kind) {
  case TypeKind::set: return "set";
  case TypeKind::bag: return "bag";
  case TypeKind::array:
    if (type.optional_elements) {
      return type.unique ? "array-optional-unique" : "array-optional";
    }
    return type.unique ? "array-unique" : "array";
  default: return type.unique ? "list-unique" : "list";
  }
}

/// The largest size at each level.
void measure_levels(ValueView value, std::span<std::size_t> sizes) {
  sizes.front() = std::max(sizes.front(), value.as_list().size());
  if (sizes.size() > 1) {
    for (const ValueView item : value.as_list()) {
      measure_levels(item, sizes.subspan(1));
    }
  }
}

} // namespace

InstanceWriter::InstanceWriter(const WritePlan& plan, std::size_t depth)
    : plan_(plan), mapping_(plan.mapping), schema_(plan.mapping.schema()), out_(depth),
      item_names_(schema_.types.size()) {}

void InstanceWriter::write(const Record& record) {
  const ShapePlan& plan = plan_.shapes[record.shape->id];
  if (!record.text_id.empty() && !xml::is_name(record.text_id)) {
    warn(record, "xml-id", {}, "has an id that is no XML name, which validators will refuse");
  }
  if (plan.element.empty()) {
    write_untyped_instance(record);
    return;
  }
  values_.assign(record.values.begin(), record.values.end());
  values_.resize(record.shape->slots.size());
  fates_.assign(plan.fields.size(), Fate::omitted);
  out_.open(plan.element).attribute("id", id_of(record.id, record.text_id));
  if (record.shape->is_complex) {
    out_.attribute("entities", plan.leaves);
  }
  for (std::size_t index = 0; index < plan.fields.size(); ++index) {
    const Field& field = plan.fields[index];
    if (!field.inverse) {
      const ValueView value = values_[plan.positions[index]];
      fates_[index] = fate_of(field, value);
      if (fates_[index] == Fate::written && field.form == Form::xml_attribute) {
        out_.attribute(field.name, text_of(value, field.layout));
      }
    }
  }
  write_untyped_values(record, plan);
  EntityId part = no_id;
  for (std::size_t index = 0; index < plan.fields.size(); ++index) {
    const EntityId owner = schema_.attributes[plan.fields[index].member.original].owner;
    if (record.shape->is_complex && owner != part) {
      if (std::exchange(part, owner) != no_id) {
        out_.close();
      }
      out_.open(mapping_.entity_name(owner) + "-value");
    }
    write_element(record, plan, index);
  }
  if (part != no_id) {
    out_.close();
  }
  out_.close();
  for (const auto& [field, source] : std::exchange(further_links_, {})) {
    out_.open(plan.element).attribute("ref", id_of(record.id, record.text_id));
    write_inverse_link(record.id, *field, source);
    out_.close();
  }
}

void InstanceWriter::write_untyped_instance(const Record& record) {
  warn(record, "xml-untyped", record.shape->name,
       "does not fit the schema, and is written in a form that only ExpressDB reads");
  out_.open("u:instance", {{"xmlns:u", untyped_namespace}, {"id", id_of(record.id)}});
  if (record.shape->is_complex) {
    out_.attribute("complex", "true");
  }
  auto value = record.values.begin();
  for (const ShapePart& part : record.shape->parts) {
    out_.open("u:part", {{"entity", part.name}});
    for (std::uint32_t count = 0; count < part.value_count && value != record.values.end();
         ++count) {
      write_untyped(out_.open("u:value"), *value++, [this](InstanceId id) { return id_of(id); });
      out_.close();
    }
    out_.close();
  }
  out_.close();
}

void InstanceWriter::write_untyped_values(const Record& record, const ShapePlan& plan) {
  for (std::size_t index = 0; index < plan.fields.size(); ++index) {
    if (fates_[index] != Fate::untyped) {
      continue;
    }
    const Attribute& attribute = schema_.attributes[plan.fields[index].member.original];
    const std::string name = record.shape->is_complex
                                 ? mapping_.entity_name(attribute.owner) + "." + attribute.name
                                 : plan.fields[index].name;
    warn(record, "xml-untyped", record.shape->name + "." + name,
         fmt::format("has a value of {} that does not fit the schema, and is written in a form "
                     "that only ExpressDB reads",
                     name));
    out_.open("u:value", {{"xmlns:u", untyped_namespace}, {"attribute", name}});
    write_untyped(out_, values_[plan.positions[index]],
                  [this](InstanceId id) { return id_of(id); });
    out_.close();
  }
}

void InstanceWriter::write_element(const Record& record, const ShapePlan& plan, std::size_t index) {
  const Field& field = plan.fields[index];
  const bool is_interaction = mapping_.binding() == Binding::iso29481_2;
  if (field.inverse) {
    write_inverse(record.id, field);
    return;
  }
  if (field.form == Form::xml_attribute) {
    return;
  }
  if (fates_[index] != Fate::written) {
    if (!field.optional && !field.derived && field.kept && !is_interaction) {
      out_.open(field.name, {{"xsi:nil", "true"}});
      // The declared type may be abstract, which validators refuse even here.
      if (const EntityId entity =
              field.form == Form::single_tag ? stand_in(schema_.resolve(field.type)) : no_id;
          entity != no_id) {
        out_.attribute("xsi:type", mapping_.entity_name(entity));
      }
      out_.close();
    }
    return;
  }
  const ValueView value = values_[plan.positions[index]];
  if (is_interaction && field.optional && field.layout.depth != 0 && value.as_list().empty()) {
    warn(record, "xml-empty", field.name,
         fmt::format("has an empty {}, which this form can only write as absent", field.name));
    return;
  }
  if (!field.kept) {
    warn(record, "xml-configuration", record.shape->name + "." + field.name,
         fmt::format("keeps its {} against the configuration, since no inverse attribute there "
                     "can state it",
                     field.name));
  }
  if (field.form == Form::single_tag) {
    open_reference(value.as_reference(), schema_.resolve(field.type), &field.name);
  } else {
    out_.open(field.name);
    write_content(value, field.type, field.layout);
  }
  out_.close();
}

void InstanceWriter::write_inverse(InstanceId target, const Field& field) {
  std::vector<InstanceId> sources = plan_.model.inverse(target, field.member.original);
  std::erase_if(sources, [&](InstanceId source) {
    return plan_.shapes[plan_.model.record(source)->shape->id].element.empty();
  });
  if (sources.empty()) {
    return;
  }
  if (field.form == Form::single_tag) {
    write_inverse_link(target, field, sources.front());
    for (const InstanceId source : std::span(sources).subspan(1)) {
      further_links_.emplace_back(&field, source);
    }
    return;
  }
  out_.open(field.name);
  for (const InstanceId source : sources) {
    write_inverse_link(target, field, source);
  }
  out_.close();
}

void InstanceWriter::write_inverse_link(InstanceId target, const Field& field, InstanceId source) {
  open_reference(source, schema_.resolve(field.layout.item),
                 field.form == Form::single_tag ? &field.name : nullptr);
  // `pos` keeps the order of an aggregate that is only stated by its members.
  const Record record = *plan_.model.record(source);
  const AttributeId forward = schema_.attributes[field.member.original].inverts;
  const ValueView members = record.values[record.shape->position_of(forward)];
  if (members.kind() == ValueKind::list) {
    auto& positions = set_positions_[{source, forward}];
    if (positions.empty()) {
      value_format::for_each_reference(
          members.encoded(), [&](InstanceId id) { positions.try_emplace(id, positions.size()); });
    }
    out_.attribute("pos", std::to_string(positions[target]));
    if (constexpr std::size_t worth_keeping = 16; positions.size() < worth_keeping) {
      set_positions_.erase({source, forward});
    }
  }
  out_.close();
}

void InstanceWriter::write_content(ValueView value, TypeId type, const Layout& layout) {
  const Type& resolved = schema_.resolve(type);
  if (is_simple(resolved) || layout.tagless) {
    if (resolved.kind == TypeKind::binary && extra_bits_of(value) != 0) {
      out_.attribute("extraBits", std::to_string(extra_bits_of(value)));
    }
    out_.text(text_of(value, layout));
    return;
  }
  if (layout.depth == 0) {
    write_item(value, type, {});
    return;
  }
  const Binding binding = mapping_.binding();
  if (binding == Binding::edition2) {
    std::string kinds(collection_type(resolved));
    const Type* inner = &resolved;
    for (unsigned level = 1; level < layout.depth; ++level) {
      inner = &schema_.types[inner->target];
      kinds.append(" ").append(collection_type(*inner));
    }
    out_.attribute("ex:cType", kinds);
  }
  if (layout.depth > 1 || resolved.optional_elements) {
    std::vector<std::size_t> sizes(layout.depth);
    measure_levels(value, sizes);
    std::string words;
    for (const std::size_t size : sizes) {
      words += (words.empty() ? "" : " ") + std::to_string(size);
    }
    out_.attribute(binding == Binding::edition2  ? "ex:arraySize"
                   : binding == Binding::ifcxml4 ? "ifc:arraySize"
                                                 : "arraySize",
                   words);
  }
  write_items(value, resolved, layout, 1, {});
}

void InstanceWriter::write_items(ValueView value, const Type& type, const Layout& layout,
                                 unsigned level, const std::string& position) {
  const bool has_positions = layout.depth > 1 || type.optional_elements;
  auto index = static_cast<std::uint64_t>(first_index(type));
  for (const ValueView item : value.as_list()) {
    const std::string here =
        has_positions ? position + std::to_string(static_cast<std::int64_t>(index++)) : "";
    if (level < layout.depth) {
      write_items(item, schema_.types[type.target], layout, level + 1, here + " ");
    } else if (!item.is_unset()) {
      write_item(item, layout.item, here);
    }
  }
}

void InstanceWriter::write_item(ValueView value, TypeId type, std::string_view position) {
  const bool is_reference = value_format::kind_of(value.encoded()) == ValueKind::reference;
  if (is_reference) {
    open_reference(value.as_reference(), schema_.resolve(type), nullptr);
  } else if (value.kind() == ValueKind::typed) {
    const DefinedTypeId named = schema_.find_defined_type(value.type_name());
    out_.open(mapping_.wrapper_name(named));
    type = schema_.defined_types[named].underlying;
    value = value.typed_value();
  } else {
    if (item_names_[type].empty()) {
      item_names_[type] = mapping_.item_name(type);
    }
    out_.open(item_names_[type]);
  }
  if (!position.empty()) {
    out_.attribute("pos", position);
  }
  if (!is_reference) {
    write_content(value, type, mapping_.layout(type));
  }
  out_.close();
}

void InstanceWriter::open_reference(InstanceId target, const Type& type,
                                    const std::string* single_tag) {
  const std::optional<Record> record = plan_.model.record(target);
  const std::string* element = record ? &plan_.shapes[record->shape->id].element : nullptr;
  if (element == nullptr || element->empty() || !admits(type, *record->shape)) {
    element = &mapping_.entity_name(stand_in(type));
  }
  const std::string& id = id_of(target, record ? record->text_id : std::string_view());
  if (mapping_.binding() == Binding::iso29481_2) {
    out_.open(*element + "Ref").attribute("idref", id);
    return;
  }
  out_.open(single_tag != nullptr ? *single_tag : *element).attribute("ref", id);
  if (single_tag != nullptr) {
    out_.attribute("xsi:type", *element);
  }
  out_.attribute("xsi:nil", "true");
}

std::string_view InstanceWriter::text_of(ValueView value, const Layout& layout) {
  text_.clear();
  const TypeKind kind = schema_.resolve(layout.item).kind;
  if (layout.depth == 0) {
    append_simple(text_, value, kind, Spelling::whole);
  } else {
    append_words(value, kind, layout.depth);
  }
  return text_.view();
}

void InstanceWriter::append_words(ValueView value, TypeKind kind, unsigned depth) {
  for (const ValueView item : value.as_list()) {
    if (depth > 1) {
      append_words(item, kind, depth - 1);
    } else {
      text_.append(text_.empty() ? "" : " ");
      append_simple(text_, item, kind, Spelling::word);
    }
  }
}

const std::string& InstanceWriter::id_of(InstanceId id, std::string_view text_id) {
  if (!text_id.empty()) {
    return id_ = text_id;
  }
  std::array<char, 24> digits{'i'};
  id_.assign(digits.data(), std::to_chars(&digits[1], digits.data() + digits.size(), id).ptr);
  if (!plan_.taken.empty() && plan_.taken.contains(id)) {
    while (plan_.model.find_by_text_id(id_)) {
      id_ += '_';
    }
  }
  return id_;
}

std::string InstanceWriter::id_of(InstanceId id) {
  const std::optional<Record> record = plan_.model.record(id);
  return id_of(id, record ? record->text_id : std::string_view());
}

void InstanceWriter::warn(const Record& record, std::string_view code, const std::string& topic,
                          std::string_view message) {
  warnings_.add_summed(
      {.severity = Severity::warning,
       .code = std::string(code),
       .message = fmt::format("#{} {} {}", record.id, record.shape->name, message)},
      topic);
}

} // namespace expressdb::part28
