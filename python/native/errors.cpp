#include "core/system/cancellation.hpp"
#include "python/native/binding.hpp"
#include "report/json.hpp"

namespace expressdb::python {
namespace {

void raise_in_python(const Error& error) {
  const char* const kind = dynamic_cast<const InputError*>(&error) != nullptr    ? "input"
                           : dynamic_cast<const SystemError*>(&error) != nullptr ? "system"
                                                                                 : "usage";
  try {
    const nb::object exception = nb::module_::import_("expressdb.errors")
                                     .attr("_from_engine")(kind, text_object(error.what()),
                                                           to_json(error.diagnostics()).text());
    PyErr_SetObject(exception.type().ptr(), exception.ptr());
  } catch (nb::python_error& failure) {
    failure.restore();
  }
}

} // namespace

std::string diagnostics_json(const Diagnostics& diagnostics) {
  return to_json(diagnostics.all()).text();
}

void set_python_error() noexcept {
  try {
    throw;
  } catch (nb::python_error& error) {
    error.restore();
  } catch (const Error& error) {
    raise_in_python(error);
  } catch (const Cancelled&) {
    // The interpreter is ending, and this is the exception that ends a thread in silence.
    PyErr_SetNone(PyExc_SystemExit);
  } catch (const std::bad_alloc&) {
    PyErr_NoMemory();
  } catch (const std::exception& error) {
    PyErr_Format(PyExc_RuntimeError, "%s", error.what());
  }
}

void bind_errors() {
  nb::register_exception_translator([](const std::exception_ptr& thrown, void*) {
    try {
      std::rethrow_exception(thrown);
    } catch (const Error&) {
      set_python_error();
    } catch (const Cancelled&) {
      set_python_error();
    }
  });
}

} // namespace expressdb::python
