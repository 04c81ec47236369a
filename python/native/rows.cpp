// Rows as Arrow streams, as Python objects and as files.
#include "python/native/rows.hpp"

#include "core/io/output.hpp"
#include "core/system/cancellation.hpp"
#include "core/system/process.hpp"
#include "python/native/long_call.hpp"
#include "python/native/values.hpp"

#include <expressdb/query/typed_rows.hpp>
#include <expressdb/report/arrow.hpp>

#include <mutex>

namespace expressdb::python {
namespace {

/// A name, and perhaps a `ColumnKind` with a depth of lists.
using ColumnRequest = std::pair<std::string, std::optional<std::pair<unsigned, unsigned>>>;

constexpr const char* stream_capsule_name = "arrow_array_stream";

/// Rows that are being read, by one thread at a time.
struct Cursor {
  std::shared_ptr<void> owner;
  report::TypedRows rows;
  std::mutex mutex{};
};

std::shared_ptr<Cursor> open_cursor(const Rows& rows, const std::vector<ColumnRequest>& requests) {
  std::vector<report::WantedColumn> wanted;
  for (const auto& [name, type] : requests) {
    wanted.push_back({name});
    if (type) {
      wanted.back().type = {static_cast<report::ColumnKind>(type->first % 4),
                            std::min(type->second, 8U)};
    }
  }
  return std::shared_ptr<Cursor>(
      new Cursor{rows.owner, long_call([&] { return rows.open(wanted); })});
}

void free_stream(void* address) noexcept {
  const std::unique_ptr<ArrowArrayStream> stream(static_cast<ArrowArrayStream*>(address));
  if (stream->release != nullptr) {
    stream->release(stream.get());
  }
}

nb::capsule stream_of(const Rows& rows, const std::vector<ColumnRequest>& requests) {
  const std::shared_ptr<Cursor> cursor = open_cursor(rows, requests);
  const auto fill = [cursor, process = process_id()](report::RowBatch& batch) {
    if (process != process_id()) {
      throw UsageError("inherited-database", "the stream was opened before a fork; open it again");
    }
    bool has_more = false;
    run_for_library([&] {
      const std::scoped_lock lock(cursor->mutex);
      has_more = cursor->rows.fill(batch);
    });
    return has_more;
  };
  auto stream = std::make_unique<ArrowArrayStream>();
  report::export_arrow({cursor->rows.columns, fill}, stream.get());
  return {stream.release(), stream_capsule_name, free_stream};
}

nb::object cell_object(const report::Cell& cell) {
  return std::visit(
      []<class Kind>(const Kind& value) -> nb::object {
        if constexpr (std::is_arithmetic_v<Kind>) {
          return nb::cast(value);
        } else if constexpr (std::is_same_v<Kind, std::string>) {
          return text_object(value);
        } else {
          return nb::none();
        }
      },
      cell);
}

nb::list column_objects(report::ColumnValues& values, std::size_t first, std::size_t last) {
  nb::list objects;
  for (std::size_t at = first; at < last; ++at) {
    if (const auto range = values.list_at(at)) {
      objects.append(column_objects(values.elements(), range->first, range->second));
    } else {
      objects.append(cell_object(values.cell_at(at)));
    }
  }
  return objects;
}

struct CursorHandle {
  std::shared_ptr<Cursor> cursor;
  int process = process_id();
};

/// A list for each column, and none at the end.
nb::list next_columns(const CursorHandle& handle) {
  if (handle.process != process_id()) {
    throw UsageError("inherited-database",
                     "this loop over rows began before a fork; begin it again");
  }
  std::optional<report::RowBatch> batch = long_call([&] {
    const std::scoped_lock lock(handle.cursor->mutex);
    return handle.cursor->rows.next();
  });
  nb::list columns;
  for (std::size_t at = 0; batch && at < batch->size(); ++at) {
    columns.append(column_objects((*batch)[at], 0, (*batch)[at].size()));
  }
  return columns;
}

/// For rows with no lists.
void write_typed_rows(const report::TypedRows& rows, const std::filesystem::path& path) {
  std::vector<std::string> names;
  std::ranges::transform(rows.columns, std::back_inserter(names), &report::TypedColumn::name);
  write_rows(path, names, [&](report::RowWriter& writer) {
    while (const std::optional<report::RowBatch> batch = rows.next()) {
      throw_if_cancelled();
      for (std::size_t at = 0; at < batch->front().size(); ++at) {
        report::Row row;
        for (const report::ColumnValues& column : *batch) {
          row.push_back(column.cell_at(at));
        }
        writer.add(row);
      }
    }
  });
}

Rows rows_at_hand(const decltype(Rows::open)& open) {
  return {open, [open](const std::filesystem::path& path) { write_typed_rows(open({}), path); }};
}

report::Cell object_cell(nb::handle object) {
  if (object.is_none()) {
    return {};
  }
  if (PyBool_Check(object.ptr())) {
    return object.ptr() == Py_True;
  }
  if (std::int64_t whole = 0; nb::try_cast(object, whole, false)) {
    return whole;
  }
  if (double real = 0; nb::try_cast(object, real)) {
    return real;
  }
  return std::string(text_in(object));
}

Rows gathered_rows(const std::vector<std::string>& names,
                   const std::vector<std::vector<nb::object>>& objects) {
  const auto rows = std::make_shared<std::vector<report::Row>>();
  for (const std::vector<nb::object>& row : objects) {
    std::ranges::transform(row, std::back_inserter(rows->emplace_back()), object_cell);
  }
  std::vector<report::TypedColumn> columns;
  for (const std::string& name : names) {
    columns.push_back({name, report::type_of_cells(*rows, columns.size())});
  }
  return rows_at_hand([=](const std::vector<report::WantedColumn>& wanted) {
    return report::typed_rows(
        columns, rows->size(), [rows](std::size_t at) { return (*rows)[at]; }, wanted);
  });
}

/// A file object for another library to write, which appears whole or not at all.
struct OutputHandle {
  std::unique_ptr<Output> output;

