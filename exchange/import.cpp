#include "core/io/mishap.hpp"
#include "core/io/output.hpp"
#include "core/text/text.hpp"
#include "exchange/recognition.hpp"
#include "express/library/published.hpp"
#include "runtime/model/transaction_state.hpp"

#include <expressdb/express/library.hpp>
#include <expressdb/iec82045/exchange.hpp>
#include <expressdb/iso29481_3/idm.hpp>
#include <expressdb/part21/part21.hpp>

#include <fmt/core.h>

namespace expressdb {
namespace {

/// Classes can only read a model of their very schema, so theirs comes first. Where it is only an
/// edition of the one named, as IFC4X3_ADD2 of IFC4X3, the library may know better.
SchemaPtr linked_or_library_schema(const SchemaRequest& request, Diagnostics& diagnostics) {
  const std::string name = request.names.empty() ? "" : plain_schema_name(request.names.front());
  SchemaPtr schema = detail::LinkedSchema::only([&](const auto& own) { return own == name; });
  if (!schema) {
    schema = express::SchemaLibrary().resolver()(request, diagnostics);
  }
  return schema ? schema : detail::LinkedSchema::only([&](const std::string& own) {
    return own.starts_with(name + "_");
  });
}

MutableModel read_document_metadata(Transaction& transaction, const std::string& name, Input input,
                                    const ReadOptions& options) {
  transaction.state().require_free(name, options.replace);
  const std::string draft = name + "/being read";
  const MutableModel model = transaction.create_model(draft, iec82045::schema());
  try {
    documents::import_xml(model, std::move(input),
                          {options.strict, options.encoding, options.diagnostics});
    if (transaction.has_model(name)) {
      transaction.drop_model(name);
    }
  } catch (...) {
    transaction.drop_model(draft);
    throw;
  }
  transaction.rename_model(draft, name);
  return model;
}

/// How to come by the schema, if it is published.
std::string fetch_advice(const std::vector<std::string>& names) {
  const std::vector<express::PublishedSchema> published = express::published_for(names);
  return published.empty() ? ""
                           : fmt::format("get it with `{}`", express::fetch_command(published));
}

Diagnostic missing_schema_note(Model model) {
  const std::string named = model.schema_name();
  const std::string advice = fetch_advice(model.header().schema_names());
  return {.severity = Severity::note,
          .message = fmt::format(
              "{}, so attributes have no names and nothing is checked; {}",
              named.empty() ? "the file names no schema"
                            : "schema " + abbreviated(named, 100) + " is not at hand",
              advice.empty()
                  ? "give it with --schema FILE.exp, or once with `expressdb schema add FILE.exp`"
                  : advice + ", or give it with --schema FILE.exp")};
}

/// XML cannot be read without its schema, so the advice goes with the error.
MutableModel read_xml_model(Transaction& transaction, const std::string& name, Input input,
                            ReadOptions options) {
  std::vector<std::string> names;
  options.resolver = [&names, resolver = options.resolver](const SchemaRequest& request,
                                                           Diagnostics& diagnostics) {
    names = request.names;
    return resolver(request, diagnostics);
  };
  try {
    return part28::read(transaction, name, std::move(input), options);
  } catch (const InputError& error) {
    const std::string advice = error.code() == "schema-needed" ? fetch_advice(names) : "";
    if (advice.empty()) {
      throw;
    }
    Diagnostic said = error.diagnostics().front();
    said.notes.push_back({advice});
    throw InputError(std::move(said));
  }
}

} // namespace

FileFormat format_of(Input& input, const Schema* schema) {
  refuse_mishap(input);
  if (idm::recognises(input)) {
    return FileFormat::idmxml;
  }
  if (documents::recognises(input) &&
      (schema == nullptr || schema->fingerprint == iec82045::schema()->fingerprint)) {
    return FileFormat::iec82045_2;
  }
  return part28::recognises(input) ? FileFormat::xml : FileFormat::part21;
}

std::string model_name_for(const std::string& file) {
  const std::string stem = printable(unpacked_name(file).stem().string());
  const bool is_stream = file == "-" || (file.starts_with('<') && file.ends_with('>'));
  return is_stream || stem.empty() ? "model" : stem;
}

std::vector<std::string> schema_names_in(const std::string& file) {
  std::vector<std::string> names;
  if (Database::recognises(file)) {
    const Snapshot snapshot = Database::open(file, OpenMode::read_only).read();
    for (const std::string& name : snapshot.model_names()) {
      names.push_back(snapshot.model(name).schema_name());
    }
    return names;
  }
  struct Named {};
  const auto stop = [&](const SchemaRequest& request, Diagnostics&) -> SchemaPtr {
    names = request.names;
    throw Named();
  };
  try {
    Transaction scratch = Database::temporary().write();
    // A format that has its own schema does not ask.
    return {
        import_model(scratch, "model", file, {.resolver = stop, .recover = true}).schema_name()};
  } catch (const Named&) {
    return names;
  }
}

MutableModel import_model(Transaction& transaction, const std::string& model_name, Input input,
                          const ReadOptions& options) {
  const FileFormat format = format_of(input, options.schema.get());
  return import_as(format, transaction, model_name, std::move(input), options);
}

MutableModel import_as(FileFormat format, Transaction& transaction, const std::string& model_name,
                       Input input, const ReadOptions& options) {
  ReadOptions reading = options;
  if (!reading.resolver) {
    reading.resolver = linked_or_library_schema;
  }
  const MutableModel model = [&] {
    switch (format) {
    case FileFormat::part21:
      return part21::read(transaction, model_name, std::move(input), reading);
    case FileFormat::idmxml: return idm::read(transaction, model_name, std::move(input), reading);
    case FileFormat::iec82045_2:
      return read_document_metadata(transaction, model_name, std::move(input), reading);
    default: return read_xml_model(transaction, model_name, std::move(input), reading);
    }
  }();
  if (!model.schema() && options.diagnostics != nullptr) {
    options.diagnostics->add(missing_schema_note(model));
  }
  return model;
}

} // namespace expressdb
