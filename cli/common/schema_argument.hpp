#pragma once

#include "cli/common/command.hpp"

#include <expressdb/express/library.hpp>

namespace expressdb::cli {

/// The `EXP...` of a command that works on one schema.
class SchemaArgument {
public:
  void declare(Arguments& arguments) {
    arguments.required("EXP", sources_, "Schema files, a folder of them, or a schema's name");
  }

  /// Reports the warnings.
  [[nodiscard]] SchemaPtr load(Console& console) const {
    Diagnostics warnings;
    SchemaPtr schema = express::SchemaLibrary().load(sources_, &warnings);
    console.report(warnings);
    return schema;
  }

private:
  std::vector<std::string> sources_;
};

} // namespace expressdb::cli
