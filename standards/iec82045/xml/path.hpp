#pragma once

#include "standards/iec82045/xml/annex_b.hpp"

// Paths into Annex B XML, in a short form of the XPath that Table 4 uses:
//
//   A/B  A//B  A/*   children, descendants, children of any name
//   A[@N=x,y]        those whose attribute is x or y, compared `loosely`; `!=` neither
//   A[@N~x]          those whose attribute contains x
//   A[latest]        the one that was set last
//   A/@N             an attribute, at the end only
//   P|Q              Q if P finds nothing
namespace expressdb::documents {

/// For a path with no `|` and no attribute at its end.
[[nodiscard]] Nodes select(const Node& from, std::string_view path);

/// What `select` has found in a tree that may be changed.
[[nodiscard]] inline Node& changeable(const Node& node) {
  return const_cast<Node&>(node);
}

/// The values that are not empty, each once.
[[nodiscard]] std::vector<std::string> values_at(const Node& from, std::string_view path);
/// The first, or an empty text.
[[nodiscard]] std::string value_at(const Node& from, std::string_view path);

/// The value of an element: its text, or for a party, a right or a place a line that names it.
[[nodiscard]] std::string describe(const Node& node);

/// All that a Person or an Organization is called, its id aside.
[[nodiscard]] std::vector<std::string> names_in(const Node& party);

/// A text that tells an element from its siblings and outlasts changes to its details. Models keep
/// these, so they must never change.
[[nodiscard]] std::string key_of(const Node& node);
/// The key of each child, numbered where it is repeated.
[[nodiscard]] std::vector<std::string> child_keys(const Node& parent);

} // namespace expressdb::documents
