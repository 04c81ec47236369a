#pragma once

#include <expressdb/core/schema.hpp>

#include <filesystem>
#include <string>

namespace expressdb::compiler {

struct PythonFiles {
  /// The name of both files, without `.py` and `.pyi`.
  std::string stem{};
  /// A class for each entity, for `by_type` and `isinstance`.
  std::string module{};
  /// Their attributes, for editors and type checkers.
  std::string stubs{};
};

/// If the module's name is empty, it is the schema's in lower case. Throws `UsageError` if Python
/// does not allow it.
[[nodiscard]] PythonFiles generate_python(const Schema& schema,
                                          const std::string& module_name = {});

/// Makes the folder if need be.
void write_python(const PythonFiles& files, const std::filesystem::path& folder);

} // namespace expressdb::compiler
