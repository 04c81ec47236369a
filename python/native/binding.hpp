#pragma once

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/core/schema.hpp>

#include <nanobind/nanobind.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

// The module `expressdb._native`, which the package wraps. _native.pyi lists what it has.
//
// Making a Python object may run any Python code, which may close a model or let other threads in.
// So whatever is read from the engine is first copied, or its owner held.
namespace expressdb::python {

namespace nb = nanobind;

struct SchemaHandle {
  SchemaPtr schema;
};

/// Takes over a new reference, or throws the error that null stands for.
inline nb::object owned(PyObject* object) {
  if (object == nullptr) {
    throw nb::python_error();
  }
  return nb::steal(object);
}

/// Bytes that are not UTF-8, as in the name of a file, become U+FFFD.
inline nb::object text_object(std::string_view text) {
  return owned(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

/// It lasts as long as the object. Throws `TypeError` unless that is a `str`.
inline std::string_view text_in(nb::handle object) {
  Py_ssize_t size = 0;
  const char* const text = PyUnicode_AsUTF8AndSize(object.ptr(), &size);
  if (text == nullptr) {
    throw nb::python_error();
  }
  return {text, static_cast<std::size_t>(size)};
}

/// For objects that Python only passes on.
template <class Class, class... Extras>
void bind_opaque(nb::module_& module, const char* name, const Extras&... extras) {
  const nb::class_<Class> bound(module, name, extras...);
}

/// As JSON, for `expressdb.errors`.
[[nodiscard]] std::string diagnostics_json(const Diagnostics& diagnostics);
/// Makes the exception that is being handled Python's current one.
void set_python_error() noexcept;

void bind_errors();
void bind_long_calls(nb::module_& module);
void bind_schemas(nb::module_& module);
void bind_values(nb::module_& module);
void bind_instances(nb::module_& module);
void bind_stores(nb::module_& module);
void bind_models(nb::module_& module);
void bind_rows(nb::module_& module);
void bind_queries(nb::module_& module);
void bind_whole_models(nb::module_& module);
void bind_checks(nb::module_& module);
void bind_standards(nb::module_& module);

} // namespace expressdb::python
