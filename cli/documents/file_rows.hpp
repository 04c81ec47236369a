#pragma once

#include "cli/common/row_output.hpp"

#include <expressdb/iec82045/files.hpp>

namespace expressdb::cli {

/// A table is for the eye, and leaves out the checksums.
[[nodiscard]] Rows file_rows(const std::vector<documents::FileReport>& reports,
                             report::Format format);

} // namespace expressdb::cli
