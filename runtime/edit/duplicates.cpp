#include "runtime/edit/duplicates.hpp"

#include "core/text/text.hpp"
#include "runtime/edit/references.hpp"
#include "runtime/model/evaluator_support.hpp"
#include "runtime/model/indexing.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::detail {
namespace {

using IdPair = std::pair<InstanceId, InstanceId>;

class DuplicateFinder {
public:
  DuplicateFinder(Model into, const Arrivals& arrivals, const MergeRules& rules)
      : into_(into), schema_(*into.schema()), arrivals_(arrivals), rules_(rules),
        found_{rules.same} {}

  Duplicates run() && {
    find_shared();
    // A key of references can be equal only once their targets have been found to be one.
    for (bool is_first = true, has_more = true; has_more; is_first = false) {
      const std::size_t before = found_.same.size();
      for (EntityId entity = 0; entity < schema_.entities.size(); ++entity) {
        for (const UniqueRule& rule : schema_.entities[entity].unique_rules) {
          find_by(entity, rule, is_first);
        }
      }
      has_more = found_.same.size() != before;
    }
    keep_both_where_wanted();
    if (rules_.policy == OnDuplicate::refuse) {
      refuse_unequal();
    }
    return std::move(found_);
  }

private:
  [[nodiscard]] std::optional<InstanceId> counterpart(InstanceId id) const {
    for (const IdMap* numbers : {&found_.same, &arrivals_.known}) {
      if (const auto found = numbers->find(id); found != numbers->end()) {
        return found->second;
      }
    }
    return std::nullopt;
  }

  void find_shared() {
    // Some programs write one for each shape, and all pairs would be too many.
    constexpr std::size_t most_candidates = 64;
    if (rules_.shared == no_id) {
      return;
    }
    const auto is_described = [&](Model model, InstanceId id) {
      bool found = false;
      model.visit_referrers(id, [&](Referrer each) {
        found = rules_.ties.of(*shape_at(model, each.source), each.position) != Tie::none;
        return !found;
      });
      return found;
    };
    std::vector<InstanceId> present = into_.ids_of(rules_.shared);
    present.resize(std::min(present.size(), most_candidates));
    for (const InstanceId id : arrivals_.of_entity(rules_.shared)) {
      const auto equal =
          std::ranges::find_if(present, [&](InstanceId other) { return are_equal(id, other); });
      if (equal != present.end() && !is_described(arrivals_.model, id)) {
        found_.same[id] = *equal;
      }
    }
  }

  /// With the references as they would be in the other model; empty if it can clash with nothing.
  [[nodiscard]] std::vector<Value> key_of(InstanceId id, const UniqueRule& rule) const {
    std::vector<Value> key;
    bool is_complete = true;
    ValueWriter buffer;
    const Record record = arrivals_.record(id, buffer);
    for (const AttributeId attribute : rule.attributes) {
      const ValueView stored = record.values[record.shape->position_of(attribute)];
      const bool is_stored = schema_.attributes[attribute].kind == AttributeKind::stored &&
                             stored.kind() != ValueKind::derived;
      const Value value = is_stored ? Value(stored) : arrivals_.model.at(id).get(attribute);
      ValueWriter out;
      write_renumbered(
          value,
          [&](InstanceId target) {
            const std::optional<InstanceId> there = counterpart(target);
            is_complete = is_complete && there;
            return there.value_or(0);
          },
          out);
      if (!is_complete || value.is_unset()) {
        return {};
      }
      key.push_back(out.value());
    }
    return key;
  }

  [[nodiscard]] std::optional<InstanceId> holder_of(const std::vector<Value>& key, EntityId entity,
                                                    const UniqueRule& rule) const {
    // A reference leads to fewer candidates than a value such as a version's `1`.
    std::optional<std::size_t> lead;
    for (std::size_t at = 0; at < key.size(); ++at) {
      const bool is_reference = key[at].kind() == ValueKind::reference;
      if (schema_.attributes[rule.attributes[at]].kind == AttributeKind::stored &&
          (is_reference || (!lead && std::ranges::binary_search(into_.indexed_attributes(),
                                                                rule.attributes[at])))) {
        lead = at;
      }
    }
    for (const InstanceId id :
         lead ? into_.find_by_value(rule.attributes[*lead], key[*lead]) : into_.ids_of(entity)) {
      const Instance candidate(into_.link(), id);
      if (candidate.shape().is_a(entity) &&
          std::ranges::equal(rule.attributes, key, [&](AttributeId attribute, const Value& value) {
            return equal_untyped(candidate.get(attribute), value);
          })) {
        return id;
      }
    }
    return std::nullopt;
  }

