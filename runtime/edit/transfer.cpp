#include "runtime/edit/transfer.hpp"

#include "runtime/edit/duplicates.hpp"
#include "runtime/edit/eraser.hpp"
#include "runtime/edit/references.hpp"
#include "runtime/model/evaluator_support.hpp"
#include "runtime/model/record_edits.hpp"

#include <fmt/core.h>

#include <algorithm>

// All instances are first stored under new numbers. Of each pair of duplicates one then gets the
// references of the other, which is erased with what only it used.
namespace expressdb::detail {
namespace {

using Numbering = std::function<InstanceId(InstanceId)>;

class Transfer {
public:
  Transfer(MutableModel into, Model from, const MergeRules& rules)
      : into_(into), use_(into.link(), Use::change), visit_(from.link()), rules_(rules),
        shapes_(from.shapes().size()) {
    if (into.link() == from.link()) {
      throw UsageError("same-model", "instances can be copied only into another model");
    }
    use_->require_writable();
    if (!from.header().external_ids().empty()) {
      throw InputError("external-reference",
                       fmt::format("'{}' refers to instances in other files, which cannot be "
                                   "given new numbers",
                                   from.name()));
    }
  }

  [[nodiscard]] Record converted(const Record& record, ValueWriter& buffer) const {
    return rules_.converted ? rules_.converted(record, buffer) : record;
  }

  void require_numbers(std::uint64_t count) const {
    if (count > max_instance_id + 1 - use_->next_id) {
      throw InputError("no-free-id", "the model has too few instance numbers left");
    }
  }

  /// `store_all` stores the arrivals under the numbers that `number` gives.
  MergeReport run(const Arrivals& arrivals, const Numbering& number,
                  const std::function<void()>& store_all) {
    const Duplicates duplicates = find_duplicates(into_, arrivals, rules_);
    for (const auto& [coming, present] : duplicates.same) {
      require_joinable(arrivals.model, coming, present);
    }
    use_->begin_change();
    use_->whole_or_torn([&] {
      store_all();
      for (const auto& [id, present] : duplicates.to_rename) {
        rules_.rename(into_.at(number(id)));
        namesakes_.insert({{number(id), present}, {present, number(id)}});
      }
      join_all(arrivals, duplicates.same, number);
    });
    report_.renamed = duplicates.to_rename.size();
    return std::move(report_);
  }

  void store(Record record, const Numbering& number) {
    const Shape*& shape = shapes_[record.shape->id];
    if (shape == nullptr) {
      shape = &use_->shapes.intern(record.shape->parts, record.shape->is_complex);
    }
    values_.clear();
    for (const ValueView value : record.values) {
      write_renumbered(value, number, values_);
    }
    const bool keeps_text_id = !record.text_id.empty() && !into_.find_by_text_id(record.text_id);
    use_->put({.id = number(record.id),
               .shape = shape,
               .values = values_.values(),
               .text_id = keeps_text_id ? record.text_id : std::string_view()});
  }

private:
  [[nodiscard]] bool does_present_win(InstanceId coming) const {
    return rules_.policy != OnDuplicate::last || rules_.same.contains(coming);
  }

  void require_joinable(Model from, InstanceId coming, InstanceId present) const {
    const Instance one(from.link(), coming);
    const Instance other(into_.link(), present);
    if (one.shape().parts == other.shape().parts) {
      return;
    }
    const auto [loser, winner] =
        does_present_win(coming) ? std::pair(one, other) : std::pair(other, one);
    try {
      for (const Referrer referrer : referrers_of(loser.link().state(), loser.id())) {
        require_may_refer(loser.link().state(), referrer, winner.shape());
      }
    } catch (const InputError& cause) {
      throw InputError("duplicate-key",
                       fmt::format("#{} of '{}' and #{} of '{}' have the same key, but one cannot "
                                   "stand for the other: {}",
                                   present, into_.name(), coming, from.name(),
                                   cause.diagnostics().front().message));
    }
  }

