#include "core/text/text.hpp"
#include "runtime/model/id_list.hpp"

#include <expressdb/runtime/typed.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::detail {
namespace {

const DefinedType& declaration_of(DeclaredType type) {
  return type.schema()->defined_types[type.id];
}

bool refers_to_instances(ValueView value) {
  const ValueView plain = value.untyped();
  return plain.kind() == ValueKind::reference ||
         (plain.kind() == ValueKind::list &&
          std::ranges::any_of(plain.as_list(), refers_to_instances));
}

/// Instance numbers mean nothing outside their model, so a foreign handle would silently refer to
/// another instance.
void require_same_model(ModelLink own, const Linked& value) {
  if (value.link != ModelLink() && value.link != own && refers_to_instances(value.value)) {
    throw UsageError("foreign-instance", fmt::format("{} belongs to another model or transaction",
                                                     abbreviated(to_string(value.value), 60)));
  }
}

/// Records follow the first declaration of an attribute: where that has a select, a value keeps
/// its type name even if a subtype narrows the select to one type.
Value as_first_declared(const Schema& schema, ValueView value, TypeId narrowed, TypeId first) {
  const Type& wide = schema.resolve(first);
  const Type& narrow = schema.resolve(narrowed);
  if (wide.is_aggregate() && narrow.is_aggregate() && value.kind() == ValueKind::list) {
    std::vector<Value> elements;
    for (const ValueView element : value.as_list()) {
      elements.push_back(as_first_declared(schema, element, narrow.target, wide.target));
    }
    return Value::list(elements);
  }
  const bool needs_name = wide.kind == TypeKind::select && narrow.kind != TypeKind::select &&
                          narrow.kind != TypeKind::entity &&
                          schema.types[narrowed].kind == TypeKind::defined && !value.is_unset();
  return needs_name ? Value::typed(schema.describe(narrowed), value) : Value(value);
}

/// Whether `test` holds for the type or for one that it is defined as.
bool type_or_base_matches(const Schema& schema, DefinedTypeId type, const auto& test) {
  while (type != no_id && !test(type)) {
    const Type& underlying = schema.types[schema.defined_types[type].underlying];
    type = underlying.kind == TypeKind::defined ? underlying.target : no_id;
  }
  return type != no_id;
}

std::vector<const Shape*> shapes_of_class(const Model& model, SchemaFunction schema,
                                          EntityId entity) {
  model.require_schema(*schema());
  std::vector<const Shape*> shapes = model.shapes();
  std::erase_if(shapes, [&](const Shape* shape) { return !shape->is_a(entity); });
  return shapes;
}

} // namespace

void ListBuilder::add(Linked element) {
  if (link_ != ModelLink()) {
    require_same_model(link_, element);
  } else if (element.link != ModelLink() && refers_to_instances(element.value)) {
    link_ = element.link;
  }
  elements_.push_back(std::move(element.value));
}

Linked ListBuilder::finish() const {
  return {Value::list(elements_), link_};
}

Linked with_type_name(DeclaredType type, Linked value) {
  value.value = Value::typed(declaration_of(type).name, value.value);
  return value;
}

std::uint32_t item_index(DeclaredType enumeration, ValueView item) {
  const DefinedType& type = declaration_of(enumeration);
  const std::string_view name = item.as_enumeration();
  for (std::uint32_t index = 0; index < type.items.size(); ++index) {
    if (equal_ignoring_case(type.items[index], name)) {
      return index;
    }
  }
  throw InputError("wrong-type", fmt::format(".{}. is not an item of {}", name, type.name));
}

std::string item_name(DeclaredType enumeration, std::uint32_t index) {
  const DefinedType& type = declaration_of(enumeration);
  if (index >= type.items.size()) {
    throw UsageError("wrong-type", fmt::format("{} has no item number {}", type.name, index));
  }
  return to_upper(type.items[index]);
}

Value load(const Instance& instance, AttributeId attribute) {
  try {
    return instance.get(attribute);
  } catch (const UsageError&) {
    // The class has the attribute, so the data is at fault if the instance lacks it.
    const Schema& schema = *instance.model().schema();
    const EntityId owner = schema.attributes[attribute].owner;
    if (instance.shape().is_a(owner)) {
      throw;
    }
    throw InputError("wrong-type", fmt::format("#{} is referred to as {}, but is {}", instance.id(),
                                               schema.entities[owner].name, instance.type_name()));
  }
}

