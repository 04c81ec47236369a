#pragma once

#include "runtime/evaluator/datum.hpp"
#include "runtime/model/evaluator_support.hpp"

#include <deque>
#include <map>
#include <unordered_map>

namespace expressdb::evaluator {

/// How the instances of one shape come by an attribute.
struct Access {
  Member member{};
  AttributeKind kind = AttributeKind::stored;
  TypeId type = no_id;
  /// Of a stored attribute; `no_id` if the records are too short to have it.
  std::uint32_t position = no_id;
};

struct Layout {
  /// Counts up from 0, so that what is known of a layout can be kept in a vector.
  std::uint32_t number = 0;
  const Shape* shape = nullptr;
  std::vector<Access> accesses{};

  [[nodiscard]] const Access* find(AttributeId original) const;
};

/// A type with its defined types followed to the end.
struct Typing {
  const Type* resolved = nullptr;
  /// The defined type that values take from it. A select gives none.
  DefinedTypeId name = Datum::untyped;
  /// Whether a bound, at any depth of aggregates, is an expression.
  bool has_computed_bounds = false;
  /// Of an aggregate: whether its elements are aggregates.
  bool is_nested = false;
  /// Of an aggregate: whether an element takes anything from its type.
  bool marks_elements = false;
};

/// An attribute in which instances of an entity use others; with no entity, any attribute.
struct Role {
  EntityId entity = no_id;
  AttributeId attribute = no_id;

  [[nodiscard]] bool is_played_by(const ShapedReferrer& user) const {
    return entity == no_id ||
           (user.shape->slots[user.position].original == attribute && user.shape->is_a(entity));
  }
  friend bool operator==(const Role&, const Role&) = default;
};

/// Tells whether an evaluation reads anything that a transaction has changed. Both lists are
/// sorted.
struct ChangeWatch {
  std::span<const InstanceId> changed{};
  std::span<const InstanceId> retargeted{};
  bool is_touched = false;
};

/// Throws `UsageError` if the model has none.
[[nodiscard]] const Schema& schema_to_evaluate(Model model);

/// One thread's way into a model: its records as data, with the recent ones at hand.
class ModelReader {
public:
  ModelReader(Model model, const Schema* extended);

  [[nodiscard]] const Schema& schema() const { return schema_; }
  [[nodiscard]] Model model() const { return model_; }
  /// To call once the model has changed.
  void forget();

  /// Sees only what is read from the model, so `forget` must come first. Null ends it.
  void watch(ChangeWatch* watch) { watch_ = watch; }

  /// Null if there is no such instance.
  const Layout* layout_at(InstanceId id) {
    const Stored& entry = recent_[id & recent_mask_];
    return entry.id == id && entry.layout != nullptr ? entry.layout : fetch(id).layout;
  }
  /// Saves looking up a record that a scan has come by.
  const Layout& remember(const Record& record);

  /// Null for a dangling reference and for what is no entity.
  const Layout* layout_of(const Datum& datum) {
    return datum.is(Kind::instance)      ? layout_at(datum.id())
           : datum.is(Kind::constructed) ? datum.constructed().layout
                                         : nullptr;
  }
  const Layout& layout_of(const Shape& shape) {
    return shape.id < layouts_by_shape_id_.size() && layouts_by_shape_id_[shape.id] != nullptr
               ? *layouts_by_shape_id_[shape.id]
               : lay_out(shape);
  }
  /// Of a constructed value of these entities.
  const Layout& layout_of(std::span<const EntityId> entities);
  /// Of a constructed value that is all that either is.
  const Layout& joined(const Layout& left, const Layout& right);

  /// The encoded value at a position of a record; empty if there is none.
  std::string_view encoded(InstanceId id, std::uint32_t position);
  /// Text stays where it is. `type` may be `no_id`.
  Datum decode(std::string_view value, TypeId type, unsigned depth = 0);

  const Typing& typing(TypeId type) {
    return typings_[type].resolved != nullptr ? typings_[type] : work_out_typing(type);
  }
  /// By the name that a typed value has; `no_id` if there is none.
  DefinedTypeId defined_type_named(std::string_view name);

  Datum population(EntityId entity);
  Datum inverse(InstanceId id, const Access& access);
  /// Valid until the next call.
  std::span<const ShapedReferrer> referrers_of(InstanceId id);
  Datum used_in(InstanceId id, Role role);
  bool is_used_in(InstanceId id, Role role);
  /// Whether the model has no instance that could use another in the role.
  bool is_vacant(Role role);

private:
  struct Stored {
    InstanceId id = 0;
    /// Null if there is no such instance.
    const Layout* layout = nullptr;
    /// With no data while only the index has told of it.
    std::string_view values{};
  };

  /// What is known of a role that `is_used_in` is asked about.
  struct RoleTargets {
    Role role{};
    /// The instances of its entity.
    std::uint64_t users = 0;
    std::uint64_t asked = 0;
    /// Sorted. They are listed once that costs less than the questions so far have.
    std::optional<std::vector<InstanceId>> ids{};
  };

  std::vector<InstanceId> targets_of(Role role);
  const Layout& lay_out(const Shape& shape);
  void make_room();
  const Stored& fetch(InstanceId id);
  const Typing& work_out_typing(TypeId type);
  Datum decode_list(std::string_view value, const Type* type, unsigned depth);

  Model model_;
  const Schema& schema_;
  /// By the low bits of the id. It grows with use, so that a small task stays cheap.
  std::vector<Stored> recent_;
  std::size_t recent_mask_ = 0;
  std::size_t fetches_ = 0;
  std::optional<InstanceId> last_referred_;
  std::vector<ShapedReferrer> last_referrers_;
  /// By entity: 1 if the model has instances of it, 0 if not. Empty until it is needed.
  std::vector<std::uint8_t> has_instances_;
  std::vector<RoleTargets> role_targets_;
  ChangeWatch* watch_ = nullptr;
  Datum no_users_ = Datum::of_aggregate(TypeKind::bag);
  std::vector<Typing> typings_;
  std::deque<Layout> layouts_;
  std::vector<const Layout*> layouts_by_shape_id_;
  std::unordered_map<const Shape*, const Layout*> layouts_by_shape_;
  std::unordered_map<std::uint64_t, const Layout*> joined_;
  std::map<std::string, DefinedTypeId, std::less<>> defined_types_;
  std::unordered_map<EntityId, Datum> populations_;
};

} // namespace expressdb::evaluator