  void join_all(const Arrivals& arrivals, const IdMap& same, const Numbering& number) {
    for (const auto& [coming, present] : same) {
      if (!arrivals.has(coming)) {
        continue;
      }
      // If several that come have the key of one that is there, the first of them takes its place.
      const bool replaces = !does_present_win(coming) && !winners_.contains(present);
      const InstanceId winner = replaces                     ? number(coming)
                                : winners_.contains(present) ? winners_[present]
                                                             : present;
      winners_[replaces ? present : number(coming)] = winner;
      report_.joined[coming] = winner;
    }
    std::vector<InstanceId> losers;
    for (const auto& [loser, winner] : winners_) {
      losers.push_back(loser);
      if (rules_.before_joining) {
        rules_.before_joining(into_.at(winner), into_.at(loser));
      }
    }
    // Relationships first take in the members of their twins, which may be duplicates too.
    for (const bool is_gathering : {true, false}) {
      for (const auto& [loser, winner] : winners_) {
        join(loser, winner, is_gathering);
      }
    }
    erase_tied(into_, losers, rules_.ties);
  }

  /// The references that are left lead to an instance that is about to be erased.
  void join(InstanceId loser, InstanceId winner, bool is_gathering) {
    std::vector<Referrer> moved;
    for (const Referrer referrer : referrers_of(*use_, loser)) {
      if (winners_.contains(referrer.source)) {
        continue;
      }
      const std::optional<InstanceId> twin = only_one_allowed(referrer, winner);
      if (is_gathering) {
        if (twin) {
          gather(referrer, *twin);
        }
      } else if (!twin && (!rules_.is_superseded ||
                           !rules_.is_superseded(into_.at(referrer.source), into_.at(winner)))) {
        moved.push_back(referrer);
      } else if (!gathered_.contains(referrer.source) && !is_said_anyway(referrer, winner)) {
        ++report_.superseded;
      }
    }
    for (const Referrer referrer : moved) {
      redirect(*use_, referrer, loser, winner);
    }
  }

  /// Whether the winner is in the relationship, or in the one that had its key.
  [[nodiscard]] bool is_said_anyway(Referrer referrer, InstanceId winner) const {
    const Record own = use_->stored_record(referrer.source);
    const auto namesake = namesakes_.find(own.id);
    const Record other = namesake != namesakes_.end() ? use_->stored_record(namesake->second) : own;
    return use_->refers_to(own, referrer.position, winner) ||
           (other.shape == own.shape && use_->refers_to(other, referrer.position, winner));
  }

  [[nodiscard]] std::uint32_t described_position(const Shape& shape) const {
    for (std::uint32_t position = 0; position < shape.slots.size(); ++position) {
      if (rules_.ties.of(shape, position) == Tie::describes) {
        return position;
      }
    }
    return no_id;
  }

  /// The relationship that `winner` has in the referrer's place, if it may have only one.
  [[nodiscard]] std::optional<InstanceId> only_one_allowed(Referrer referrer,
                                                           InstanceId winner) const {
    const Shape& source = *shape_at(into_, referrer.source);
    const bool is_tied =
        described_position(source) != no_id ||
        (rules_.ties.relationship != no_id && source.is_a(rules_.ties.relationship));
    if (!is_tied) {
      return std::nullopt;
    }
    const Schema& schema = *into_.schema();
    for (const Member member : shape_at(into_, winner)->members) {
      const Attribute& inverse = schema.attributes[member.effective];
      if (inverse.kind != AttributeKind::inverse ||
          inverse.inverts != source.slots[referrer.position].original ||
          bounds_of_inverse(schema, inverse).most != 1) {
        continue;
      }
      const Type& type = schema.resolve(inverse.type);
      if (source.is_a((type.is_aggregate() ? schema.resolve(type.target) : type).target)) {
        for (const InstanceId twin : into_.inverse(winner, member.effective)) {
          if (!winners_.contains(twin)) {
            return twin;
          }
        }
      }
    }
    return std::nullopt;
  }

  /// Moves the members of a relationship to its twin, as when both give objects one type.
  void gather(Referrer relationship, InstanceId twin) {
    const Record record = use_->required_record(relationship.source);
    const std::uint32_t position = described_position(*record.shape);
    if (position == no_id || position == relationship.position ||
        shape_at(into_, twin) != record.shape ||
        record.values[position].kind() != ValueKind::list) {
      return;
    }
    const Value members = record.values[position];
    for (const ValueView member : members.as_list()) {
      if (member.kind() == ValueKind::reference && into_.find(member.as_reference())) {
        add_member(*use_, {twin, position}, member.as_reference());
      }
    }
    gathered_.insert(relationship.source);
    for (const ValueView member : members.as_list()) {
      if (member.kind() == ValueKind::reference &&
          use_->refers_to(use_->stored_record(record.id), position, member.as_reference())) {
        detach(*use_, {record.id, position}, member.as_reference());
      }
    }
  }

