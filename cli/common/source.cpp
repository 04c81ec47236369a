#include "cli/common/source.hpp"

#include "cli/common/formats.hpp"
#include "core/io/output.hpp"
#include "core/text/text.hpp"
#include "runtime/model/change_database.hpp"

#include <expressdb/express/library.hpp>

#include <fmt/core.h>

#include <charconv>

namespace expressdb::cli {
namespace {

Snapshot open_source(const std::string& path, const std::string& model_name,
                     const SourceOptions& options, Console& console, Diagnostics& warnings) {
  if (Database::recognises(path)) {
    Snapshot snapshot = Database::open(path, OpenMode::read_only).read();
    if (!options.schema.empty()) {
      snapshot.model(model_name).require_schema(*express::SchemaLibrary().load(options.schema));
    }
    return snapshot;
  }
  const Database database = Database::temporary();
  Transaction transaction = database.write();
  import_file(transaction, model_name, path, options.read_options(console, warnings), console);
  transaction.commit();
  return database.read();
}

Snapshot open_reporting(const std::string& path, const std::string& model_name,
                        const SourceOptions& options, Console& console, Diagnostics* warnings) {
  Diagnostics own;
  Snapshot snapshot = open_source(path, model_name, options, console, warnings ? *warnings : own);
  console.report(own);
  return snapshot;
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
          .resolver = library.resolver(),
          .strict = strict,
          .recover = recover,
          .encoding = encoding,
          .diagnostics = &diagnostics,
          .progress = console.progress("Reading")};
}

std::string SourceOptions::model_for_file(const std::string& path) const {
  const std::string stem = printable(unpacked_name(path).stem().string());
  return !model.empty() ? model : path == "-" || stem.empty() ? "model" : stem;
}

MutableModel import_file(Transaction& transaction, const std::string& model_name,
                         const std::string& path, const ReadOptions& options, Console& console) {
  const MutableModel model = read_data_file(transaction, model_name, path, options);
  console.clear_progress();
  if (!model.schema()) {
    const std::string named = model.schema_name();
    console.note(fmt::format("{}, so attributes have no names and nothing is checked; give it with "
                             "--schema FILE.exp, or once with `expressdb schema add FILE.exp`",
                             named.empty()
                                 ? "the file names no schema"
                                 : "schema " + abbreviated(named, 100) + " is not at hand"));
  }
  return model;
}

Source::Source(const std::string& path, const SourceOptions& options, Console& console,
               Diagnostics* warnings)
    : model_name_(Database::recognises(path) ? options.model : options.model_for_file(path)),
      snapshot_(open_reporting(path, model_name_, options, console, warnings)) {}

void change_database(const std::string& path, OpenMode mode, Console& console,
                     const std::function<void(Transaction&)>& change) {
  expressdb::change_database(
      path, mode, [&] { console.note("waiting for another writer of " + path); }, change);
}

Instance instance_named(Model model, const std::string& id) {
  const std::string_view digits = std::string_view(id).substr(id.starts_with('#') ? 1 : 0);
  InstanceId number = 0;
  const auto [end, failure] = std::from_chars(digits.begin(), digits.end(), number);
  if (failure == std::errc() && end == digits.end() && number <= max_instance_id) {
    return model.at(number);
  }
  if (const std::optional<Instance> named = model.find_by_text_id(id)) {
    return *named;
  }
  throw InputError("no-such-instance",
                   fmt::format("model '{}' has no instance '{}'", model.name(), id));
}

} // namespace expressdb::cli
