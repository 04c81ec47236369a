#include "runtime/validation/unique_check.hpp"

#include "core/text/text.hpp"
#include "runtime/evaluator/comparison.hpp"
#include "runtime/evaluator/conversion.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::validation {
namespace {

/// With more changes than this, one pass over the extent is quicker than a look-up for each.
constexpr std::size_t most_look_ups = 1000;

class UniqueCheck {
public:
  UniqueCheck(RuleRunner& runner, EntityId entity, std::size_t index)
      : runner_(runner), schema_(runner.evaluator().schema()),
        model_(runner.evaluator().reader().model()), entity_(entity),
        declared_(schema_.entities[entity].unique_rules[index]),
        rule_(runner.rule(FindingKind::unique,
                          rule_name(schema_.entities[entity].name, declared_.label, index),
                          rule_text())) {}

  void run(const std::vector<InstanceId>* changed) {
    std::vector<std::pair<std::uint64_t, InstanceId>> hashed;
    for (const InstanceId id : changed != nullptr ? rivals_of(*changed) : model_.ids_of(entity_)) {
      if (const evaluator::Datum key = key_of(id); key.exists()) {
        hashed.emplace_back(hash_of(key), id);
      }
    }
    std::ranges::sort(hashed);
    const auto is_changed = [&](InstanceId id) {
      return changed == nullptr || std::ranges::binary_search(*changed, id);
    };
    std::vector<std::pair<InstanceId, InstanceId>> repeats;
    std::vector<InstanceId> firsts;
    for (std::size_t at = 0; at < hashed.size(); ++at) {
      const InstanceId id = hashed[at].second;
      if (at == 0 || hashed[at].first != hashed[at - 1].first) {
        firsts.clear();
      }
      const auto first = std::ranges::find_if(
          firsts, [&](InstanceId other) { return is_same(key_of(id), key_of(other)); });
      if (first == firsts.end()) {
        firsts.push_back(id);
      } else if (is_changed(id) || is_changed(*first)) {
        repeats.emplace_back(id, *first);
      }
    }
    std::ranges::sort(repeats);
    for (const auto& [id, first] : repeats) {
      report(id, first);
    }
  }

private:
  [[nodiscard]] std::string rule_text() const {
    std::vector<std::string> names;
    for (const AttributeId attribute : declared_.attributes) {
      names.push_back(schema_.attributes[attribute].name);
    }
    return "UNIQUE " + join(names, ", ");
  }

  /// The list of the rule's attributes; `?` if any is, as it then equals no other.
  evaluator::Datum key_of(InstanceId id) {
    evaluator::Datum key = evaluator::Datum::of_aggregate(TypeKind::list);
    const bool is_known = runner_.attempt(rule_, model_.at(id).record(), [&] {
      for (const AttributeId attribute : declared_.attributes) {
        key.own_aggregate().add(
            runner_.evaluator().attribute(evaluator::Datum::of_instance(id), attribute));
      }
    });
    return is_known && !key.aggregate().holds_indeterminate() ? key : evaluator::Datum();
  }

  /// An attribute of the rule whose value leads to all instances that have it, or `no_id`.
  [[nodiscard]] AttributeId searchable_attribute() const {
    const std::vector<const Shape*> shapes = model_.shapes();
    for (const AttributeId attribute : declared_.attributes) {
      const auto derives_it = [&](const Shape* shape) {
        const auto member = std::ranges::find(shape->members, attribute, &Member::original);
        return member != shape->members.end() &&
               schema_.attributes[member->effective].kind != AttributeKind::stored;
      };
      const Type& type = schema_.resolve(schema_.attributes[attribute].type);
      if (!type.is_aggregate() && std::ranges::none_of(shapes, derives_it) &&
          (type.kind == TypeKind::entity ||
           std::ranges::binary_search(model_.indexed_attributes(), attribute))) {
        return attribute;
      }
    }
    return no_id;
  }

  /// The instances of the entity that may have the key of a changed one.
  [[nodiscard]] std::vector<InstanceId> rivals_of(std::vector<InstanceId> changed) const {
    const auto is_other_entity = [&](InstanceId id) {
      return !model_.at(id).shape().is_a(entity_);
    };
    std::erase_if(changed, is_other_entity);
    const AttributeId attribute = searchable_attribute();
    if (attribute == no_id || changed.size() > most_look_ups) {
      return model_.ids_of(entity_);
    }
    std::vector<InstanceId> rivals;
    for (const InstanceId id : changed) {
      const Record record = model_.at(id).record();
      const ValueView value = record.values[record.shape->position_of(attribute)];
      if (!value.is_unset() && !std::ranges::binary_search(rivals, id)) {
        std::vector<InstanceId> both;
        std::ranges::set_union(rivals, model_.find_by_value(attribute, value),
                               std::back_inserter(both));
        rivals = std::move(both);
      }
    }
    std::erase_if(rivals, is_other_entity);
    return rivals;
  }

  void report(InstanceId id, InstanceId first) {
    if (runner_.log().omits(rule_.name)) {
      return;
    }
    const evaluator::Datum key = key_of(id);
    std::vector<std::string> values;
    for (std::size_t at = 0; key.exists() && at < declared_.attributes.size(); ++at) {
      values.push_back(schema_.attributes[declared_.attributes[at]].name + " = " +
                       describe(key.aggregate().elements()[at]));
    }
    runner_.log().add(finding_at(model_.at(id).record(), FindingKind::unique, rule_.name,
                                 fmt::format("#{} also has {}", first, join(values, ", ")),
                                 rule_.text));
  }

  RuleRunner& runner_;
  const Schema& schema_;
  Model model_;
  EntityId entity_;
  const UniqueRule& declared_;
  Rule& rule_;
};

} // namespace

void check_unique(RuleRunner& runner, EntityId entity, std::size_t index,
                  const std::vector<InstanceId>* changed) {
  UniqueCheck(runner, entity, index).run(changed);
}

} // namespace expressdb::validation
