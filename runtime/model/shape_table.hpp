#pragma once

#include <expressdb/runtime/shape.hpp>

#include <deque>
#include <span>
#include <unordered_map>

namespace expressdb::detail {

/// An equal text that is never freed, for the names that programs keep by reference.
[[nodiscard]] const std::string& lasting_text(const std::string& text);
/// `lasting_text` of the name of a model's shape.
[[nodiscard]] const std::string& lasting_name(const Shape& shape);

/// With all that follows from the parts and the schema, which may be null, but no id.
[[nodiscard]] Shape make_shape(const Schema* schema, std::span<const ShapePart> parts,
                               bool is_complex);

/// As Part 21 writes an instance of these entities. Complex if there are several.
[[nodiscard]] std::vector<ShapePart> parts_of(const Schema& schema,
                                              std::span<const EntityId> entities);

/// A place for a value in records of one shape. The reverse index names its sources' slots, so an
/// inverse attribute is answered without reading them.
struct Slot {
  std::uint32_t shape = 0;
  std::uint32_t position = 0;
};

/// A shape with what indexing its records needs.
struct IndexedShape : Shape {
  /// Slots are numbered through all shapes, in order.
  std::uint32_t first_slot = 0;
  /// Null until it is asked for.
  mutable const std::string* lasting_name = nullptr;
};

/// The shapes of one model. They keep their ids and addresses.
class ShapeTable {
public:
  explicit ShapeTable(SchemaPtr schema) : schema_(std::move(schema)) {}

  const IndexedShape& intern(std::span<const ShapePart> parts, bool is_complex);
  const IndexedShape& intern(std::span<const EntityId> entities);

  [[nodiscard]] const SchemaPtr& schema() const { return schema_; }
  [[nodiscard]] const std::vector<const Shape*>& all() const { return by_id_; }
  /// These take stored numbers, and throw `InputError` if there is no such.
  [[nodiscard]] const Shape& at(std::uint64_t id) const {
    if (id >= by_id_.size()) {
      throw_unknown();
    }
    return *by_id_[id];
  }
  [[nodiscard]] Slot slot(std::uint32_t number) const {
    if (number >= slots_.size()) {
      throw_unknown();
    }
    return slots_[number];
  }
  /// Of a shape that a table gave.
  [[nodiscard]] static std::uint32_t first_slot(const Shape& shape) {
    return static_cast<const IndexedShape&>(shape).first_slot;
  }

private:
  [[noreturn]] static void throw_unknown();

  SchemaPtr schema_;
  std::deque<IndexedShape> shapes_;
  std::vector<const Shape*> by_id_;
  std::vector<Slot> slots_;
  std::unordered_map<std::string, std::uint32_t> by_parts_;
  /// Null until an instance of that entity alone is asked for.
  std::vector<const IndexedShape*> by_entity_;
};

} // namespace expressdb::detail