void throw_unreadable(const Instance& instance, AttributeId attribute, ValueView value,
                      const InputError& cause) {
  const std::string subject = fmt::format("#{} {}.{}", instance.id(), instance.type_name(),
                                          instance.model().schema()->attributes[attribute].name);
  if (value.is_unset()) {
    throw InputError("missing-value", subject + " has no value");
  }
  throw InputError(cause.code(), subject + ": " + cause.diagnostics().front().message);
}

void store(const MutableInstance& instance, AttributeId attribute, const Linked& value) {
  const Schema& schema = *instance.model().schema();
  require_same_model(instance.link(), value);
  const AttributeId first = schema.original(attribute);
  if (first == attribute) {
    instance.set(first, value.value);
  } else {
    instance.set(first, as_first_declared(schema, value.value, schema.attributes[attribute].type,
                                          schema.attributes[first].type));
  }
}

bool store_element(const MutableInstance& instance, AttributeId attribute, const Linked& element,
                   bool present) {
  const Schema& schema = *instance.model().schema();
  require_same_model(instance.link(), element);
  const AttributeId first = schema.original(attribute);
  const Value value = first == attribute
                          ? element.value
                          : Value(*as_first_declared(schema, Value::list({element.value}),
                                                     schema.attributes[attribute].type,
                                                     schema.attributes[first].type)
                                       .view()
                                       .as_list()
                                       .begin());
  return present ? instance.append(first, value) : instance.remove(first, value);
}

IdListPtr extent_of(const Model& model, SchemaFunction schema, EntityId entity) {
  return list_ids(model.link(), shapes_of_class(model, schema, entity));
}

std::optional<InstanceId> first_of(const Model& model, SchemaFunction schema, EntityId entity) {
  return first_id(model.link(), shapes_of_class(model, schema, entity));
}

std::vector<InstanceId> referrers_of(const Instance& target, SchemaFunction schema,
                                     EntityId entity) {
  return referrers_among(target, shapes_of_class(target.model(), schema, entity));
}

bool is_instance_of(const Instance& instance, SchemaFunction schema, EntityId entity) {
  instance.model().require_schema(*schema());
  return instance.shape().is_a(entity);
}

InstanceId create_instance(const MutableModel& model, SchemaFunction schema,
                           std::span<const EntityId> entities) {
  model.require_schema(*schema());
  return (entities.size() == 1 ? model.create(entities.front()) : model.create_complex(entities))
      .id();
}

ValueView require_set(ValueView value) {
  if (value.is_unset()) {
    throw InputError("missing-value", "expected a value of a select, but there is none");
  }
  return value;
}

std::optional<InstanceId> SelectValue::target() const {
  if (held_.value.kind() != ValueKind::reference) {
    return std::nullopt;
  }
  if (held_.link == ModelLink()) {
    throw UsageError("foreign-instance",
                     fmt::format("this select was made from the bare reference {}, with no model",
                                 to_string(held_.value)));
  }
  return held_.value.as_reference();
}

std::string SelectValue::type_name() const {
  if (const std::optional<InstanceId> id = target()) {
    return Instance(held_.link, *id).type_name();
  }
  if (held_.value.kind() != ValueKind::typed) {
    return {};
  }
  const Schema& schema = *select_.schema();
  const std::string_view written = held_.value.view().type_name();
  const DefinedTypeId type = schema.find_defined_type(written);
  return type == no_id ? std::string(written) : schema.defined_types[type].name;
}

bool SelectValue::holds(DeclaredType type) const {
  if (type.schema != select_.schema) {
    return false;
  }
  const Schema& schema = *type.schema();
  const DefinedType& wanted = declaration_of(type);
  if (const std::optional<InstanceId> id = target()) {
    const Shape& shape = Instance(held_.link, *id).shape();
    return std::ranges::any_of(wanted.selectable_entities,
                               [&](EntityId entity) { return shape.is_a(entity); });
  }
  const auto is_wanted = [&](DefinedTypeId found) {
    return found == type.id || std::ranges::binary_search(wanted.selectable_types, found);
  };
  // Some writers put the name of an inner select around that of the type.
  for (ValueView value = held_.value; value.kind() == ValueKind::typed;
       value = value.typed_value()) {
    if (type_or_base_matches(schema, schema.find_defined_type(value.type_name()), is_wanted)) {
      return true;
    }
  }
  return false;
}

bool operator==(const SelectValue& left, const SelectValue& right) {
  return left.value() == right.value() &&
         (left.held_.link == right.held_.link || !refers_to_instances(left.value()));
}

} // namespace expressdb::detail
