#include "standards/ids/check/datum.hpp"
#include "standards/ids/check/facet_check.hpp"
#include "standards/ids/document/wording.hpp"

namespace expressdb::ids {
namespace {

/// Says so if a name differs from the one that is wanted only in case or white space.
template <class Named>
std::string near_miss(const std::optional<Constraint>& wanted, const std::vector<Named>& all) {
  for (const Named& each : all) {
    if (wanted && wanted->values.size() == 1 &&
        equal_ignoring_case(trim(each.name), trim(wanted->values.front()))) {
      return ", but there is " + in_quotes(each.name);
    }
  }
  return {};
}

class PropertyCheck final : public FacetCheck {
public:
  using FacetCheck::FacetCheck;

  Presence look(Subject& subject) override {
    bool has_any = false;
    bool is_in_each_set = true;
    for (const ifc::PropertySet& set : subject.property_sets()) {
      if (!set_name_.matches_text(set.name)) {
        continue;
      }
      bool is_in_set = false;
      for (const ifc::Property& property : set.properties) {
        const Presence presence =
            name_.matches_text(property.name) ? look_at(property) : Presence::absent;
        if (presence == Presence::differs) {
          return presence;
        }
        is_in_set |= presence == Presence::matches;
      }
      has_any |= is_in_set;
      is_in_each_set &= is_in_set;
    }
    return has_any && is_in_each_set ? Presence::matches : Presence::absent;
  }

  std::string found(Subject& subject) override {
    const bool names_set = !is_one_name(facet.property_set);
    std::vector<std::string> texts;
    for (const ifc::PropertySet& set : subject.property_sets()) {
      if (!set_name_.matches_text(set.name)) {
        continue;
      }
      const std::string start = names_set ? in_quotes(set.name) + ": " : "";
      const std::size_t before = texts.size();
      for (const ifc::Property& property : set.properties) {
        if (name_.matches_text(property.name)) {
          texts.push_back(start + (is_one_name(facet.name) ? "" : in_quotes(property.name) + ": ") +
                          words_for(property));
        }
      }
      if (texts.size() == before) {
        texts.push_back(start + "no such property" + near_miss(facet.name, set.properties));
      }
    }
    return texts.empty() ? "no such set" + near_miss(facet.property_set, subject.property_sets())
                         : listed(std::move(texts), "; ");
  }

private:
  struct Item {
    Datum datum;
    std::string_view type;
  };

  static bool is_one_name(const std::optional<Constraint>& name) {
    return name && name->values.size() == 1;
  }

  static bool is_beyond_ids(const ifc::Property& property) {
    return property.kind == ifc::PropertyKind::complex ||
           (property.kind == ifc::PropertyKind::reference && !property.value.is_unset());
  }

  void add_item(ValueView value, const ifc::Property& property,
                const std::optional<ifc::Unit>& unit) {
    Item item{{.value = value, .unit = unit ? &*unit : nullptr},
              value.kind() == ValueKind::typed ? value.type_name() : property.value_type};
    if (value.untyped().kind() == ValueKind::integer) {
      const Schema& schema = delivery.terms.schema();
      if (const DefinedTypeId type = schema.find_defined_type(item.type); type != no_id) {
        item.datum.kind = schema.resolve(schema.defined_types[type].underlying).kind;
      }
    }
    items_.push_back(item);
  }

  /// Good until the next call.
  const std::vector<Item>& items_of(const ifc::Property& property) {
    items_.clear();
    if (property.kind == ifc::PropertyKind::single) {
      add_item(property.value, property, property.unit);
      return items_;
    }
    for (const ValueView each : ifc::elements_in(property.value)) {
      if (property.kind == ifc::PropertyKind::table) {
        add_item(each.as_list()[0], property, property.defining_unit);
        add_item(each.as_list()[1], property, property.unit);
      } else if (!each.is_unset()) {
        add_item(each, property, property.unit);
      }
    }
    return items_;
  }

  [[nodiscard]] bool has_data_type(const Item& item) const {
    return facet.data_type.empty() || equal_ignoring_case(item.type, facet.data_type);
  }

  Presence look_at(const ifc::Property& property) {
    if (is_beyond_ids(property)) {
      return Presence::differs;
    }
    Presence presence = Presence::absent;
    for (const Item& item : items_of(property)) {
      if (!item.datum.is_empty()) {
        if (has_data_type(item) && item.datum.meets(value_)) {
          return Presence::matches;
        }
        presence = Presence::differs;
      }
    }
    return presence;
  }

  std::string words_for(const ifc::Property& property) {
    if (is_beyond_ids(property)) {
      return "a complex property or a reference, which IDS cannot check";
    }
    std::vector<std::string> texts;
    for (const Item& item : items_of(property)) {
      texts.push_back(item.datum.words());
      if (!item.datum.is_empty() && !has_data_type(item)) {
        texts.back() += item.type.empty() ? " of no type" : " as " + to_upper(item.type);
      }
    }
    return (texts.empty() ? "no value" : listed(std::move(texts), ", ")) +
           (property.inherited ? ", from its type" : "");
  }

  ValueMatcher set_name_{facet.property_set};
  ValueMatcher name_{facet.name};
  ValueMatcher value_{facet.value};
  std::vector<Item> items_;
};

} // namespace

FacetCheckPtr property_check(const Facet& facet, Delivery& delivery) {
  return std::make_unique<PropertyCheck>(facet, delivery);
}

} // namespace expressdb::ids
