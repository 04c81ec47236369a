#pragma once

#include <expressdb/report/typed_rows.hpp>
#include <expressdb/runtime/validation.hpp>

namespace expressdb::python {

/// An answer that can be read any number of times. It holds no Python object, and so needs no GIL.
struct Rows {
  std::function<report::TypedRows(const std::vector<report::WantedColumn>&)> open;
  /// As the command does, in the format of the extension.
  std::function<void(const std::filesystem::path&)> write;
  /// Whatever keeps its model in memory.
  std::shared_ptr<void> owner{};
};

/// Of a writer whose format and file are yet to be chosen.
void write_rows(const std::filesystem::path& path, std::vector<std::string> columns,
                const std::function<void(report::RowWriter&)>& add_rows);

/// The rows that `add_rows` gives.
[[nodiscard]] std::string rows_as_json(std::vector<std::string> columns,
                                       const std::function<void(report::RowWriter&)>& add_rows);

[[nodiscard]] Rows finding_rows(ValidationReport findings);

} // namespace expressdb::python
