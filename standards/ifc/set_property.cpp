#include "standards/ifc/property_sets.hpp"

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/ifc/global_id.hpp>

#include <fmt/core.h>

namespace expressdb::ifc {
namespace {

Value with_type_name(ValueView value, std::string_view type) {
  std::vector<Value> elements;
  switch (value.kind()) {
  case ValueKind::integer: return Value::typed(type.empty() ? "IfcInteger" : type, value);
  case ValueKind::real: return Value::typed(type.empty() ? "IfcReal" : type, value);
  case ValueKind::string: return Value::typed(type.empty() ? "IfcLabel" : type, value);
  case ValueKind::logical:
    return Value::typed(!type.empty()                            ? type
                        : value.as_logical() == Logical::unknown ? "IfcLogical"
                                                                 : "IfcBoolean",
                        value);
  case ValueKind::list:
    for (const ValueView element : value.as_list()) {
      elements.push_back(with_type_name(element, type));
    }
    return Value::list(elements);
  default: return value;
  }
}

/// With no `from`, `to` is added to the list; with no `to`, `from` is taken out of it.
Value with_reference(ValueView value, std::optional<InstanceId> from,
                     std::optional<InstanceId> to) {
  if (value.kind() == ValueKind::typed) {
    return Value::typed(value.type_name(), with_reference(value.typed_value(), from, to));
  }
  if (from && to && value.kind() == ValueKind::reference) {
    return Value::reference(*to);
  }
  std::vector<Value> elements;
  for (const ValueView element : elements_in(value)) {
    if (!from || reference_in(element) != from) {
      elements.emplace_back(element);
    } else if (to) {
      elements.push_back(Value::reference(*to));
    }
  }
  if (!from) {
    elements.push_back(Value::reference(*to));
  }
  return Value::list(elements);
}

bool refers_to(ValueView value, InstanceId id) {
  return std::ranges::any_of(elements_in(value),
                             [&](ValueView element) { return reference_in(element) == id; });
}

/// Copies on write: whatever another object has too is copied, and the copy changed. The value is
/// stored first, as only that step can be refused.
class PropertyChange {
public:
  PropertyChange(const Context& context, MutableInstance object, std::string_view set,
                 std::string_view name, std::optional<Property> present)
      : names_(context.names), model_(object.model()), object_(object), set_name_(set), name_(name),
        present_(std::move(present)) {
    Walker walker(context);
    survey(walker);
  }

  void apply(const Value& value) const {
    if (is_predefined_) {
      const InstanceId source = set_ ? *set_ : present_->id;
      const AttributeId attribute = model_.at(source).find_attribute(name_);
      if (attribute == no_id || names_.schema.attributes[attribute].owner == names_.name.entity) {
        refuse(fmt::format("{} has no such property", model_.at(source).type_name()));
      }
      const bool is_own = set_ && !is_set_shared_;
      const MutableInstance set = is_own ? model_.at(source) : copy(source);
      store(set, attribute, value.view().untyped(), !is_own);
      attach(set);
      return;
    }
    const bool is_own = present_ && !present_->inherited;
    const bool is_in_place = is_own && !is_set_shared_ && !is_property_shared_;
    const MutableInstance property = is_in_place ? model_.at(present_->id)
                                     : present_  ? copy(present_->id)
                                                 : new_property(value);
    store_property(property, value, !is_in_place);
    if (!is_in_place) {
      const MutableInstance set = !set_            ? new_set()
                                  : is_set_shared_ ? copy(*set_)
                                                   : model_.at(*set_);
      relink(set, has_quantities_ ? names_.quantities : names_.properties,
             is_own ? std::optional(present_->id) : std::nullopt, property.id());
      attach(set);
    }
  }

private:
  [[noreturn]] void refuse(const std::string& why) const {
    throw InputError("set-property",
                     fmt::format("cannot set {}.{} of #{}: {}", printable(set_name_),
                                 printable(name_), object_.id(), why));
  }

