#include "cli/interaction/framework_source.hpp"

namespace expressdb::cli {
namespace {

/// Empty unless the path is a database of conversations.
std::vector<std::string> framework_models(const std::string& path) {
  std::vector<std::string> names;
  if (Database::recognises(path)) {
    const Snapshot snapshot = Database::open(path, OpenMode::read_only).read();
    if (interaction::has_conversations(snapshot)) {
      for (const auto& version : interaction::Conversations(snapshot).frameworks()) {
        names.push_back(version.framework.name());
      }
    }
  }
  return names;
}

} // namespace

void FrameworkSource::declare(Arguments& arguments, const std::string& name) {
  arguments.required(name, path, "An interaction framework, as a file or in a database");
  options.declare(arguments);
}

void FrameworkSource::declare_templates(Arguments& arguments) {
  arguments.optional("--templates", templates, "The message templates, such as VISI's _5.exp");
}

void FrameworkSource::declare_promotion(Arguments& arguments) {
  declare_templates(arguments);
  arguments.optional("--namespace", target_namespace,
                     "The XML namespace of the messages, in place of the framework's");
}

Model FrameworkSource::open(Console& console, Diagnostics* warnings, std::size_t versions_back) {
  if (options.model.empty()) {
    const std::vector<std::string> versions = framework_models(path);
    if (versions.size() > versions_back) {
      options.model = versions[versions.size() - 1 - versions_back];
    } else if (versions_back != 0) {
      throw UsageError("one-framework", "name two frameworks, or a project that has two versions");
    }
  }
  Diagnostics of_schema;
  const SchemaPtr schema = options.schema.empty()
                               ? interaction::load_framework_schema(path, express::SchemaLibrary(),
                                                                    options.encoding, &of_schema)
                               : nullptr;
  if (!of_schema.all().empty() && !std::exchange(has_told_of_schemas, true)) {
    console.report(of_schema);
  }
  if (!schema) {
    return source_.emplace(path, options, console, warnings).model();
  }
  Diagnostics own;
  ReadOptions reading = options.read_options(console, warnings != nullptr ? *warnings : own);
  reading.schema = schema;
  document_ = load(path, reading);
  console.clear_progress();
  console.report(own);
  return document_->model();
}

SchemaPtr FrameworkSource::load_templates(Model framework, Console& console) const {
  const express::SchemaLibrary library;
  Diagnostics warnings;
  SchemaPtr loaded = templates.empty()
                         ? interaction::find_templates(framework, library,
                                                       has_told_of_schemas ? nullptr : &warnings)
                         : library.load(templates);
  console.report(warnings);
  return loaded;
}

} // namespace expressdb::cli
