#pragma once

#include "part28/binding/lexical.hpp"
#include "part28/reading/population.hpp"
#include "part28/reading/vocabulary.hpp"
#include "xml/tree.hpp"

#include <expressdb/part28/part28.hpp>

#include <deque>
#include <set>

namespace expressdb::part28 {

/// Reads the elements of instances, in any binding. It holds only those that are still open.
class InstanceReader final : public xml::Handler {
public:
  InstanceReader(Population& population, const Schema& schema, Binding binding);

  void start(const xml::StartTag& tag) override;
  void text(std::string_view piece) override;
  void end() override;

  [[nodiscard]] bool is_open() const { return depth_ != 0; }
  /// Drops all that is open. Returns the line of the outermost instance, or 0 if there is none.
  std::uint64_t forget_open();
  /// Whether there were elements, and the schema had none of them.
  [[nodiscard]] bool knew_nothing() const { return met_unknown_ && !met_known_; }

private:
  enum class Role : std::uint8_t {
    instance,
    part,      ///< one entity's attributes within a complex instance
    reference, ///< its content may only be inverse attributes
    value,
    inverse,
    untyped,
    skipped
  };

  struct Extent {
    std::size_t start = 0;
    /// 0 while there is no value.
    std::size_t size = 0;
  };

  struct OpenInstance {
    Slots* slots = nullptr;
    InstanceId id = 0;
    std::string text_id;
    std::uint64_t line = 0;
    /// In the order of the document.
    ValueWriter values;
    std::vector<Extent> extents;
    /// Lists that go on from the one at a position.
    std::vector<std::pair<std::uint32_t, Extent>> continuations;
    bool waits = false;
  };

  /// An open element. It may have two: that of an attribute, and above it that of an instance.
  struct Frame {
    Role role = Role::skipped;
    bool shares_element = false;
    bool is_nil = false;
    std::string_view name{};
    std::uint64_t line = 0;
    /// Open elements within it that have no frame.
    unsigned passed = 0;
    /// Of a part, or as the name of a reference tells.
    EntityId entity = no_id;
    InstanceId id = 0;
    /// Of the element of an attribute.
    const Slot* slot = nullptr;

    // Of a value.
    const Type* type = nullptr;
    std::size_t start = 0;
    std::size_t list_start = 0;
    std::size_t count = 0;
    std::size_t first_position = 0;
    std::size_t extra_bits = 0;
    unsigned levels = 1;
    unsigned nesting = 0;
  };

  [[nodiscard]] Frame& top() { return frames_[depth_ - 1]; }
  [[nodiscard]] OpenInstance& current() { return instances_[open_instances_ - 1]; }
  Frame& push(Role role, std::string_view name, std::uint64_t line);

  // instance_reader.cpp
  void start_outermost(const xml::StartTag& tag, const Markers& markers);
  [[nodiscard]] bool start_referent(const xml::StartTag& tag, const Markers& markers,
                                    EntityId entity, bool shares_element);
  void open_instance(Slots& slots, InstanceId id, std::uint64_t line);
  void deliver(InstanceId id, const Markers* markers, std::uint64_t line);
  void read_xml_attributes(const xml::StartTag& tag, const Markers& markers);
  void start_attribute(const xml::StartTag& tag, const Markers& markers);
  void start_in_reference(const xml::StartTag& tag, const Markers& markers);
  void start_slot(const xml::StartTag& tag, const Markers& markers, const Slot& slot);
  [[nodiscard]] bool start_implied_instance(const xml::StartTag* child);
  void assign(const Slot& slot, std::size_t start, std::uint64_t line);
  void join_continuations();
  void end_instance();
  void end_untyped();
  void keep_unknown(const xml::StartTag& tag, const Markers& markers);
  void read_untyped_instance(const xml::Node& element);
  [[nodiscard]] std::string_view text_id_of(std::string_view id) const;
  void skip(const xml::StartTag& tag, std::string_view why);
  void report_unmapped(std::uint64_t line, const std::string& topic,
                       const std::function<std::string()>& message);

  // value_reader.cpp
  void open_value(const xml::StartTag& tag, const Markers& markers, const Type& type);
  void start_item(const xml::StartTag& tag, const Markers& markers);
  [[nodiscard]] const Type& item_type(const Meaning& meaning, unsigned& levels);
  void count_item(Frame& frame, std::string_view position);
  void report_other_attributes(const xml::StartTag& tag, const Markers& markers);
  void report_stray_text();
  void end_value();
  void end_aggregate(const Frame& frame, std::string_view array_size);
  void read_text(std::string_view content, const Frame& frame, std::string_view array_size);
  void read_simple(std::string_view content, const Type& type, const Frame& frame,
                   Spelling spelling);

  Population& population_;
  const Schema& schema_;
  Binding binding_;
  Vocabulary vocabulary_;
  /// These keep their storage from one element to the next.
  std::vector<Frame> frames_;
  std::vector<std::string> array_sizes_;
  std::size_t depth_ = 0;
  std::deque<OpenInstance> instances_;
  std::size_t open_instances_ = 0;
  std::vector<std::int64_t> positions_;
  std::string text_;
  std::string scratch_;
  xml::TreeBuilder untyped_;
  std::set<std::string> unmapped_;
  bool met_known_ = false;
  bool met_unknown_ = false;
};

} // namespace expressdb::part28