  void survey(Walker& walker) {
    const Record object = walker.record(object_);
    is_type_ = names_.type_sets.is_in(object);
    if (!is_type_ && !object_.is_a("IfcObject") && !object.shape->is_a(names_.project)) {
      refuse(object.shape->name + " is neither an object nor a type object");
    }
    if (present_ && (present_->kind > PropertyKind::list || present_->name != name_)) {
      refuse("it is a bounded, table, reference or complex property, or a part of one");
    }
    std::optional<Record> set;
    for (const AttachedSet& attached : own_sets(walker, object)) {
      if (attached.name == set_name_ && !attached.overriding.is_unset()) {
        refuse("an IfcRelOverridesProperties gives it that set");
      }
      if (attached.name == set_name_ &&
          (!present_ || present_->inherited || attached.set.id == present_->id ||
           refers_to(value_in(attached.set, names_.set_members), present_->id))) {
        set = attached.set;
      }
    }
    has_quantities_ = set ? names_.quantities.is_in(*set) : set_name_.starts_with("Qto_");
    is_predefined_ = set && field_in(*set, names_.set_members) == nullptr;
    if (present_) {
      const Record holder = *model_.record(present_->id);
      has_quantities_ = field_in(holder, names_.quantity_values) != nullptr;
      const bool was_predefined =
          std::exchange(is_predefined_, holder.shape->is_a(names_.set_definition));
      // An inherited property may be of another kind than the own set of that name.
      if (set &&
          (is_predefined_ != was_predefined || has_quantities_ != names_.quantities.is_in(*set))) {
        set.reset();
      }
      std::size_t holders = 0;
      model_.visit_referrers(present_->id, [&](Referrer) { return ++holders < 2; });
      is_property_shared_ = holders > 1;
    }
    if (set) {
      survey_owners(walker, set->id);
    }
  }

  void survey_owners(Walker& walker, InstanceId set) {
    set_ = set;
    std::size_t owners = walker.referrers(set, names_.type_sets).size();
    for (const Record& relationship : walker.referrers(set, names_.defining.relating)) {
      const ValueView related = names_.defining.related.of(relationship);
      owners += elements_in(related).size();
      if (refers_to(related, object_.id())) {
        relationships_.push_back(relationship.id);
      }
    }
    is_set_shared_ = owners > 1;
    is_listed_by_type_ = refers_to(names_.type_sets.of(walker.record(object_)), set);
  }

  [[nodiscard]] MutableInstance copy(InstanceId id) const {
    const Record original = *model_.record(id);
    const std::string values(original.values.encoded());
    const MutableInstance made = model_.put({.id = model_.next_id(),
                                             .shape = original.shape,
                                             .values = ValueSequence(values),
                                             .section = original.section});
    if (names_.global_id.is_in(made.record())) {
      made.set(names_.global_id.attribute, new_global_id());
    }
    return made;
  }

  /// Unchecked, so that a reference that was dangling before does not stop the change halfway.
  void put_value(MutableInstance holder, const Field& field, const Value& value) const {
    Record record = holder.record();
    if (record.shape->position_of(field.attribute) == no_id) {
      holder.set(field.attribute, value);
      return;
    }
    std::string values;
    auto slot = record.shape->slots.begin();
    for (const ValueView old : record.values) {
      values += ((slot++)->original == field.attribute ? value.view() : old).encoded();
    }
    const std::string text_id(record.text_id);
    model_.put({.id = record.id,
                .shape = record.shape,
                .values = ValueSequence(values),
                .text_id = text_id,
                .section = record.section});
  }

  void relink(MutableInstance holder, const Field& field, std::optional<InstanceId> from,
              std::optional<InstanceId> to) const {
    put_value(holder, field, with_reference(field.of(holder.record()), from, to));
  }

  [[nodiscard]] MutableInstance new_root(EntityId entity) const {
    const MutableInstance made = model_.create(entity);
    made.set(names_.global_id.attribute, new_global_id());
    put_value(made, names_.owner_history, names_.owner_history.of(object_.record()));
    return made;
  }

