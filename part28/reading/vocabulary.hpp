#pragma once

#include "runtime/load/loader.hpp"
#include "xml/parser.hpp"

#include <map>
#include <unordered_map>

namespace expressdb::part28 {

/// What the name of an element can stand for.
struct Meaning {
  EntityId entity = no_id;
  DefinedTypeId defined_type = no_id;
  /// Of `double-wrapper` and its like.
  const Type* simple_type = nullptr;
  /// Of `X-value` within a complex instance.
  EntityId part = no_id;
  /// `XRef`.
  bool is_reference = false;
  bool is_sequence = false;
  bool is_complex = false;
};

struct Slot {
  Member member{};
  /// Resolved.
  const Type* type = nullptr;
  /// Among a record's values; `no_id` for an inverse or a derived attribute.
  std::uint32_t position = no_id;
  bool is_inverse = false;
  /// The next stored attribute that an `xml:name` gives the same name.
  Slot* namesake = nullptr;
};

/// The attributes of the instances of one shape, by every name they may have in XML.
class Slots {
public:
  Slots(const Schema& schema, const Shape& shape);
  Slots(const Slots&) = delete;
  Slots& operator=(const Slots&) = delete;

  [[nodiscard]] const Shape& shape() const { return shape_; }
  /// `name` must be the parser's. Null if there is none.
  [[nodiscard]] const Slot* find(std::string_view name);
  [[nodiscard]] const Slot* find_spelt(std::string_view name) const;
  [[nodiscard]] std::string hint(std::string_view name) const;

  enum class Absent : std::uint8_t { optional, required, derived };
  /// By position.
  [[nodiscard]] std::span<const Absent> absent() const { return absent_; }

private:
  const Schema& schema_;
  const Shape& shape_;
  std::vector<Slot> slots_;
  std::map<std::string, Slot*> by_name_;
  std::vector<std::pair<const char*, const Slot*>> seen_;
  std::vector<Absent> absent_;
};

/// The XML attributes that say what an element is, rather than hold a value.
struct Markers {
  std::string_view id{};
  std::string_view type{};
  std::string_view position{};
  std::string_view array_size{};
  std::string_view extra_bits{};
  std::string_view entities{};
  std::optional<std::string_view> reference{};
  bool is_nil = false;
  /// A bit for each of the first 64 attributes that is a marker.
  std::uint64_t taken = 0;
  bool has_others = false;

  explicit Markers(const xml::StartTag& tag);
};

/// Looks names up in a schema, whatever their letter case and namespace.
class Vocabulary {
public:
  Vocabulary(const Schema& schema, Loader& loader);

  /// `name` must be the parser's.
  [[nodiscard]] const Meaning& meaning(std::string_view name);
  [[nodiscard]] EntityId entity(std::string_view name) const;
  [[nodiscard]] std::string entity_hint(std::string_view name) const;

  [[nodiscard]] Slots& slots(EntityId entity);
  /// Null if one of the entities is unknown.
  [[nodiscard]] Slots* complex_slots(std::string_view entity_names);

private:
  [[nodiscard]] Meaning look_up(std::string_view name) const;

  const Schema& schema_;
  Loader& loader_;
  std::unordered_map<std::string, EntityId> renamed_;
  std::unordered_map<const char*, Meaning> meanings_;
  std::vector<std::unique_ptr<Slots>> simple_;
  std::map<std::string, std::unique_ptr<Slots>, std::less<>> complex_;
};

} // namespace expressdb::part28
