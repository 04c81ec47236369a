#include "runtime/edit/eraser.hpp"

#include "runtime/model/evaluator_support.hpp"
#include "runtime/model/record_edits.hpp"

#include <algorithm>
#include <set>
#include <unordered_set>

namespace expressdb::detail {
namespace {

/// Whether the aggregates in a value have as many elements as they must, and no gaps.
bool is_filled(const Schema& schema, TypeId declared, ValueView value) {
  if (value.kind() == ValueKind::typed) {
    const DefinedTypeId named = schema.find_defined_type(value.type_name());
    return named == no_id ||
           is_filled(schema, schema.defined_types[named].underlying, value.typed_value());
  }
  const Type& type = schema.resolve(declared);
  if (value.kind() != ValueKind::list || !type.is_aggregate()) {
    return !value.is_unset();
  }
  const ValueSequence elements = value.as_list();
  return (type.kind == TypeKind::array || std::ssize(elements) >= type.lower.value.value_or(0)) &&
         std::all_of(elements.begin(), elements.end(), [&](ValueView element) {
           return element.is_unset() ? type.optional_elements
                                     : is_filled(schema, type.target, element);
         });
}

class Eraser {
public:
  Eraser(ModelState& state, const Ties& ties)
      : state_(state), model_(state.link()), schema_(state.schema().get()), ties_(ties) {}

  std::vector<InstanceId> run(std::span<const InstanceId> ids) {
    for (const InstanceId id : ids) {
      doom(id, true);
    }
    while (!queue_.empty()) {
      while (!queue_.empty()) {
        const auto [id, takes_its_own] = queue_.back();
        queue_.pop_back();
        erase(id, takes_its_own);
      }
      judge_bereft();
      judge_suspects();
      if (queue_.empty()) {
        judge_rings();
      }
    }
    std::vector<InstanceId> erased(doomed_.begin(), doomed_.end());
    std::ranges::sort(erased);
    return erased;
  }

private:
  /// Unless a standard tells objects from their details, a referrer that goes takes nothing along:
  /// the other end of a relationship may have no other referrer.
  void doom(InstanceId id, bool takes_its_own) {
    if (doomed_.insert(id).second) {
      queue_.emplace_back(id, takes_its_own || ties_.is_known());
    }
  }

  void erase(InstanceId id, bool takes_its_own) {
    if (ties_.before_erase) {
      const auto is_erased = [&](InstanceId other) { return doomed_.contains(other); };
      std::ranges::copy(ties_.before_erase({state_.link(), id}, is_erased),
                        std::back_inserter(suspects_));
    }
    for (const Referrer referrer : referrers_of(state_, id)) {
      if (!doomed_.contains(referrer.source)) {
        release(referrer, id);
      }
    }
    const Record record = state_.required_record(id);
    std::uint32_t position = 0;
    for (const ValueView value : record.values) {
      note_targets(value, record.shape->slots[position++].original, takes_its_own);
    }
    state_.erase(id);
  }

  void note_targets(ValueView value, AttributeId attribute, bool are_suspects) {
    value_format::for_each_reference(value.encoded(), [&](InstanceId target) {
      const Shape* shape = doomed_.contains(target) ? nullptr : shape_at(model_, target);
      if (shape == nullptr) {
        return;
      }
      if (are_suspects && !ties_.is_object(*shape)) {
        suspects_.push_back(target);
      }
      for (const Member member : attribute != no_id ? required_inverses(*shape) : no_members_) {
        if (schema_->attributes[member.effective].inverts == attribute) {
          bereft_.emplace(target, member.effective);
        }
      }
    });
  }

  const std::vector<Member>& required_inverses(const Shape& shape) {
    const auto [known, is_new] = required_inverses_.try_emplace(&shape);
    if (is_new) {
      std::ranges::copy_if(shape.members, std::back_inserter(known->second), [&](Member member) {
        const Attribute& attribute = schema_->attributes[member.effective];
        return attribute.kind == AttributeKind::inverse &&
               bounds_of_inverse(*schema_, attribute).least > 0;
      });
    }
    return known->second;
  }

  void release(Referrer referrer, InstanceId erased) {
    const Shape& shape = *state_.stored_record(referrer.source).shape;
    const Member member = shape.slots[referrer.position];
    const Tie tie = ties_.of(shape, referrer.position);
    if (tie == Tie::contains) {
      doom_parts(referrer);
    }
    const bool is_tied = tie != Tie::none || (shape.is_a(ties_.relationship) &&
                                              ties_.is_object(*shape_at(model_, erased)));
    detach(state_, referrer, erased);
    if (member.effective == no_id || is_sound(referrer, is_tied)) {
      return;
    }
    if (is_tied || !schema_->attributes[member.effective].optional) {
      doom(referrer.source, false);
      return;
    }
    const Record record = changeable_record(state_, referrer.source);
    if (const ValueView rest = record.values[referrer.position]; !rest.is_unset()) {
      note_targets(rest, member.original, ties_.is_known());
      put_value(state_, record, member, {});
    }
  }

  /// Those that are part of no other whole in the same way.
  void doom_parts(Referrer whole) {
    const Record link = state_.required_record(whole.source);
    for (const InstanceId part : objects_named(model_, ties_, link, whole.position)) {
      const std::vector<Referrer> users = referrers_of(state_, part);
      if (std::ranges::none_of(users, [&](Referrer user) {
            return user.source != whole.source && user.position != whole.position &&
                   !doomed_.contains(user.source) && shape_at(model_, user.source) == link.shape;
          })) {
        doom(part, true);
      }
    }
  }

