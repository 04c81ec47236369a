#pragma once

#include "core/values/bytes.hpp"
#include "xml/tree.hpp"

#include <initializer_list>
#include <utility>
#include <vector>

namespace expressdb::xml {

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
  Writer& close();
  /// `open`, `text` and `close`.
  Writer& element(std::string_view name, std::string_view content, Attributes attributes = {});
  /// An element with no content.
  Writer& empty(std::string_view name, Attributes attributes = {});
  /// A node with all within it. Its comments and instructions are trusted like its names.
  Writer& tree(const Node& node);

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
