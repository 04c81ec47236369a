#pragma once

#include "standards/iec82045/xml/annex_b.hpp"

#include <expressdb/core/diagnostics.hpp>

// All that follows from iec82045.dtd.
namespace expressdb::documents {

/// Stands in for a required attribute that has no value.
inline constexpr std::string_view unknown_value = "unknown";

/// Adds a warning, with its line, for each way in which the tree breaks the DTD.
void check_against_dtd(const Node& root, const std::string& file, Diagnostics& warnings);

/// Makes a tree valid: spells values as the DTD requires, and leaves out the elements that it has
/// no room for, naming each in `left_out`.
void fit_to_dtd(Node& node, std::vector<std::string>& left_out);

/// Adds a child where the DTD wants it, in place of any other if there can be only one.
Node& insert_child(Node& parent, Node child);

} // namespace expressdb::documents
