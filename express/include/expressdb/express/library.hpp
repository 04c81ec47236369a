#pragma once

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/core/schema.hpp>
#include <expressdb/core/schema_resolver.hpp>

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace expressdb::express {

/// How much one schema declares itself, without what it interfaces.
struct SchemaSummary {
  std::string name{};
  std::size_t entities = 0;
  std::size_t types = 0;
  std::size_t functions = 0;
  std::size_t rules = 0;
};

struct CheckReport {
  std::vector<SchemaSummary> schemas{};
  std::vector<Diagnostic> diagnostics{};

  [[nodiscard]] bool has_errors() const;
};

struct LibraryEntry {
  std::string name{};
  /// A second name of a bundled schema, such as `iec82045`.
  std::string alias{};
  /// Empty for a bundled schema.
  std::filesystem::path file{};
};

/// A schema file that `SchemaLibrary::fetch` can get.
struct PublishedSchema {
  /// Of the file in a mirror, without `.exp`: `IFC4_ADD2_TC1`.
  std::string name{};
  /// The name that users know, such as `IFC4`, if that is another.
  std::string alias{};
  std::string url{};
  std::uint64_t size = 0;
  /// In lower-case hexadecimal.
  std::string sha256{};
  std::string licence{};
};

/// All that are known.
[[nodiscard]] std::vector<PublishedSchema> published_schemas();
/// Those that a name stands for, as a user or a file's header writes it: that edition, or else the
/// final one of its standard. Empty if there is none.
[[nodiscard]] std::vector<PublishedSchema> published_schemas(std::string_view name);

/// Where a `SchemaLibrary` looks. An empty path is not used.
struct LibraryFolders {
  /// Holds what `SchemaLibrary::add` copies.
  std::filesystem::path added{};
  std::vector<std::filesystem::path> search_path{};
  std::filesystem::path cache{};
  /// A folder or URL that holds `NAME.exp`, for `SchemaLibrary::fetch` in place of the publishers.
  std::string mirror{};

  /// From `XDG_DATA_HOME`, `EXPRESSDB_SCHEMA_PATH`, `XDG_CACHE_HOME`, `EXPRESSDB_SCHEMA_MIRROR` and
  /// `HOME`.
  static LibraryFolders from_environment();
};

/// Finds schemas among the bundled ones, the added ones and those on a search path, and keeps
/// compiled dictionaries in a cache. A *source* is a file, a folder of .exp files or the name of
/// a schema.
class SchemaLibrary {
public:
  SchemaLibrary() : SchemaLibrary(LibraryFolders::from_environment()) {}
  explicit SchemaLibrary(LibraryFolders folders);

  /// Throws `InputError` if the schema has errors and `UsageError` if there is no such source.
  [[nodiscard]] SchemaPtr load(const std::string& source, Diagnostics* warnings = nullptr) const;
  /// Compiles the sources together and gives the schema that draws on the most others.
  [[nodiscard]] SchemaPtr load(const std::vector<std::string>& sources,
                               Diagnostics* warnings = nullptr) const;

  /// Checks every schema in the sources, never from the cache. `strict` makes warnings errors.
  [[nodiscard]] CheckReport check(const std::vector<std::string>& sources,
                                  bool strict = false) const;

  /// For readers. Of several editions with one name it takes the one that fits the data best, and
  /// says which in a note. It may outlive the library.
  [[nodiscard]] SchemaResolver resolver() const;

  [[nodiscard]] std::vector<LibraryEntry> list() const;

  /// Checks files and folders, copies them into the library and gives the schemas they hold.
  std::vector<LibraryEntry> add(const std::vector<std::string>& sources,
                                Diagnostics* warnings = nullptr) const;

  /// Downloads the file into the library unless it is there, and gives its path. Throws
  /// `SystemError` if it cannot be had and `InputError` if its checksum differs, and keeps nothing
  /// then. No other function opens a network connection.
  std::filesystem::path fetch(const PublishedSchema& schema) const;

private:
  [[nodiscard]] const std::filesystem::path& folder_to_add_to() const;

  LibraryFolders folders_;
};

} // namespace expressdb::express