  [[nodiscard]] MutableInstance new_set() const {
    const MutableInstance set =
        new_root(has_quantities_ ? names_.quantities.entity : names_.properties.entity);
    set.set(names_.name.attribute, set_name_);
    return set;
  }

  [[nodiscard]] const Field& quantity_field(ValueView value) const {
    const DefinedTypeId type =
        value.kind() == ValueKind::typed ? names_.type_named(value.type_name()) : no_id;
    for (const Field& field : names_.quantity_values) {
      if (type != no_id && field.attribute != no_id &&
          names_.schema.types[names_.schema.attributes[field.attribute].type].target == type) {
        return field;
      }
    }
    refuse("a new quantity needs a value with a type name such as IfcLengthMeasure");
  }

  [[nodiscard]] MutableInstance new_property(const Value& value) const {
    const Field& field = has_quantities_                   ? quantity_field(value)
                         : value.kind() == ValueKind::list ? names_.list_values
                                                           : names_.single_value;
    const MutableInstance property = model_.create(field.entity);
    property.set("Name", name_);
    return property;
  }

  void store_property(MutableInstance property, const Value& value, bool is_new) const {
    const Record record = property.record();
    const Value typed = with_type_name(value, present_ ? present_->value_type : "");
    if (const Field* quantity = field_in(record, names_.quantity_values)) {
      store(property, quantity->attribute, value.view().untyped(), is_new);
    } else if (names_.single_value.is_in(record)) {
      store(property, names_.single_value.attribute, typed, is_new);
    } else {
      const Field& list =
          names_.list_values.is_in(record) ? names_.list_values : names_.enumerated_values;
      const bool is_item = !typed.is_unset() && typed.kind() != ValueKind::list;
      store(property, list.attribute, is_item ? Value::list({typed}) : typed, is_new);
    }
  }

  static void store(MutableInstance holder, AttributeId attribute, const Value& value,
                    bool is_new) {
    try {
      holder.set(attribute, value);
    } catch (const Error&) {
      if (is_new) {
        holder.erase();
      }
      throw;
    }
  }

  /// In place of the set that it has, if any.
  void attach(MutableInstance set) const {
    if (set_ == set.id()) {
      return;
    }
    if (is_listed_by_type_ || (is_type_ && !set_)) {
      relink(object_, names_.type_sets, set_, set.id());
    } else if (!set_) {
      const MutableInstance relationship = new_root(names_.defining.related.entity);
      relink(relationship, names_.defining.related, std::nullopt, object_.id());
      put_value(relationship, names_.defining.relating, set);
    }
    for (const InstanceId id : relationships_) {
      MutableInstance relationship = model_.at(id);
      if (!std::ranges::all_of(
              elements_in(names_.defining.related.of(relationship.record())),
              [&](ValueView each) { return reference_in(each) == object_.id(); })) {
        relink(relationship, names_.defining.related, object_.id(), std::nullopt);
        relationship = copy(id);
        put_value(relationship, names_.defining.related, Value::list({object_}));
      }
      relink(relationship, names_.defining.relating, set_, set.id());
    }
  }

  const Vocabulary& names_;
  MutableModel model_;
  MutableInstance object_;
  /// Owned, since the caller's may be views of records that the change moves.
  std::string set_name_;
  std::string name_;
  std::optional<Property> present_;
  /// The object's own set that is to hold the property, and the relationships that give it.
  std::optional<InstanceId> set_;
  std::vector<InstanceId> relationships_;
  bool is_type_ = false;
  bool is_listed_by_type_ = false;
  bool is_predefined_ = false;
  bool has_quantities_ = false;
  bool is_set_shared_ = false;
  bool is_property_shared_ = false;
};

} // namespace

void Project::set_property(MutableInstance object, std::string_view set, std::string_view name,
                           const Value& value) const {
  if (!is_utf8(set) || !is_utf8(name)) {
    throw InputError("set-property", "the names of a set and a property must be UTF-8");
  }
  PropertyChange(*context_, object, set, name, property(object, set, name)).apply(value);
}

} // namespace expressdb::ifc
