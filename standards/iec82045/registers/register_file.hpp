#pragma once

#include "standards/iec82045/registers/typed_dates.hpp"
#include "standards/iec82045/sheets/data_file.hpp"

#include <expressdb/iec82045/metadata.hpp>

namespace expressdb::documents {

struct RegisterCell {
  const MetadataElement* element = nullptr;
  std::string text{};

  friend bool operator==(const RegisterCell&, const RegisterCell&) = default;
};

/// What a row says of one version.
struct RegisterRow {
  std::uint64_t number = 0;
  std::vector<RegisterCell> cells{};

  /// Empty if it has no such cell.
  [[nodiscard]] std::string_view operator[](std::string_view identifier) const;
};

struct Register {
  /// For messages, with the sheet's name.
  std::string file;
  bool has_version_column = false;
  std::vector<RegisterRow> rows;
  TypedDates dates;
};

/// Finds the table in a file, and the identifier of each column. Every row has a DocumentId.
[[nodiscard]] Register read_register(DataFile& file, const ImportOptions& options,
                                     Diagnostics& warnings);

[[nodiscard]] bool is_date(const MetadataElement& element);

} // namespace expressdb::documents
