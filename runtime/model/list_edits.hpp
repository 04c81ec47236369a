#pragma once

#include <expressdb/runtime/shape.hpp>

#include <map>
#include <mutex>
#include <optional>
#include <unordered_map>
#include <unordered_set>

namespace expressdb::detail {

/// What makes an edit of a long list take constant time. A reference that is removed stays in the
/// stored record, and is only noted here, until the list is read or half of it is gone.
class ListEdits {
public:
  /// A long list, by its instance and its position among the values.
  struct Place {
    InstanceId id = 0;
    std::uint32_t position = 0;

    friend auto operator<=>(const Place&, const Place&) = default;
  };

  [[nodiscard]] bool has_removals() const { return !removals_.empty(); }
  [[nodiscard]] bool has_removals(Place place) const;
  /// The instances whose stored records are out of date.
  [[nodiscard]] std::vector<InstanceId> pending() const;
  /// The stored record as it should be. Any number of threads may ask at once.
  [[nodiscard]] Record applied(const Record& stored) const;

  /// Whether no element is an aggregate or has a type name.
  [[nodiscard]] bool is_flat(Place place, ValueSequence list);
  /// `list` is the stored value. Returns whether it is time to store the record afresh.
  bool remove(Place place, ValueSequence list, InstanceId target);
  /// Whether the list is sure to have so many elements left.
  [[nodiscard]] bool keeps_at_least(Place place, ValueSequence list, std::size_t count);
  /// For a SET that is being added to: whether it may have the element, which it has from now on.
  bool note_member(Place place, ValueSequence list, ValueView element);
  /// To call when the list has grown in place.
  void note_growth(Place place, ValueView element);

  /// To call when the record is replaced or erased.
  void forget(InstanceId id);
  void clear();

private:
  struct Removed {
    /// For each target, the length of the list when it went: a later element was added anew.
    std::unordered_map<InstanceId, std::size_t> lengths;
    std::size_t count = 0;
    /// How many different instances the list referred to, once that is known.
    std::optional<std::size_t> distinct;
  };
  struct Removals {
    std::map<std::uint32_t, Removed> lists;
    /// The record's values without them; empty until a reader asks.
    mutable std::string applied;
  };

  struct Facts {
    std::optional<bool> is_flat;
    std::unordered_set<std::uint64_t> member_hashes;
  };

  std::unordered_map<InstanceId, Removals> removals_;
  std::map<Place, Facts> facts_;
  mutable std::mutex applying_;
};

} // namespace expressdb::detail
