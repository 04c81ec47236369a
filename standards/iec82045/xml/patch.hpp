#pragma once

#include "standards/iec82045/xml/annex_b.hpp"

// The XML says things that the model has no place for. They are kept as a patch: the difference
// between the XML that the model gives and the XML that was read.
//
//   <edit of="KEY">              changes to an element, known by its entry in `child_keys`
//     <set name= was= to=/>      an attribute, or with no name the text
//     <keep of=/> <drop of= was=/> <add name=>...</add> <edit of=>...</edit>
//
// Each step states what it found, and is passed over once the model says something else.
namespace expressdb::documents {

/// Turns `from` into `to`. It has no children if they are equal.
[[nodiscard]] Node make_patch(const Node& from, const Node& to);

enum class Patching : std::uint8_t { exact, adding_only };
void apply_patch(Node& node, const Node& patch, Patching how);

/// Adds what is new in `incoming`, whose values win. It removes nothing, but an element takes
/// the place of one that differs only in having no readable date.
void merge_into(Node& node, const Node& incoming);

/// Whether a status or a logbook entry within it has a date that is unknown or no date.
[[nodiscard]] bool lacks_readable_date(const Node& node);

} // namespace expressdb::documents