  /// Whether the value still meets its declaration, and says something if it is a tie.
  bool is_sound(Referrer referrer, bool is_tied) {
    const Record stored = state_.stored_record(referrer.source);
    const TypeId declared =
        schema_->attributes[stored.shape->slots[referrer.position].effective].type;
    const ListEdits::Place place{referrer.source, referrer.position};
    const auto least =
        std::max<std::int64_t>(schema_->resolve(declared).lower.value.value_or(0), 1);
    if (state_.list_edits.has_removals(place) &&
        state_.list_edits.keeps_at_least(place, stored.values[place.position].as_list(),
                                         static_cast<std::size_t>(least))) {
      return true;
    }
    const ValueView value = state_.value(stored, referrer.position);
    return is_filled(*schema_, declared, value) &&
           (!is_tied || value.kind() != ValueKind::list || !value.as_list().empty());
  }

  void judge_bereft() {
    for (const auto& [id, inverse] : std::exchange(bereft_, {})) {
      if (!doomed_.contains(id) &&
          std::ssize(model_.inverse(id, inverse)) <
              bounds_of_inverse(*schema_, schema_->attributes[inverse]).least) {
        doom(id, false);
      }
    }
  }

  void judge_suspects() {
    std::ranges::sort(suspects_);
    suspects_.erase(std::unique(suspects_.begin(), suspects_.end()), suspects_.end());
    for (const InstanceId id : std::exchange(suspects_, {})) {
      if (doomed_.contains(id)) {
        continue;
      }
      if (any_user(id)) {
        still_used_.insert(id);
      } else {
        doom(id, true);
      }
    }
  }

  [[nodiscard]] bool is_use(const Triple& entry) const {
    const Slot slot = state_.shapes.slot(entry.tag);
    return entry.minor != entry.major &&
           ties_.of(state_.shapes.at(slot.shape), slot.position) == Tie::none;
  }

  std::optional<InstanceId> any_user(InstanceId id) {
    constexpr std::size_t most_hints = std::size_t{1} << 16;
    auto& hints = state_.referrer_hints;
    std::optional<InstanceId> user;
    const auto consider = [&](const Triple& entry) {
      user = is_use(entry) ? std::optional(entry.minor) : std::nullopt;
      return !user;
    };
    if (const auto hint = hints.find(id); hint != hints.end()) {
      state_.index(Table::references).scan({id, hint->second}, id, std::cref(consider));
    }
    if (!user) {
      state_.index(Table::references).scan({id}, id, std::cref(consider));
    }
    if (user) {
      if (hints.size() == most_hints) {
        hints.clear();
      }
      hints[id] = *user;
    }
    return user;
  }

  /// Erases the instances that are used only by one another.
  void judge_rings() {
    std::unordered_set<InstanceId> needed;
    for (const InstanceId id : std::exchange(still_used_, {})) {
      if (doomed_.contains(id)) {
        continue;
      }
      std::unordered_set<InstanceId> chain;
      std::optional<InstanceId> next = id;
      while (next && !needed.contains(*next) && chain.insert(*next).second) {
        next = ties_.is_object(*shape_at(model_, *next)) ? std::nullopt : any_user(*next);
      }
      if (!next || needed.contains(*next)) {
        needed.merge(chain);
      } else {
        std::ranges::for_each(ring_behind(id), [&](InstanceId each) { doom(each, true); });
      }
    }
  }

  /// The instance and all that lead to it; nothing if one of them stands for itself.
  std::vector<InstanceId> ring_behind(InstanceId id) {
    std::vector<InstanceId> found{id};
    std::unordered_set<InstanceId> seen{id};
    for (std::size_t at = 0; at < found.size(); ++at) {
      const InstanceId each = found[at];
      if (ties_.is_object(*shape_at(model_, each)) || !any_user(each)) {
        return {};
      }
      state_.index(Table::references).scan({each}, each, [&](const Triple& entry) {
        if (is_use(entry) && seen.insert(entry.minor).second) {
          found.push_back(entry.minor);
        }
        return true;
      });
    }
    // A ring that nothing erased had led to is none of this call's business.
    std::unordered_set<InstanceId> reached{id};
    for (std::vector<InstanceId> pending{id}; !pending.empty();) {
      const Record record = state_.required_record(pending.back());
      pending.pop_back();
      value_format::for_each_reference(record.values.encoded(), [&](InstanceId target) {
        if (seen.contains(target) && reached.insert(target).second) {
          pending.push_back(target);
        }
      });
    }
    return reached.size() == found.size() ? found : std::vector<InstanceId>();
  }

  ModelState& state_;
  Model model_;
  const Schema* schema_;
  const Ties& ties_;
  std::unordered_set<InstanceId> doomed_;
  std::vector<std::pair<InstanceId, bool>> queue_;
  /// Those that have lost a user.
  std::vector<InstanceId> suspects_;
  std::set<InstanceId> still_used_;
  /// Those that have lost a referrer of an INVERSE attribute that needs some.
  std::set<std::pair<InstanceId, AttributeId>> bereft_;
  std::unordered_map<const Shape*, std::vector<Member>> required_inverses_;
  const std::vector<Member> no_members_{};
};

} // namespace

std::vector<InstanceId> erase_tied(MutableModel model, std::span<const InstanceId> ids,
                                   const Ties& ties) {
  const ModelUse use(model.link(), Use::change);
  for (const InstanceId id : ids) {
    require_stored(model.at(id).id());
  }
  use->begin_change();
  std::vector<InstanceId> erased;
  use->whole_or_torn([&] { erased = Eraser(*use, ties).run(ids); });
  return erased;
}

} // namespace expressdb::detail
