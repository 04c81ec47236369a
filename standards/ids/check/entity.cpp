// The entity facet, and partOf, which asks it of a whole.
#include "standards/ids/check/facet_check.hpp"
#include "standards/ids/document/wording.hpp"
#include "standards/ifc/structure.hpp"

#include <algorithm>

namespace expressdb::ids {
namespace {

class EntityCheck final : public FacetCheck {
public:
  using FacetCheck::FacetCheck;

  Presence look(Subject& subject) override {
    return has_name(subject) && has_predefined_type(subject) ? Presence::matches
                                                             : Presence::differs;
  }

  std::string found(Subject& subject) override {
    std::string words = to_upper(subject.record.shape->name);
    if (!naming_of(*subject.record.shape).type_objects.empty() && subject.type_object()) {
      words += " with an " + to_upper(subject.type_object()->shape->name);
    }
    if (facet.predefined_type) {
      const std::string_view word = ifc::predefined_type_of(delivery.walker, subject.record).word;
      words += word.empty() ? " of no predefined type" : " of predefined type " + in_quotes(word);
    }
    return words;
  }

private:
  /// How the instances of one shape may have the name.
  struct Naming {
    bool is_own = false;
    std::vector<EntityId> type_objects{};
  };

  const Naming& naming_of(const Shape& shape) {
    const auto [entry, is_new] = namings_.try_emplace(&shape);
    Naming& naming = entry->second;
    if (is_new) {
      for (const ShapePart& part : shape.parts) {
        naming.is_own |= name_.matches_text(part.name);
      }
      for (const EntityName& each : delivery.terms.entity_names()) {
        if (each.type_object != no_id && each.entity == shape.part_entities.front() &&
            name_.matches_text(each.name)) {
          naming.type_objects.push_back(each.type_object);
        }
      }
    }
    return naming;
  }

  bool has_name(Subject& subject) {
    const Naming& naming = naming_of(*subject.record.shape);
    return naming.is_own || std::ranges::any_of(naming.type_objects, [&](EntityId kind) {
             return subject.type_object() && subject.type_object()->shape->is_a(kind);
           });
  }

  bool has_predefined_type(const Subject& subject) {
    if (!facet.predefined_type) {
      return true;
    }
    const ifc::PredefinedType type = ifc::predefined_type_of(delivery.walker, subject.record);
    return (!type.word.empty() && predefined_type_.matches_text(type.word)) ||
           (type.is_user_defined && predefined_type_.matches_text("USERDEFINED"));
  }

  ValueMatcher name_{facet.entity};
  ValueMatcher predefined_type_{facet.predefined_type};
  std::unordered_map<const Shape*, Naming> namings_;
};

class PartOfCheck final : public FacetCheck {
public:
  using FacetCheck::FacetCheck;

  Presence look(Subject& subject) override {
    const PartGraph& graph = delivery.parts();
    if (!is_part_) {
      is_part_ = graph.parts_of(
          [&](InstanceId id) {
            Subject whole(delivery, *delivery.model.record(id));
            return whole_.look(whole) == Presence::matches;
          },
          facet.relation);
    }
    const std::optional<std::size_t> node = graph.node_of(subject.record.id);
    return node && (*is_part_)[*node] ? Presence::matches : Presence::absent;
  }

  std::string found(Subject& subject) override {
    constexpr std::size_t most_shown = 4;
    std::vector<std::string> wholes;
    for (const InstanceId id :
         delivery.parts().wholes_of(subject.record.id, facet.relation, most_shown)) {
      Subject whole(delivery, *delivery.model.record(id));
      const std::string_view name = ifc::text_in(delivery.walker.names.name.of(whole.record));
      wholes.push_back(whole_.found(whole) + (name.empty() ? "" : " named " + in_quotes(name)));
    }
    if (wholes.empty()) {
      return facet.relation == Relation::any ? "part of nothing" : "part of nothing in that way";
    }
    return "part of " + join(wholes, ", ");
  }

private:
  EntityCheck whole_{facet, delivery};
  std::optional<std::vector<bool>> is_part_;
};

} // namespace

FacetCheckPtr entity_check(const Facet& facet, Delivery& delivery) {
  return std::make_unique<EntityCheck>(facet, delivery);
}

FacetCheckPtr part_of_check(const Facet& facet, Delivery& delivery) {
  return std::make_unique<PartOfCheck>(facet, delivery);
}

} // namespace expressdb::ids
