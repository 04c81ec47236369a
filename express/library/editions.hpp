#pragma once

#include "express/library/catalogue.hpp"

namespace expressdb::express {

/// Throws `InputError` if the schema has errors.
using EditionBuilder = std::function<SchemaPtr(const CatalogueEntry&)>;

[[nodiscard]] SchemaPtr build_edition(const CatalogueEntry& entry, Catalogue& catalogue);

/// The schema that fits a data file best, or null.
[[nodiscard]] SchemaPtr choose_edition(const SchemaRequest& request,
                                       std::span<const CatalogueEntry> entries,
                                       const EditionBuilder& build, Diagnostics& diagnostics);

} // namespace expressdb::express
