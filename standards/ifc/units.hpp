#pragma once

#include "standards/ifc/walker.hpp"

namespace expressdb::ifc {

/// The unit that `own` refers to, or else the project's for the type, which may be `no_id`.
[[nodiscard]] std::optional<Unit> unit_for(Walker& walker, ValueView own, DefinedTypeId type);

} // namespace expressdb::ifc
