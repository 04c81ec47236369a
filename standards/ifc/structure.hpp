#pragma once

#include "standards/ifc/walker.hpp"

namespace expressdb::ifc {

struct PredefinedType {
  /// The user's own where the enumeration has no item or says USERDEFINED. Empty if there is none.
  std::string_view word{};
  bool is_user_defined = false;
};

/// Its type object's, or else its own.
[[nodiscard]] PredefinedType predefined_type_of(Walker& walker, const Record& object);

} // namespace expressdb::ifc
