#include "cli/common/source.hpp"

#include "exchange/recognition.hpp"
#include "express/library/published.hpp"
#include "runtime/model/change_database.hpp"

#include <expressdb/exchange/functions.hpp>
#include <expressdb/express/library.hpp>

#include <fmt/core.h>

namespace expressdb::cli {
namespace {

/// The library's, but it offers to fetch a schema that is missing.
SchemaResolver offering_resolver(const express::SchemaLibrary& library, Console& console) {
  return [library, &console](const SchemaRequest& request, Diagnostics& diagnostics) {
    if (SchemaPtr schema = library.resolver()(request, diagnostics)) {
      return schema;
    }
    bool has_fetched = false;
    for (const express::PublishedSchema& schema : express::published_for(request.names)) {
      if (console.confirm(
              fmt::format("Schema {} is not at hand.\n  origin   {}\n  licence  {}\nFetch it?",
                          schema.name, schema.url, schema.licence))) {
        library.fetch(schema);
        has_fetched = true;
      }
    }
    return has_fetched ? library.resolver()(request, diagnostics) : nullptr;
  };
}

} // namespace

void SourceOptions::declare(Arguments& arguments) {
  arguments.optional("--schema", schema, "The data's schema: an .exp file, a folder or a name");
  arguments.optional("--model", model, "The model's name in the database");
  arguments.optional("--encoding", encoding, "Of a file that is not Unicode, such as CP1251");
  arguments.flag("--strict", strict, "Makes the reader's warnings errors");
  arguments.flag("--recover", recover, "Leaves out the instances that cannot be read");
}

ReadOptions SourceOptions::read_options(Console& console, Diagnostics& diagnostics) const {
  const express::SchemaLibrary library;
  // A schema's own warnings are for `check` to give.
  return {.schema = schema.empty() ? nullptr : library.load(schema),
          .resolver = offering_resolver(library, console),
          .strict = strict,
          .recover = recover,
          .encoding = encoding,
          .diagnostics = &diagnostics,
          .progress = console.progress("Reading"),
          .skips = strict ? nullptr : skips};
}

std::string SourceOptions::model_for_file(const std::string& path) const {
  return model.empty() ? model_name_for(path) : model;
}

void SourceOptions::require_schema_of(Model stored) const {
  if (!schema.empty()) {
    stored.require_schema(*express::SchemaLibrary().load(schema));
  }
}

Source::Source(const std::string& path, const SourceOptions& options, Console& console,
               Diagnostics* warnings) {
  if (Database::recognises(path)) {
    snapshot_ = Database::open(path, OpenMode::read_only).read();
    model_name_ = options.model;
    options.require_schema_of(model());
    return;
  }
  Diagnostics own;
  document_ = load(path, options.read_options(console, warnings != nullptr ? *warnings : own));
  document_->rename(options.model_for_file(path));
  console.clear_progress();
  console.report(own);
}

Query compile_query(Model model, QueryText text, Console& console) {
  Diagnostics warnings;
  text.diagnostics = &warnings;
  text.functions = standard_functions(model);
  Query question = query(model, text);
  console.report(warnings);
  if (!model.schema()) {
    console.note("without the schema, subtypes of " + text.entity + " are not counted");
  }
  return question;
}

void change_database(const std::string& path, OpenMode mode, Console& console,
                     const std::function<void(Transaction&)>& change) {
  expressdb::change_database(
      path, mode, [&] { console.note("waiting for another writer of " + path); }, change);
}

} // namespace expressdb::cli
