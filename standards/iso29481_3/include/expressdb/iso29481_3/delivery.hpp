#pragma once

#include <expressdb/ids/check.hpp>

namespace expressdb::idm {

/// The information units that map to entities, attributes and property sets of IFC, as IDS. Its
/// `deviations` have a note for each unit and constraint that it leaves out. `schemas` must have
/// the edition that each basis names. Throws `InputError` if that leaves nothing.
[[nodiscard]] ids::Requirements to_ids(Model specification,
                                       const ids::IfcSchemas& schemas = ids::library_schemas());

/// Checks an IFC model against those information units, by its own schema. The report's
/// diagnostics list what cannot be checked, and have an error if that is everything.
[[nodiscard]] ids::Report check_delivery(Model specification, Model delivery);

} // namespace expressdb::idm
