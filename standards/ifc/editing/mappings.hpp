#pragma once

#include <string>
#include <string_view>

namespace expressdb::ifc {

/// The text of the built-in mapping between the schemas of these names; empty if there is none.
[[nodiscard]] std::string built_in_mapping(std::string_view from, std::string_view to);

} // namespace expressdb::ifc
