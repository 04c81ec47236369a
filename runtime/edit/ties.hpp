#pragma once

#include <expressdb/runtime/model.hpp>

#include <unordered_map>

namespace expressdb::detail {

/// What a reference says beyond that its source needs its target.
enum class Tie : std::uint8_t {
  none,
  /// The source is about the target, as a style is about a shape: it is copied and erased with the
  /// target, and is no reason to keep it.
  describes,
  /// Likewise, and the other objects that the source names are parts of the target.
  contains
};

/// What belongs together in the models of one schema, where a standard says more than EXPRESS can.
/// Names that the schema lacks are passed over.
class Ties {
public:
  /// Of several that fit a record, the first holds.
  void add(const Schema& schema, std::string_view entity, std::string_view attribute, Tie tie);
  /// Its instances stand for themselves, and are not erased for being unused.
  void add_object(EntityId entity);

  [[nodiscard]] Tie of(const Shape& source, std::uint32_t position) const;
  [[nodiscard]] bool is_object(const Shape& shape) const;
  /// Whether any standard has spoken.
  [[nodiscard]] bool is_known() const { return !by_attribute_.empty(); }

  /// Its instances come along once all the objects that they name do.
  EntityId relationship = no_id;
  /// Its instances come along with anything.
  EntityId root = no_id;
  /// Mends what depends on an instance that is about to be erased, and returns what that leaves
  /// unused. It need not mend those that are erased too.
  std::function<std::vector<InstanceId>(MutableInstance,
                                        const std::function<bool(InstanceId)>& is_erased)>
      before_erase;

private:
  std::unordered_map<AttributeId, std::vector<std::pair<EntityId, Tie>>> by_attribute_;
  std::vector<EntityId> objects_;
};

/// The objects that a record names, in its order, other than in the value at `except`.
[[nodiscard]] std::vector<InstanceId>
objects_named(Model model, const Ties& ties, const Record& record, std::uint32_t except = no_id);

/// How many referrers an INVERSE attribute must have, and may have.
struct InverseBounds {
  std::int64_t least = 1;
  std::optional<std::int64_t> most = 1;
};
[[nodiscard]] InverseBounds bounds_of_inverse(const Schema& schema, const Attribute& inverse);

} // namespace expressdb::detail
