#pragma once

#include "standards/iso29481_2/archive/survey.hpp"

#include <expressdb/iso29481_2/archive.hpp>

namespace expressdb::interaction {

/// Adds the framework versions of an archive that the database lacks, and gives their number.
std::size_t import_frameworks(Transaction& transaction, const Survey& survey,
                              const ImportOptions& options, Diagnostics& warnings);

} // namespace expressdb::interaction
