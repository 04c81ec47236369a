#pragma once

#include <string>
#include <string_view>

// What the name of a schema says, as a data file or a user writes it.
namespace expressdb::express {

/// In upper case, with only its letters and digits.
[[nodiscard]] std::string squeezed_name(std::string_view written);

/// The standard that a schema is an edition of: IFC4X3 for IFC4X3_ADD2, AP214 for AP214IS and
/// AUTOMOTIVE_DESIGN. Otherwise the squeezed name.
[[nodiscard]] std::string standard_of(std::string_view written);

/// Whether it is that of a release candidate, or of something earlier still.
[[nodiscard]] bool is_preliminary(std::string_view written);

} // namespace expressdb::express
