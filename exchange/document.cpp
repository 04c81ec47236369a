#include "exchange/recognition.hpp"

#include <expressdb/exchange/document.hpp>
#include <expressdb/exchange/functions.hpp>
#include <expressdb/runtime/extract.hpp>

#include <algorithm>

namespace expressdb {

Document::Document(SchemaPtr schema) {
  if (!schema) {
    throw UsageError("no-schema", "a new document needs a schema");
  }
  store_.create_model("model", std::move(schema));
}

Document::Document(Model model) {
  copy_model(store_, model.name(), model);
}

Query Document::query(QueryText text) const {
  std::ranges::move(standard_functions(model()), std::back_inserter(text.functions));
  return expressdb::query(model(), text);
}

void Document::save(const std::filesystem::path& path, SaveOptions options) const {
  if (!options.format && format_ != FileFormat::part21 && format_for(path) == FileFormat::xml) {
    options.format = format_;
  }
  expressdb::save(model(), path, options);
}

void Document::save(std::ostream& stream, SaveOptions options) const {
  options.format = options.format.value_or(format_);
  expressdb::save(model(), stream, options);
}

Document load(Input input, const ReadOptions& options) {
  // A text or a stream may have been given the name of a database, which starts with zeros.
  if (Database::recognises(input.name()) && input.peek(8) == std::string(8, '\0')) {
    const Snapshot snapshot = Database::open(input.name(), OpenMode::read_only).read();
    if (options.schema) {
      snapshot.model().require_schema(*options.schema);
    }
    return Document(snapshot.model());
  }
  Document document;
  ReadOptions reading = options;
  reading.diagnostics = &document.warnings_;
  document.format_ = format_of(input, options.schema.get());
  const std::string name = model_name_for(input.name());
  import_as(document.format_, document.store_, name, std::move(input), reading);
  if (options.diagnostics != nullptr) {
    options.diagnostics->merge(document.warnings_);
  }
  return document;
}

Document load(Input input, SchemaPtr schema) {
  return load(std::move(input), ReadOptions{.schema = std::move(schema)});
}

} // namespace expressdb
