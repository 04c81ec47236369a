#pragma once

#include "runtime/evaluator/datum.hpp"

#include <expressdb/runtime/model.hpp>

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
};

/// An attribute in which instances of an entity use others; with no entity, any attribute.
struct Role {
  EntityId entity = no_id;
  AttributeId attribute = no_id;
};

/// One thread's way into a model: its records as data, with the recent ones at hand.
class ModelReader {
public:
  struct Stored {
    InstanceId id = 0;
    /// Null if there is no such instance.
    const Layout* layout = nullptr;
    std::string_view values{};
  };

  ModelReader(Model model, const Schema* extended);

  [[nodiscard]] const Schema& schema() const { return schema_; }
  [[nodiscard]] Model model() const { return model_; }
  /// To call once the model has changed.
  void forget();

  /// Valid until the next call.
  const Stored& stored(InstanceId id) {
    const Stored& entry = recent_[id & (recent_.size() - 1)];
    return entry.id == id && entry.layout != nullptr ? entry : fetch(id);
  }
  /// Saves looking up a record that a scan has come by.
  const Layout& remember(const Record& record);

  /// Null for a dangling reference and for what is no entity.
  const Layout* layout_of(const Datum& datum) {
    return datum.is(Kind::instance)      ? stored(datum.id()).layout
           : datum.is(Kind::constructed) ? datum.constructed().layout
                                         : nullptr;
  }
  const Layout& layout_of(const Shape& shape);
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
  Datum used_in(InstanceId id, Role role);

private:
  const Stored& fetch(InstanceId id);
  const Typing& work_out_typing(TypeId type);
  Datum decode_list(std::string_view value, const Type* type, unsigned depth);

  Model model_;
  const Schema& schema_;
  /// By the low bits of the id. It grows with use, so that a small task stays cheap.
  std::vector<Stored> recent_;
  std::size_t fetches_ = 0;
  std::vector<Typing> typings_;
  std::deque<Layout> layouts_;
  std::vector<const Layout*> layouts_by_shape_id_;
  std::unordered_map<const Shape*, const Layout*> layouts_by_shape_;
  std::unordered_map<std::uint64_t, const Layout*> joined_;
  std::map<std::string, DefinedTypeId, std::less<>> defined_types_;
  std::unordered_map<EntityId, Datum> populations_;
};

} // namespace expressdb::evaluator
