#pragma once

#include "standards/iec82045/xml/annex_b.hpp"

// Paths into Annex B XML, in a short form of the XPath that Table 4 uses:
//
//   A/B  A//B  A/*   children, descendants, children of any name
//   A[@N=x,y]        those whose attribute is x or y, compared `loosely`; `!=` neither; `~`
//   contains A[latest]        the one with the latest SetDate A/@N             an attribute, at the
//   end only P|Q              Q if P finds nothing
namespace expressdb::documents {

/// For a path with no `|` and no attribute at its end.
[[nodiscard]] Nodes select(const Node& from, std::string_view path);

/// The values that are not empty, each once.
[[nodiscard]] std::vector<std::string> values_at(const Node& from, std::string_view path);
/// The first, or an empty text.
[[nodiscard]] std::string value_at(const Node& from, std::string_view path);

/// The value of an element: its text, or for a party, a right or a place a line that names it.
[[nodiscard]] std::string describe(const Node& node);

/// For each child, a text that tells it from its siblings and outlasts changes to its details.
[[nodiscard]] std::vector<std::string> child_keys(const Node& parent);

} // namespace expressdb::documents
