#pragma once

#include "part28/binding/mapping.hpp"
#include "xml/writer.hpp"

#include <deque>
#include <set>

namespace expressdb::part28 {

/// What the XML Schemas of all bindings share: the types of values. The prefix `t` stands for the
/// target namespace. A type is declared once `declare_pending` follows its first use.
class ValueTypes {
public:
  ValueTypes(const Mapping& mapping, xml::Writer& out) : mapping_(mapping), out_(out) {}

  /// The type of an element that holds a value.
  [[nodiscard]] std::string content(TypeId type, const Layout& layout);
  /// The type of the text of a simple value, or of a tagless list.
  [[nodiscard]] std::string text(TypeId type, bool is_list);
  void declare_pending();

private:
  [[nodiscard]] std::string once(const std::string& name, std::function<void()> declare);
  [[nodiscard]] std::string with_markers(const std::string& base);
  [[nodiscard]] std::string wrapper_type(TypeId type);
  void write_items(TypeId item);
  void write_wrapper(const std::string& name, TypeId type);

  const Mapping& mapping_;
  xml::Writer& out_;
  std::set<std::string> known_;
  std::deque<std::function<void()>> pending_;
};

/// Opens `xs:schema`.
void open_schema(xml::Writer& out, std::string_view target_namespace);
/// Opens an `xs:extension` within `xs:simpleContent` or `xs:complexContent`: two elements.
void open_extension(xml::Writer& out, std::string_view base, bool is_simple);
/// Allows the XML attributes that say where a value stands and how large it is.
void allow_markers(xml::Writer& out);

/// The entities that a name finds, in the order of their XML names.
[[nodiscard]] std::vector<EntityId> named_entities(const Mapping& mapping);

[[nodiscard]] std::string interaction_xsd(const Mapping& mapping);

} // namespace expressdb::part28
