#pragma once

#include <expressdb/core/input.hpp>
#include <expressdb/schemas/iso29481_3.hpp>

#include <optional>
#include <string>
#include <vector>

namespace expressdb::idm {

using NodeKind = iso29481_3::XmlNodeKind;

/// A piece of XML, with nothing lost but indentation. With `holds` it is a *slot*: the place of a
/// value of the model. An element whose values are replaced by slots is a *layout*.
struct Node {
  NodeKind kind = NodeKind::element;
  /// With its prefix. Namespace declarations are attributes.
  std::string name{};
  std::optional<std::string> text{};
  /// A `Binding::target`.
  std::string holds{};
  /// Attributes first.
  std::vector<Node> nodes{};
  std::uint64_t line = 0;
  /// An element in another namespace than the root's.
  bool is_foreign = false;

  [[nodiscard]] bool is_element() const { return kind == NodeKind::element; }
  [[nodiscard]] bool is_attribute() const { return kind == NodeKind::attribute; }
  [[nodiscard]] bool is_text() const { return kind == NodeKind::characters; }
  [[nodiscard]] bool is_slot() const { return !holds.empty(); }
};

/// The order of attributes does not count.
[[nodiscard]] bool same_content(const Node& left, const Node& right);

/// A node of kind `document`.
[[nodiscard]] Node parse_document(Input& input, const std::string& encoding);
[[nodiscard]] std::string document_text(const Node& document);

/// The one element of a document.
[[nodiscard]] Node& root_element(Node& document);

} // namespace expressdb::idm
