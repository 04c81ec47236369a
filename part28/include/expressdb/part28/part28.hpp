#pragma once

#include <expressdb/core/input.hpp>
#include <expressdb/runtime/database.hpp>
#include <expressdb/runtime/read_options.hpp>

#include <cstdint>
#include <filesystem>
#include <functional>
#include <iosfwd>
#include <optional>
#include <string>

/// EXPRESS data as XML: ISO 10303-28, ifcXML and the form of ISO 29481-2.
namespace expressdb::part28 {

enum class Binding : std::uint8_t {
  edition2,  ///< ISO 10303-28:2007, and ifcXML for IFC2X3
  ifcxml4,   ///< the configured form of IFC4 and later
  iso29481_2 ///< ISO 29481-2 Annex A.3, and VISI
};

/// Whether the input begins as XML does. It consumes nothing.
[[nodiscard]] bool recognises(Input& input);

/// Reads a document of any binding as a new model. The id `i12` becomes instance 12; any other id
/// is kept as a text id. If it throws, the transaction is as it was.
MutableModel read(Transaction& transaction, const std::string& model_name, Input input,
                  const ReadOptions& options = {});
MutableModel read(Transaction& transaction, const std::string& model_name, Input input,
                  SchemaPtr schema);

/// A document is valid against the XML Schema that was made with the same options.
struct WriteOptions {
  /// By default `iso29481_2` for the schemas of that standard and of VISI, `ifcxml4` for IFC4 and
  /// later if there is a `configuration` or the file is named .ifcxml, and otherwise `edition2`.
  std::optional<Binding> binding{};
  /// For `ifcxml4`: the ISO 10303-28 configuration file that is published with the schema.
  std::filesystem::path configuration{};
  /// By default the schema's usual one. `iso29481_2` keeps that of the document that was read.
  std::string target_namespace{};
  /// For `iso29481_2`: the root element's name, with the same defaults.
  std::string root{};
  /// Gets the warnings.
  Diagnostics* diagnostics = nullptr;
  /// Called now and then with a fraction from 0 to 1, from one thread at a time.
  std::function<void(double)> progress{};
};

/// The file appears whole or not at all, packed if its extension is .gz, .stpxz, .zip or .ifczip.
/// `-` is standard output. What does not fit the schema is kept, with a warning.
void write(Model model, const std::filesystem::path& path, const WriteOptions& options = {});
void write(Model model, std::ostream& stream, const WriteOptions& options = {});
[[nodiscard]] std::string to_text(Model model, const WriteOptions& options = {});

struct XmlSchema {
  std::string text{};
  /// A second XML Schema that `text` imports by this file name; both are empty if there is none.
  std::string import_name{};
  std::string import_text{};
};

[[nodiscard]] XmlSchema xml_schema(const Schema& schema, const WriteOptions& options = {});
/// Writes the XML Schema, and beside it the one it imports.
void write_xml_schema(const Schema& schema, const std::filesystem::path& path,
                      const WriteOptions& options = {});

} // namespace expressdb::part28