  void find_by(EntityId entity, const UniqueRule& rule, bool is_first) {
    const bool is_plain = std::ranges::all_of(rule.attributes, [&](AttributeId attribute) {
      return schema_.resolve(schema_.attributes[attribute].type).kind < TypeKind::entity;
    });
    if ((is_plain && !is_first) || into_.count(schema_.entities[entity].name) == 0) {
      return;
    }
    for (const InstanceId id : arrivals_.of_entity(entity)) {
      const std::vector<Value> key = counterpart(id) ? std::vector<Value>() : key_of(id, rule);
      if (const auto holder = key.empty() ? std::nullopt : holder_of(key, entity, rule)) {
        found_.same[id] = *holder;
        keys_.emplace_back(id, &rule);
      }
    }
  }

  void keep_both_where_wanted() {
    for (const auto& [id, rule] : rules_.are_both_kept ? keys_ : decltype(keys_)()) {
      ValueWriter buffer;
      const InstanceId present = found_.same.at(id);
      if (rules_.are_both_kept(arrivals_.record(id, buffer), *into_.record(present), found_.same) &&
          !are_equal(id, present)) {
        found_.same.erase(id);
        found_.to_rename[id] = present;
      }
    }
  }

  void refuse_unequal() {
    constexpr std::size_t most_notes = 10;
    std::vector<Note> notes;
    for (const auto& [id, rule] : keys_) {
      const auto pair = found_.same.find(id);
      if (pair == found_.same.end() || are_equal(id, pair->second)) {
        continue;
      }
      if (notes.size() == most_notes) {
        notes.push_back({"and more"});
        break;
      }
      std::vector<std::string> key;
      for (const AttributeId attribute : rule->attributes) {
        key.push_back(schema_.attributes[attribute].name + ' ' +
                      abbreviated(to_string(into_.at(pair->second).get(attribute)), 60));
      }
      notes.push_back({fmt::format("{}: #{} {} there, #{} {} in '{}'", join(key, ", "),
                                   pair->second, into_.at(pair->second).type_name(), id,
                                   arrivals_.model.at(id).type_name(), arrivals_.model.name())});
    }
    if (!notes.empty()) {
      throw InputError(Diagnostic{
          .code = "duplicate-key",
          .message = fmt::format("'{}' has instances with the UNIQUE keys of others in '{}', but "
                                 "with other values",
                                 arrivals_.model.name(), into_.name()),
          .notes = std::move(notes)});
    }
  }

  /// Appends the pairs of references on which the answer depends.
  static bool are_alike(ValueView left, ValueView right, std::vector<IdPair>& pending) {
    if (left.kind() == ValueKind::reference && right.kind() == ValueKind::reference) {
      pending.emplace_back(left.as_reference(), right.as_reference());
      return true;
    }
    if (left.kind() == ValueKind::typed && right.kind() == ValueKind::typed) {
      return left.type_name() == right.type_name() &&
             are_alike(left.typed_value(), right.typed_value(), pending);
    }
    return left.kind() == ValueKind::list && right.kind() == ValueKind::list
               ? are_alike(left.as_list(), right.as_list(), pending)
               : left == right;
  }
  static bool are_alike(ValueSequence left, ValueSequence right, std::vector<IdPair>& pending) {
    return std::equal(
        left.begin(), left.end(), right.begin(), right.end(),
        [&](ValueView one, ValueView other) { return are_alike(one, other, pending); });
  }

  /// In all their values, and all that they refer to short of other duplicates.
  bool are_equal(InstanceId coming, InstanceId present) {
    std::set<IdPair> assumed;
    ValueWriter buffer;
    for (std::vector<IdPair> pending{{coming, present}}; !pending.empty();) {
      const IdPair pair = pending.back();
      pending.pop_back();
      if (const auto there = assumed.empty() ? std::nullopt : counterpart(pair.first)) {
        if (*there != pair.second) {
          return false;
        }
        continue;
      }
      if (equal_.contains(pair) || !assumed.insert(pair).second) {
        continue;
      }
      const std::optional<Record> other = into_.record(pair.second);
      if (!other || shape_at(arrivals_.model, pair.first) == nullptr) {
        if (other || shape_at(arrivals_.model, pair.first) != nullptr) {
          return false;
        }
        continue;
      }
      const Record one = arrivals_.record(pair.first, buffer);
      if (one.shape->parts != other->shape->parts ||
          !are_alike(one.values, other->values, pending)) {
        return false;
      }
    }
    equal_.merge(assumed);
    return true;
  }

  Model into_;
  const Schema& schema_;
  const Arrivals& arrivals_;
  const MergeRules& rules_;
  Duplicates found_;
  /// Those that were found by a key, and its rule.
  std::vector<std::pair<InstanceId, const UniqueRule*>> keys_;
  std::set<IdPair> equal_;
};

} // namespace

Duplicates find_duplicates(Model into, const Arrivals& arrivals, const MergeRules& rules) {
  return into.schema() ? DuplicateFinder(into, arrivals, rules).run() : Duplicates{};
}

} // namespace expressdb::detail