  MutableModel into_;
  ModelUse use_;
  ModelVisit visit_;
  const MergeRules& rules_;
  /// By the id of the shape that comes.
  std::vector<const Shape*> shapes_;
  ValueWriter values_;
  /// For each instance that gives way, the one that takes its place.
  IdMap winners_;
  /// Both ways between an instance that was renamed and the one whose key it had.
  IdMap namesakes_;
  std::unordered_set<InstanceId> gathered_;
  MergeReport report_;
};

} // namespace

MergeReport transfer_all(MutableModel into, Model from, const MergeRules& rules) {
  Transfer transfer(into, from, rules);
  transfer.require_numbers(from.link().state().next_id);
  // Part 21 has no #0, but files do.
  const InstanceId offset = into.next_id() - (from.find(0) ? 0 : 1);
  const Numbering number = [&](InstanceId id) { return id + offset; };
  const IdMap none;
  const Arrivals arrivals{from, [](InstanceId) { return true; },
                          [&](EntityId entity) { return from.ids_of(entity); },
                          [&](InstanceId id, ValueWriter& buffer) {
                            return transfer.converted(*from.record(id), buffer);
                          },
                          none};
  MergeReport report = transfer.run(arrivals, number, [&] {
    ValueWriter buffer;
    from.scan(
        [&](const Record& record) { transfer.store(transfer.converted(record, buffer), number); });
  });
  report.offset = offset;
  return report;
}

MergeReport transfer_selection(MutableModel into, const Selection& selection,
                               const MergeRules& rules, IdMap& numbers) {
  const Model from = selection.model();
  Transfer transfer(into, from, rules);
  std::vector<InstanceId> ids = selection.instances();
  for (const InstanceId id : ids) {
    if (const auto known = numbers.find(id); known != numbers.end() && !into.find(known->second)) {
      numbers.erase(known);
    }
  }
  std::vector<InstanceId> extended;
  std::ranges::copy_if(ids, std::back_inserter(extended), [&](InstanceId id) {
    return numbers.contains(id) && selection.trimmed_position(id) != no_id;
  });
  std::erase_if(ids, [&](InstanceId id) { return numbers.contains(id); });
  transfer.require_numbers(2 * ids.size());

  IdMap added;
  InstanceId next = into.next_id();
  for (const InstanceId id : ids) {
    added.emplace_hint(added.end(), id, next++);
  }
  // A reference that led nowhere gets a number that does not either.
  const Numbering number = [&](InstanceId id) {
    const auto known = numbers.find(id);
    return known != numbers.end() ? known->second
           : added.contains(id)   ? added[id]
                                  : added[id] = next++;
  };
  ValueWriter trimmed;
  const Arrivals arrivals{from, [&](InstanceId id) { return std::ranges::binary_search(ids, id); },
                          [&](EntityId entity) {
                            std::vector<InstanceId> found;
                            std::ranges::copy_if(
                                ids, std::back_inserter(found),
                                [&](InstanceId id) { return shape_at(from, id)->is_a(entity); });
                            return found;
                          },
                          [&](InstanceId id, ValueWriter& buffer) {
                            return transfer.converted(selection.record(id, trimmed), buffer);
                          },
                          numbers};
  MergeReport report = transfer.run(arrivals, number, [&] {
    ValueWriter buffer;
    for (const InstanceId id : ids) {
      transfer.store(arrivals.record(id, buffer), number);
    }
    for (const InstanceId id : extended) {
      const std::uint32_t position = selection.trimmed_position(id);
      const Value members = selection.record(id, trimmed).values[position];
      for (const ValueView member : members.as_list()) {
        if (member.kind() == ValueKind::reference && arrivals.has(member.as_reference())) {
          add_member(into.link().state(), {numbers[id], position}, number(member.as_reference()));
        }
      }
    }
  });
  for (const InstanceId id : ids) {
    const auto joined = report.joined.find(id);
    const InstanceId now = joined != report.joined.end() ? joined->second : added[id];
    if (into.find(now)) {
      numbers[id] = now;
    }
  }
  return report;
}

} // namespace expressdb::detail
