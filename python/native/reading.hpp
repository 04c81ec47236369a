#pragma once

#include "python/native/binding.hpp"

#include <expressdb/core/input.hpp>
#include <expressdb/runtime/read_options.hpp>

#include <functional>

namespace expressdb::python {

/// Finds schemas in place of the user's library.
struct ResolverHandle {
  SchemaResolver resolver;
};

/// A data file, and how to read it.
struct Reading {
  std::filesystem::path path;
  /// If not empty, the file is a copy of a stream of this name.
  std::string name;
  ReadOptions options;

  /// Calls `read` with the file, and with options that give their warnings to `warnings`.
  void with_input(Diagnostics& warnings,
                  const std::function<void(Input, const ReadOptions&)>& read) const;
};

} // namespace expressdb::python
