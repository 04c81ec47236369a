#include "python/native/binding.hpp"

#include <expressdb/core/version.hpp>

NB_MODULE(_native, module) {
  using namespace expressdb::python;
  // What daemon threads and caches hold at the end is no leak.
  nb::set_leak_warnings(false);
  module.attr("version") = text_object(expressdb::version());
  bind_errors();
  bind_long_calls(module);
  bind_schemas(module);
  bind_values(module);
  bind_stores(module);
  bind_instances(module);
  bind_models(module);
  bind_rows(module);
  bind_queries(module);
  bind_whole_models(module);
  bind_checks(module);
  bind_standards(module);
}
