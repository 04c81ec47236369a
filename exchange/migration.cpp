#include "core/system/files.hpp"
#include "query/mapping/compile_mapping.hpp"
#include "runtime/migrate/mover.hpp"
#include "standards/ifc/editing/mappings.hpp"

#include <expressdb/exchange/migration.hpp>

namespace expressdb {
namespace {

migration::Mapping mapping_for(Model model, const Schema& to, const MigrationOptions& options) {
  const SchemaPtr& from = model.schema();
  if (!options.mapping.empty()) {
    if (!from) {
      throw UsageError("no-schema", "model '" + model.name() +
                                        "' was read without its schema, which a mapping needs");
    }
    return migration::compile_mapping(options.mapping.string(), read_file(options.mapping), *from,
                                      to);
  }
  const std::string text =
      from && options.uses_built_in_mapping ? ifc::built_in_mapping(from->name, to.name) : "";
  return text.empty() ? migration::Mapping()
                      : migration::compile_mapping("<built-in mapping>", text, *from, to,
                                                   migration::Misfits::skip);
}

} // namespace

MigrationReport migrate_model(Transaction& transaction, std::string_view model_name,
                              const SchemaPtr& to, const MigrationOptions& options) {
  if (!to) {
    throw UsageError("no-schema", "a migration needs the new schema");
  }
  return migration::migrate_mapped(transaction, model_name, to,
                                   mapping_for(transaction.model(model_name), *to, options),
                                   options.losses);
}

MigrationReport plan_model_migration(Model model, const Schema& to,
                                     const MigrationOptions& options) {
  return migration::move_instances(model, to, mapping_for(model, to, options), nullptr);
}

} // namespace expressdb
