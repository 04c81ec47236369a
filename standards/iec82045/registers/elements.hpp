#pragma once

#include "standards/iec82045/registers/routes.hpp"

// Making and filling single elements of Annex B from the values of Table 4.
namespace expressdb::documents {

/// Adds the element of a step where the DTD wants it.
Node& add_element(Node& parent, const RouteStep& step);

/// Of the attribute, or else of the element. Empty for one that is `unknown`.
[[nodiscard]] std::string value_in(const Node& element, const std::string& attribute);
void set_value(Node& element, const std::string& attribute, const std::string& value);
/// An element that this leaves with no name is removed by `complete_children`.
void clear_value(Node& element, const std::string& attribute);

/// Gives the children of this name, and all within them, the elements that the DTD requires, and
/// removes those that have lost what they were about.
void complete_children(Node& parent, std::string_view name);

} // namespace expressdb::documents
