#pragma once

#include <expressdb/exchange/formats.hpp>
#include <expressdb/exchange/migration.hpp>
#include <expressdb/query/query.hpp>

namespace expressdb {

/// A model that owns its store, under `$TMPDIR`. It can be changed at any time, with no commit, and
/// only `save` writes a file. Its handles last as long as it does, wherever it is moved.
class Document {
public:
  /// An empty one.
  explicit Document(SchemaPtr schema);
  /// A copy of a model.
  explicit Document(Model model);

  [[nodiscard]] MutableModel model() { return store_.model(); }
  [[nodiscard]] Model model() const { return store_.model(); }
  /// The model is first named after its file.
  void rename(const std::string& name) { store_.rename_model({}, name); }
  /// What the reader had to say.
  [[nodiscard]] const Diagnostics& warnings() const { return warnings_; }

  /// Moves it to another schema, as `migrate_model` does. Its handles end.
  MigrationReport migrate(const SchemaPtr& to, const MigrationOptions& options = {}) {
    return migrate_model(store_, {}, to, options);
  }

  /// With the `standard_functions` after any of its own.
  [[nodiscard]] Query query(QueryText text) const;

  /// As `expressdb::save`. Where that would choose `xml`, idmXML and IEC 82045-2 documents stay
  /// what they were.
  void save(const std::filesystem::path& path, SaveOptions options = {}) const;
  /// By default in the format that was read.
  void save(std::ostream& stream, SaveOptions options = {}) const;

private:
  friend Document load(Input input, const ReadOptions& options);
  Document() = default;

  Transaction store_ = Database::temporary().write();
  Diagnostics warnings_;
  FileFormat format_ = FileFormat::part21;
};

/// Reads a path, a `std::istream` or `Input::from_text`, as `import_model` does. Of a database it
/// copies the only model.
[[nodiscard]] Document load(Input input, const ReadOptions& options = {});
[[nodiscard]] Document load(Input input, SchemaPtr schema);

} // namespace expressdb