  [[nodiscard]] Output& open() const {
    return output ? *output : throw UsageError("closed", "the file is closed");
  }
};

} // namespace

void write_rows(const std::filesystem::path& path, std::vector<std::string> columns,
                const std::function<void(report::RowWriter&)>& add_rows) {
  report::RowWriter writer(path, report::format_of(path), {std::move(columns)});
  add_rows(writer);
  writer.finish();
}

std::string rows_as_json(std::vector<std::string> columns,
                         const std::function<void(report::RowWriter&)>& add_rows) {
  std::string text;
  report::RowWriter writer([&](std::string_view more) { text += more; }, report::Format::json,
                           {std::move(columns)});
  add_rows(writer);
  writer.finish();
  return text;
}

Rows finding_rows(ValidationReport findings) {
  return rows_at_hand(
      [all = std::make_shared<const ValidationReport>(std::move(findings))](
          const std::vector<report::WantedColumn>& wanted) { return typed_rows(*all, wanted); });
}

void bind_rows(nb::module_& module) {
  nb::class_<CursorHandle>(module, "Cursor")
      .def("columns",
           [](const CursorHandle& self) {
             std::vector<std::pair<std::string, std::string>> columns;
             for (const report::TypedColumn& column : self.cursor->rows.columns) {
               columns.emplace_back(column.name, to_string(column.type));
             }
             return columns;
           })
      .def("next", next_columns);
  nb::class_<Rows>(module, "Rows")
      .def("stream", stream_of)
      .def("cursor",
           [](const Rows& self, const std::vector<ColumnRequest>& requests) {
             return CursorHandle{open_cursor(self, requests)};
           })
      .def("write", [](const Rows& self, const std::filesystem::path& path) {
        long_call([&] { self.write(path); });
      });
  nb::class_<OutputHandle>(module, "Output")
      .def_prop_ro("closed", [](const OutputHandle& self) { return !self.output; })
      .def("write",
           [](const OutputHandle& self, const nb::bytes& bytes) {
             self.open().write({bytes.c_str(), bytes.size()});
           })
      .def("commit", [](const OutputHandle& self) { self.open().commit(); })
      .def("discard", [](OutputHandle& self) { self.output.reset(); });
  module.def("open_output",
             [](const std::filesystem::path& path) { return OutputHandle{open_output(path)}; });
  module.def("gathered_rows", gathered_rows);
}

} // namespace expressdb::python
