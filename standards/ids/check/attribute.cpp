#include "standards/ids/check/datum.hpp"
#include "standards/ids/check/facet_check.hpp"
#include "standards/ids/document/wording.hpp"
#include "standards/ifc/units.hpp"

namespace expressdb::ids {
namespace {

class AttributeCheck final : public FacetCheck {
public:
  using FacetCheck::FacetCheck;

  Presence look(Subject& subject) override {
    Presence presence = Presence::absent;
    for (const Place& place : places_in(*subject.record.shape)) {
      const Datum datum = datum_at(place, subject.record);
      if (!datum.is_empty() && !(facet.value && datum.kind == TypeKind::select) &&
          datum.meets(value_)) {
        return Presence::matches;
      }
      if (!datum.value.is_unset() && datum.value.kind() != ValueKind::derived) {
        presence = Presence::differs;
      }
    }
    return presence;
  }

  std::string found(Subject& subject) override {
    const std::vector<Place>& places = places_in(*subject.record.shape);
    std::vector<std::string> texts;
    for (const Place& place : places) {
      const Datum datum = datum_at(place, subject.record);
      const bool is_beyond = facet.value && datum.kind == TypeKind::select && !datum.is_empty();
      texts.push_back((places.size() == 1 ? "" : place.attribute->name + ": ") + datum.words() +
                      (is_beyond ? " in a select, which IDS cannot compare" : ""));
    }
    return texts.empty() ? "no such attribute" : listed(std::move(texts), "; ");
  }

private:
  struct Place {
    std::uint32_t position;
    const Attribute* attribute;
  };

  const std::vector<Place>& places_in(const Shape& shape) {
    const auto [entry, is_new] = places_.try_emplace(&shape);
    for (std::uint32_t position = 0; is_new && position < shape.slots.size(); ++position) {
      const AttributeId id = shape.slots[position].effective;
      if (id != no_id && name_.matches_text(schema_.attributes[id].name)) {
        entry->second.push_back({position, &schema_.attributes[id]});
      }
    }
    return entry->second;
  }

  /// Set where the record does not use the project's: in a quantity, and for a place on a map.
  ValueView own_unit(const Record& record) const {
    const std::optional<Record> map = delivery.walker.follow(target_map_.of(record));
    return map ? map_unit_.of(*map) : ifc::value_in(record, delivery.walker.names.own_units);
  }

  Datum datum_at(const Place& place, const Record& record) {
    const Type& type = schema_.types[place.attribute->type];
    Datum datum{record.values[place.position], schema_.resolve(place.attribute->type).kind};
    if (type.kind == TypeKind::defined && ifc::number_in(datum.value) &&
        !delivery.walker.names.measure_kinds[type.target].empty()) {
      const ValueView own = own_unit(record);
      unit_ = own.is_unset() ? delivery.unit_of(type.target)
                             : ifc::unit_for(delivery.walker, own, type.target);
      datum.unit = unit_ ? &*unit_ : nullptr;
    }
    return datum;
  }

  const Schema& schema_ = delivery.terms.schema();
  ifc::Field target_map_{schema_, "IfcMapConversion", "TargetCRS"};
  ifc::Field map_unit_{schema_, "IfcProjectedCRS", "MapUnit"};
  ValueMatcher name_{facet.name};
  ValueMatcher value_{facet.value};
  std::unordered_map<const Shape*, std::vector<Place>> places_;
  /// Of the latest datum.
  std::optional<ifc::Unit> unit_;
};

} // namespace

FacetCheckPtr attribute_check(const Facet& facet, Delivery& delivery) {
  return std::make_unique<AttributeCheck>(facet, delivery);
}

} // namespace expressdb::ids
