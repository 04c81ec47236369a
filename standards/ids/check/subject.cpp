#include "standards/ids/check/subject.hpp"

#include "standards/ifc/units.hpp"

#include <algorithm>
#include <unordered_set>

namespace expressdb::ids {
namespace {

void keep_last_of_each_name(std::vector<ifc::Property>& properties) {
  std::vector<std::string_view> names;
  names.reserve(properties.size());
  std::ranges::transform(properties, std::back_inserter(names), &ifc::Property::name);
  std::ranges::sort(names);
  if (std::ranges::adjacent_find(names) == names.end()) {
    return;
  }
  std::unordered_set<std::string> seen;
  std::ranges::reverse(properties);
  std::erase_if(properties,
                [&](const ifc::Property& each) { return !seen.insert(each.name).second; });
  std::ranges::reverse(properties);
}

} // namespace

Delivery::Delivery(Model of)
    : model(of), visit(of.link()), project(of), context(of), walker(context), terms(*of.schema()) {}

PartGraph& Delivery::parts() {
  return parts_ ? *parts_ : parts_.emplace(model, terms);
}

const std::optional<ifc::Unit>& Delivery::unit_of(DefinedTypeId type) {
  const auto [entry, is_new] = units_.try_emplace(type);
  if (is_new) {
    entry->second = ifc::unit_for(walker, {}, type);
  }
  return entry->second;
}

const std::vector<std::string_view>& Delivery::material_names(const Record& assigned) {
  const auto [entry, is_new] = material_names_.try_emplace(assigned.id);
  if (!is_new) {
    return entry->second;
  }
  std::vector<Record> within{assigned};
  std::unordered_set<InstanceId> reached{assigned.id};
  std::unordered_set<std::string_view> known{""};
  for (std::size_t at = 0; at < within.size(); ++at) {
    const Record record = within[at];
    for (const std::string_view attribute : {"Name", "LayerSetName", "Category"}) {
      if (const auto text = text_named(terms.schema(), record, attribute);
          known.insert(text).second) {
        entry->second.push_back(text);
      }
    }
    for (const std::vector<ifc::Field>& step : walker.names.material_steps) {
      std::ranges::copy_if(walker.follow_all(ifc::value_in(record, step)),
                           std::back_inserter(within),
                           [&](const Record& inner) { return reached.insert(inner.id).second; });
    }
  }
  return entry->second;
}

const std::optional<Record>& Subject::type_object() {
  ifc::Walker& walker = delivery_.walker;
  return type_object_ ? *type_object_
                      : type_object_.emplace(walker.first_given(record.id, walker.names.typing));
}

const std::vector<ifc::PropertySet>& Subject::property_sets() {
  if (!property_sets_) {
    for (ifc::PropertySet& set :
         property_sets_.emplace(delivery_.project.property_sets(instance()))) {
      keep_last_of_each_name(set.properties);
    }
  }
  return *property_sets_;
}

const std::vector<ifc::Classification>& Subject::classifications() {
  return classifications_ ? *classifications_
                          : classifications_.emplace(delivery_.project.classifications(instance()));
}

const std::vector<Record>& Subject::materials() {
  if (!materials_) {
    ifc::Walker& walker = delivery_.walker;
    materials_ = walker.given(record.id, walker.names.material_link);
    if (materials_->empty() && type_object()) {
      materials_ = walker.given(type_object()->id, walker.names.material_link);
    }
  }
  return *materials_;
}

std::string_view text_named(const Schema& schema, const Record& record,
                            std::string_view attribute) {
  auto slot = record.shape->slots.begin();
  for (const ValueView value : record.values) {
    const AttributeId id = (slot++)->original;
    if (id != no_id && equal_ignoring_case(schema.attributes[id].name, attribute)) {
      return ifc::text_in(value);
    }
  }
  return {};
}

} // namespace expressdb::ids
