#include "python/native/queries.hpp"

#include "python/native/long_call.hpp"
#include "python/native/rows.hpp"
#include "python/native/values.hpp"

#include <expressdb/exchange/functions.hpp>
#include <expressdb/query/typed_rows.hpp>

namespace expressdb::python {
namespace {

/// `parts` has the entity, where, select, order_by, group_by and each.
std::pair<QueryHandle, std::string>
compile_query(nb::handle handle, const std::vector<std::string>& parts,
              std::optional<std::uint64_t> limit, bool is_distinct,
              const std::vector<std::pair<std::string, nb::object>>& parameters,
              const std::optional<std::filesystem::path>& function_file) {
  const ModelCall call(handle);
  Diagnostics warnings;
  QueryText text{.entity = parts.at(0),
                 .where = parts.at(1),
                 .select = parts.at(2),
                 .order_by = parts.at(3),
                 .limit = limit,
                 .group_by = parts.at(4),
                 .distinct = is_distinct,
                 .each = parts.at(5),
                 .function_file = function_file.value_or(""),
                 .diagnostics = &warnings};
  for (const auto& [name, value] : parameters) {
    text.parameters[name] = call.to_value(value);
  }
  Query compiled = long_call([&] {
    text.functions = standard_functions(call.model());
    return query(call.model(), text);
  });
  return {{call.held(), std::move(compiled)}, diagnostics_json(warnings)};
}

Rows query_rows(const QueryHandle& handle) {
  const auto query = std::make_shared<const Query>(handle.query);
  return {[query](const std::vector<report::WantedColumn>& wanted) {
            return typed_rows(*query, wanted);
          },
          [query](const std::filesystem::path& path) {
            write_rows(path, row_columns(*query),
                       [&](report::RowWriter& writer) { add_rows(*query, writer); });
          },
          handle.held.owner};
}

/// A tuple for each row, with values as attributes give them.
nb::list query_values(const QueryHandle& handle, nb::handle model) {
  std::vector<Value> rows;
  long_call([&] {
    handle.query.for_each([&](Instance instance, std::span<const Value> values) {
      std::vector<Value> row;
      if (handle.query.has_instance_rows()) {
        row = {instance.id(), instance.type_name()};
      }
      row.insert(row.end(), values.begin(), values.end());
      rows.push_back(Value::list(row));
    });
  });
  const ModelCall call(model);
  nb::list objects;
  for (const Value& row : rows) {
    nb::list values;
    for (const ValueView value : row.as_list()) {
      values.append(call.to_plain_python(value));
    }
    objects.append(values);
    if (PyErr_CheckSignals() != 0) {
      throw nb::python_error();
    }
  }
  return objects;
}

} // namespace

void bind_queries(nb::module_& module) {
  using Handle = const QueryHandle&;
  nb::class_<QueryHandle>(module, "Query")
      .def("columns", [](Handle self) { return row_columns(self.query); })
      .def("rows", query_rows)
      .def("values", query_values)
      .def("count", [](Handle self) { return long_call([&] { return self.query.count(); }); })
      .def("explain", [](Handle self) { return long_call([&] { return self.query.explain(); }); })
      .def("instances", [](Handle self, nb::handle model) {
        const Extent<Instance> found = long_call([&] { return self.query.instances(); });
        return ModelCall(model).instances(found.ids());
      });
  module.def("query", compile_query);
}

} // namespace expressdb::python
