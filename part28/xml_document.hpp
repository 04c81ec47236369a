#pragma once

#include "core/values/bytes.hpp"
#include "part28/xml_parser.hpp"

#include <initializer_list>
#include <optional>
#include <utility>
#include <vector>

// A tree for documents that fit in memory, and a writer.
namespace expressdb::xml {

struct Attribute {
  /// Without its prefix.
  std::string name{};
  std::string namespace_uri{};
  std::string value{};
};

struct Element {
  /// Without its prefix.
  std::string name{};
  std::string namespace_uri{};
  std::vector<Attribute> attributes{};
  /// The `xmlns` attributes, each with its prefix as `name`.
  std::vector<Attribute> declarations{};
  std::vector<Element> children{};
  /// All text directly within it, CDATA included, not trimmed.
  std::string text{};
  /// How much of its parent's `text` stands before it.
  std::size_t text_offset = 0;
  /// Where its start tag ends.
  std::uint64_t line = 0;

  /// These find by local name in any namespace.
  [[nodiscard]] std::optional<std::string> attribute(std::string_view attribute_name) const;
  /// The first, or null.
  [[nodiscard]] const Element* child(std::string_view child_name) const;
  [[nodiscard]] std::vector<const Element*> children_named(std::string_view child_name) const;
};

/// Makes a tree of the events of one element.
class TreeBuilder final : public Handler {
public:
  void start(const StartTag& tag) override;
  void text(std::string_view piece) override { open_.back().text += piece; }
  void end() override;

  [[nodiscard]] bool is_open() const { return open_.size() > 1; }
  [[nodiscard]] Element take_root();

private:
  /// The first stands for the document.
  std::vector<Element> open_{1};
};

/// The root element. It reads and throws as `parse` does.
[[nodiscard]] Element read_document(Input input, const std::string& encoding = {});

/// Whether the text can be an `xs:ID`, or the name of an element without a prefix.
[[nodiscard]] bool is_name(std::string_view text);

/// Writes indented XML in UTF-8. Names are trusted. Text and values are escaped so that they read
/// back exactly; a character that XML cannot carry throws `InputError` with code `xml-character`.
class Writer {
public:
  using Attributes = std::initializer_list<std::pair<std::string_view, std::string_view>>;

  /// With a depth, it writes a part of a document: indented so far, and with no XML declaration.
  explicit Writer(std::size_t depth = 0);

  Writer& open(std::string_view name, Attributes attributes = {});
  /// Before any content of the open element.
  Writer& attribute(std::string_view name, std::string_view value);
  Writer& text(std::string_view content);
  /// Content that is XML already, written as it is.
  Writer& markup(std::string_view content);
  Writer& close();
  /// `open`, `text` and `close`.
  Writer& element(std::string_view name, std::string_view content, Attributes attributes = {});
  /// An element with no content.
  Writer& empty(std::string_view name, Attributes attributes = {});

  /// Closes all that is open and returns the document.
  [[nodiscard]] std::string finish();

  /// What is written and not yet cleared, for passing a long document on in pieces.
  [[nodiscard]] ByteBuffer& buffer() { return out_; }
  /// Ends the open start tag, so that elements of another writer can follow.
  void begin_children();

private:
  void escape(std::string_view content, bool in_attribute);
  void end_start_tag();
  void new_line();

  ByteBuffer out_;
  /// The names of the open elements, one after another, and where each starts.
  std::string names_;
  std::vector<std::size_t> name_starts_;
  std::size_t depth_;
  bool in_start_tag_ = false;
  bool after_text_ = false;
};

} // namespace expressdb::xml
