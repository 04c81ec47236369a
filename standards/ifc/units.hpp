#pragma once

#include "standards/ifc/walker.hpp"

namespace expressdb::ifc {

/// As it is, if the unit has no scale.
[[nodiscard]] double number_in_si(double number, const Unit& unit);

/// The unit that `own` refers to, or else the project's for the type, which may be `no_id`.
[[nodiscard]] std::optional<Unit> unit_for(Walker& walker, ValueView own, DefinedTypeId type);
/// Such as `LENGTHUNIT`.
[[nodiscard]] std::string kind_of_unit(const Walker& walker, const Record& unit);

/// Its numbers times the unit's scale, plus its offset.
[[nodiscard]] Value scaled(ValueView value, const std::optional<Unit>& unit);

} // namespace expressdb::ifc
