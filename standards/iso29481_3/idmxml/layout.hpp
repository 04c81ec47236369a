#pragma once

#include "standards/iso29481_3/idmxml/bindings.hpp"
#include "xml/tree.hpp"

#include <expressdb/schemas/iso29481_3.hpp>

#include <algorithm>
#include <map>

// A *slot* is a node that `holds` a `Binding::target`: the place of a value of the model. An
// element whose values are replaced by slots is a *layout*.
namespace expressdb::idm {

using xml::Kind;
using xml::Node;

/// The text of a slot whose value is spelt as usual. No XML can have it.
inline constexpr std::string_view as_usual{"\0", 1};

[[nodiscard]] Node load_layout(iso29481_3::XmlNode stored);

/// The one element of a document.
[[nodiscard]] Node& root_element(Node& document);

inline void move_content(Node from, Node& to) {
  to.attributes = std::move(from.attributes);
  to.children = std::move(from.children);
}

/// Calls `visit` for the attributes, then for the children.
template <class Parent, class Visit>
void for_each_within(Parent& parent, Visit visit) {
  std::ranges::for_each(parent.attributes, visit);
  std::ranges::for_each(parent.children, visit);
}

/// The targets of the slots at any depth of a layout, each with its number of slots.
[[nodiscard]] std::map<std::string, std::size_t> slots_of(const Node& layout);

/// Gives a layout a slot for every value that has none, in the usual place. `count` says how many
/// values an attribute has, and `prefix`, with its colon, goes before the names of new elements.
void complete_layout(Node& layout, EntityId entity, std::string_view prefix,
                     const std::function<std::size_t(const Binding&)>& count);

} // namespace expressdb::idm
