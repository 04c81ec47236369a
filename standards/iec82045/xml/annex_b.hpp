#pragma once

#include "xml/tree.hpp"

// Trees and texts as Annex B has them.
namespace expressdb::documents {

using xml::Node;
using xml::Nodes;

/// White space between elements is dropped. Throws `InputError`.
[[nodiscard]] Node read_tree(Input input, const std::string& encoding, std::size_t max_depth);
/// As `read_tree` leaves a tree.
[[nodiscard]] Node tidied(Node root, std::size_t max_depth, const std::string& file);
/// On one line, with no XML declaration. Models keep hashes of it, so it must never change.
[[nodiscard]] std::string compact_text(const Node& node);

/// With `_` for each character that an NMTOKEN cannot hold.
[[nodiscard]] std::string as_token(std::string_view text);
/// Without letter case, spaces and punctuation: `IEC 61355` and `iec61355` give the same.
[[nodiscard]] std::string loosely(std::string_view text);
[[nodiscard]] bool are_loosely_equal(std::string_view left, std::string_view right);

} // namespace expressdb::documents
