#pragma once

#include "cli/common/command.hpp"

#include <expressdb/exchange/document.hpp>

namespace expressdb::cli {

/// The options of every command that reads a model.
struct SourceOptions {
  std::string schema;
  std::string model;
  std::string encoding;
  bool strict = false;
  bool recover = false;
  /// For a command that needs only some of a file. `--strict` reads all, so as to check it.
  std::function<bool(const Schema&, EntityId)> skips;

  void declare(Arguments& arguments);
  /// With the schema loaded, the schema library as resolver, and progress shown.
  [[nodiscard]] ReadOptions read_options(Console& console, Diagnostics& diagnostics) const;
  /// Throws `InputError` if `--schema` names another than that of a stored model.
  void require_schema_of(Model stored) const;
  /// `--model`, or else the file's name without its folder and extension.
  [[nodiscard]] std::string model_for_file(const std::string& path) const;
};

/// A model to read: in a database, or loaded from a data file.
class Source {
public:
  /// Warnings are reported on the console, unless `warnings` is there to take them.
  Source(const std::string& path, const SourceOptions& options, Console& console,
         Diagnostics* warnings = nullptr);

  [[nodiscard]] Model model() const {
    return document_ ? document_->model() : snapshot_->model(model_name_);
  }
  /// The model as one that can be changed: of a database, a copy.
  [[nodiscard]] Document take_document() && {
    return document_ ? std::move(*document_) : Document(model());
  }

private:
  std::string model_name_;
  std::optional<Snapshot> snapshot_;
  std::optional<Document> document_;
};

/// With the functions of the model's standard. Reports its warnings.
[[nodiscard]] Query compile_query(Model model, QueryText text, Console& console);

/// Runs `change` in a write transaction and commits. Says so if it must wait for another writer.
/// A database that it had to create is removed again if `change` throws.
void change_database(const std::string& path, OpenMode mode, Console& console,
                     const std::function<void(Transaction&)>& change);

} // namespace expressdb::cli
