#pragma once

#include "standards/iso29481_3/idmxml/bindings.hpp"
#include "standards/iso29481_3/idmxml/node.hpp"

#include <map>

namespace expressdb::idm {

/// The targets of the slots at any depth of a layout, each with its number of slots.
[[nodiscard]] std::map<std::string, std::size_t> slots_of(const Node& layout);

/// Gives a layout a slot for every value that has none, in the usual place. `count` says how many
/// values an attribute has, and `prefix`, with its colon, goes before the names of new elements.
void complete_layout(Node& layout, EntityId entity, std::string_view prefix,
                     const std::function<std::size_t(const Binding&)>& count);

} // namespace expressdb::idm
