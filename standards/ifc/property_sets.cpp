#include "standards/ifc/property_sets.hpp"

#include "standards/ifc/property_reader.hpp"

#include <algorithm>
#include <ranges>

namespace expressdb::ifc {
namespace {

/// Removes those from `from` to `to` whose name is also outside that range.
void remove_overridden(std::vector<Property>& properties, std::size_t from, std::size_t to) {
  if (from == to || to - from == properties.size()) {
    return;
  }
  std::vector<std::string> others;
  for (std::size_t at = 0; at < properties.size(); ++at) {
    if (at < from || at >= to) {
      others.push_back(properties[at].name);
    }
  }
  std::ranges::sort(others);
  const auto end = properties.begin() + static_cast<std::ptrdiff_t>(to);
  properties.erase(std::remove_if(properties.begin() + static_cast<std::ptrdiff_t>(from), end,
                                  [&](const Property& property) {
                                    return std::ranges::binary_search(others, property.name);
                                  }),
                   end);
}

std::vector<Property> read_attached(Walker& walker, const AttachedSet& attached, bool inherited,
                                    std::optional<std::string_view> wanted) {
  PropertyReader reader(walker, inherited);
  std::vector<Property> properties;
  reader.add_set(attached.set, wanted, properties);
  const std::size_t listed = properties.size();
  reader.add_listed(attached.overriding, wanted, properties);
  remove_overridden(properties, 0, listed);
  return properties;
}

std::vector<AttachedSet> inherited_sets(Walker& walker, const Record& object) {
  const std::optional<Record> type = walker.first_given(object.id, walker.names.typing);
  return type ? own_sets(walker, *type) : std::vector<AttachedSet>();
}

/// A name may hold dots itself, so every way of cutting it is tried.
Property* find_by_path(std::vector<Property>& properties, std::string_view path) {
  for (Property& each : std::views::reverse(properties)) {
    if (each.name == path) {
      return &each;
    }
    if (path.starts_with(each.name) && path[each.name.size()] == '.') {
      if (Property* part = find_by_path(each.parts, path.substr(each.name.size() + 1))) {
        return part;
      }
    }
  }
  return nullptr;
}

std::optional<Property> find_property(Walker& walker, const Record& object, std::string_view name,
                                      const std::function<bool(const AttachedSet&)>& accepts) {
  for (const bool inherited : {false, true}) {
    const std::vector<AttachedSet> sets =
        inherited ? inherited_sets(walker, object) : own_sets(walker, object);
    for (const AttachedSet& set : std::views::reverse(sets)) {
      if (accepts(set)) {
        std::vector<Property> candidates = read_attached(walker, set, inherited, name);
        if (Property* found = find_by_path(candidates, name)) {
          return std::move(*found);
        }
      }
    }
  }
  return std::nullopt;
}

} // namespace

std::vector<AttachedSet> own_sets(Walker& walker, const Record& object) {
  const Vocabulary& names = walker.names;
  std::vector<AttachedSet> sets;
  const auto add = [&](const Record& set, ValueView overriding) {
    const std::string_view name = text_in(value_in(set, names.set_names));
    const bool is_predefined = field_in(set, names.set_members) == nullptr;
    sets.push_back({set, name.empty() && is_predefined ? set.shape->name : name, overriding});
  };
  const auto add_listed = [&](ValueView listed, ValueView overriding) {
    for (const ValueView each : elements_in(listed)) {
      if (const auto set = walker.follow(each); set && set->shape->is_a(names.set_definition)) {
        add(*set, overriding);
      }
    }
  };
  add_listed(names.type_sets.of(object), {});
  for (const Record& relationship : walker.referrers(object.id, names.defining.related)) {
    add_listed(names.defining.relating.of(relationship), names.overriding.of(relationship));
  }
  for (const Field& owner : names.set_owners) {
    for (const Record& set : walker.referrers(object.id, owner)) {
      add(set, {});
    }
  }
  // Of a set that is attached twice, the last stays.
  std::vector<std::pair<InstanceId, std::size_t>> order;
  order.reserve(sets.size());
  for (const AttachedSet& attached : sets) {
    order.emplace_back(attached.set.id, order.size());
  }
  std::ranges::sort(order);
  for (std::size_t at = 1; at < order.size(); ++at) {
    if (order[at - 1].first == order[at].first) {
      sets[order[at - 1].second].set.shape = nullptr;
    }
  }
  std::erase_if(sets, [](const AttachedSet& attached) { return attached.set.shape == nullptr; });
  return sets;
}

std::vector<PropertySet> Project::property_sets(Instance object, Inherit inherit) const {
  Walker walker(*context_);
  const Record record = walker.record(object);
  std::vector<PropertySet> sets;
  std::map<std::string_view, std::size_t> positions;
  const auto add = [&](const std::vector<AttachedSet>& attached_sets, bool inherited) {
    sets.reserve(sets.size() + attached_sets.size());
    for (const AttachedSet& attached : attached_sets) {
      std::vector<Property> properties = read_attached(walker, attached, inherited, std::nullopt);
      const auto [entry, is_new] = positions.try_emplace(attached.name, sets.size());
      if (is_new) {
        sets.push_back({.name = std::string(attached.name),
                        .properties = std::move(properties),
                        .id = attached.set.id});
      } else {
        std::ranges::move(properties, std::back_inserter(sets[entry->second].properties));
      }
      sets[entry->second].has_quantities |= walker.names.quantities.is_in(attached.set);
    }
  };
  add(own_sets(walker, record), false);
  if (inherit == Inherit::yes) {
    add(inherited_sets(walker, record), true);
    for (PropertySet& set : sets) {
      const auto first = std::ranges::find(set.properties, true, &Property::inherited);
      remove_overridden(set.properties, first - set.properties.begin(), set.properties.size());
    }
  }
  return sets;
}

std::optional<Property> Project::property(Instance object, std::string_view set,
                                          std::string_view name) const {
  Walker walker(*context_);
  return find_property(walker, walker.record(object), name,
                       [&](const AttachedSet& attached) { return attached.name == set; });
}

std::optional<Property> Project::quantity(Instance object, std::string_view name) const {
  Walker walker(*context_);
  return find_property(walker, walker.record(object), name, [&](const AttachedSet& attached) {
    return walker.names.quantities.is_in(attached.set);
  });
}

} // namespace expressdb::ifc
