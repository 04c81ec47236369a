#pragma once

#include "runtime/load/loader.hpp"
#include "runtime/migrate/mapping.hpp"

#include <expressdb/runtime/migrate.hpp>

namespace expressdb::migration {

/// Gives the loader the model's instances under the new schema. With no loader it only reports.
MigrationReport move_instances(Model model, const Schema& to, const Mapping& mapping,
                               Loader* loader);

/// As `migrate`, under a mapping that was compiled for the two schemas.
MigrationReport migrate_mapped(Transaction& transaction, std::string_view model_name,
                               const SchemaPtr& to, const Mapping& mapping, Losses losses);

} // namespace expressdb::migration
