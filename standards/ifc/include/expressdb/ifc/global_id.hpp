#pragma once

#include <string>
#include <string_view>

namespace expressdb::ifc {

/// The 22 characters of a random UUID.
[[nodiscard]] std::string new_global_id();

/// From the 32 hexadecimal digits of a UUID, with or without hyphens and braces.
/// Throws `InputError` for any other text.
[[nodiscard]] std::string pack_global_id(std::string_view uuid);

/// The UUID, in lower case with hyphens. Throws `InputError` if the text is no GlobalId.
[[nodiscard]] std::string unpack_global_id(std::string_view global_id);

} // namespace expressdb::ifc
