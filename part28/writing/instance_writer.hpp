#pragma once

#include "part28/binding/mapping.hpp"
#include "xml/writer.hpp"

#include <unordered_map>
#include <unordered_set>

namespace expressdb::part28 {

/// How the records of one shape are written.
struct ShapePlan {
  /// Empty if they are written untyped.
  std::string element{};
  /// Of a complex instance: the entities that are no supertype of another.
  std::string leaves{};
  std::vector<Field> fields{};
  /// For each field, its place among a record's values.
  std::vector<std::uint32_t> positions{};
};

/// What all threads know of the model that they write.
struct WritePlan {
  WritePlan(Model written, const Mapping& chosen);

  Model model;
  const Mapping& mapping;
  /// By `Shape::id`.
  std::vector<ShapePlan> shapes;
  /// The numbers whose usual id is the text id of another instance.
  std::unordered_set<InstanceId> taken;
};

/// Writes instances one after another, each referring to the others. One for each thread.
class InstanceWriter {
public:
  InstanceWriter(const WritePlan& plan, std::size_t depth);

  void write(const Record& record);
  [[nodiscard]] ByteBuffer& buffer() { return out_.buffer(); }
  [[nodiscard]] Diagnostics& warnings() { return warnings_; }

private:
  enum class Fate : std::uint8_t { omitted, written, untyped };

  [[nodiscard]] Fate fate_of(const Field& field, ValueView value);
  [[nodiscard]] bool fits(ValueView value, TypeId type, const Layout& layout);
  [[nodiscard]] bool fits_items(ValueView value, const Type& type, const Layout& layout,
                                unsigned level);
  [[nodiscard]] bool fits_item(ValueView value, TypeId type);
  [[nodiscard]] bool fits_simple(ValueView value, const Type& type) const;
  [[nodiscard]] bool admits(const Type& type, const Shape& shape) const;
  [[nodiscard]] EntityId stand_in(const Type& type);
  [[nodiscard]] bool is_stated_by_targets(const Field& field, ValueView value) const;

  void write_untyped_instance(const Record& record);
  void write_untyped_values(const Record& record, const ShapePlan& plan);
  void write_element(const Record& record, const ShapePlan& plan, std::size_t index);
  void write_inverse(InstanceId target, const Field& field);
  void write_inverse_link(InstanceId target, const Field& field, InstanceId source);
  void write_content(ValueView value, TypeId type, const Layout& layout);
  void write_items(ValueView value, const Type& type, const Layout& layout, unsigned level,
                   const std::string& position);
  void write_item(ValueView value, TypeId type, std::string_view position);
  void open_reference(InstanceId target, const Type& type, const std::string* single_tag);
  [[nodiscard]] std::string_view text_of(ValueView value, const Layout& layout);
  void append_words(ValueView value, TypeKind kind, unsigned depth);
  [[nodiscard]] const std::string& id_of(InstanceId id, std::string_view text_id);
  [[nodiscard]] std::string id_of(InstanceId id);
  void warn(const Record& record, std::string_view code, const std::string& topic,
            std::string_view message);

  const WritePlan& plan_;
  const Mapping& mapping_;
  const Schema& schema_;
  xml::Writer out_;
  Diagnostics warnings_;
  std::vector<ValueView> values_;
  std::vector<Fate> fates_;
  /// Links that a single tag had no room for.
  std::vector<std::pair<const Field*, InstanceId>> further_links_;
  std::unordered_map<const Type*, EntityId> stand_ins_;
  std::vector<std::string> item_names_;
  std::map<std::pair<InstanceId, AttributeId>, std::unordered_map<InstanceId, std::size_t>>
      set_positions_;
  ByteBuffer text_;
  std::string id_;
  unsigned nesting_ = 0;
};

} // namespace expressdb::part28
