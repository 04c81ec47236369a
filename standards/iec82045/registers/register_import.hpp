#pragma once

#include "standards/iec82045/registers/register_file.hpp"

namespace expressdb::documents {

/// Adds the versions that are new, and changes of the others only what a cell says otherwise than
/// `list` would.
ImportSummary import_register(MutableModel model, Register table, const ImportOptions& options,
                              Diagnostics& warnings);

/// Whether the identifier says which version is meant, and not what it is like.
[[nodiscard]] bool identifies_version(const MetadataElement& element);
/// With its dates as ISO 8601, and its counts as digits. Throws `InputError` if they are none.
[[nodiscard]] RegisterCell in_normal_form(RegisterCell cell, const TypedDates& dates,
                                          const Place& place, Diagnostics& warnings);
/// For the logbook: `Title corrected from 'a' to 'b'`.
[[nodiscard]] std::string change_entry(const Change& change, std::string_view verb);

} // namespace expressdb::documents
