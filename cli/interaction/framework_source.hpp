#pragma once

#include "cli/common/source.hpp"

#include <expressdb/iso29481_2/framework.hpp>

namespace expressdb::cli {

/// The arguments of every command that reads an interaction framework.
struct FrameworkSource {
  std::string path;
  SourceOptions options;
  std::string templates;
  std::string target_namespace;

  void declare(Arguments& arguments) {
    arguments.required("FRAMEWORK", path, "An interaction framework, as a file or in a database");
    options.declare(arguments);
  }

  void declare_templates(Arguments& arguments) {
    arguments.optional("--templates", templates, "The message templates, such as VISI's _5.exp");
  }

  void declare_promotion(Arguments& arguments) {
    declare_templates(arguments);
    arguments.optional("--namespace", target_namespace,
                       "The XML namespace of the messages, in place of the framework's");
  }

  [[nodiscard]] Source open(Console& console, Diagnostics* warnings = nullptr) {
    if (options.schema.empty()) {
      options.schema = interaction::find_framework_schema(path, express::SchemaLibrary());
    }
    return {path, options, console, warnings};
  }

  [[nodiscard]] SchemaPtr load_templates(Model framework, Console& console) const {
    const express::SchemaLibrary library;
    Diagnostics warnings;
    SchemaPtr loaded = templates.empty()
                           ? interaction::find_templates(framework, library, &warnings)
                           : library.load(templates);
    console.report(warnings);
    return loaded;
  }
};

} // namespace expressdb::cli
