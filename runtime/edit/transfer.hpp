#pragma once

#include "runtime/extract/selection.hpp"

#include <expressdb/runtime/merge.hpp>

// Brings instances of one model into another of the same schema.
namespace expressdb::detail {

/// What a standard has to say about that. Any of the functions may be missing.
struct MergeRules {
  Ties ties{};
  OnDuplicate policy = OnDuplicate::refuse;
  /// Instances that are one with those that are there, whatever their keys and values.
  IdMap same{};
  /// Its instances are one if they are equal, though they have no key.
  EntityId shared = no_id;
  /// A record that comes, as it should be stored. Its values may be in the buffer.
  std::function<Record(const Record&, ValueWriter&)> converted{};
  /// Whether both of two instances with one key should stay, unless they are equal.
  std::function<bool(const Record& coming, const Record& present, const IdMap& same)>
      are_both_kept{};
  /// Changes the key of the one that came.
  std::function<void(MutableInstance)> rename{};
  /// Whether `winner` already has what the relationship would give it.
  std::function<bool(Instance relationship, Instance winner)> is_superseded{};
  std::function<void(MutableInstance winner, Instance loser)> before_joining{};
};

/// Both throw `InputError`, having changed nothing, if keys clash and `rules` do not settle it.
MergeReport transfer_all(MutableModel into, Model from, const MergeRules& rules);
/// `numbers` has the instances that are there from earlier calls, and gets the others.
MergeReport transfer_selection(MutableModel into, const Selection& selection,
                               const MergeRules& rules, IdMap& numbers);

} // namespace expressdb::detail
