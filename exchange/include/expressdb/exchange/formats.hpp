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

namespace expressdb {

enum class FileFormat : std::uint8_t {
  part21,
  xml,        ///< whichever of the next three suits the schema and the file's name
  part28,     ///< ISO 10303-28 edition 2, and ifcXML for IFC2X3
  ifcxml4,    ///< the configured form of IFC4 and later
  iso29481_2, ///< ISO 29481-2 Annex A.3, and VISI
  idmxml,     ///< ISO 29481-3
  iec82045_2  ///< IEC 82045-2 Annex B
};

/// Reads a data file as a new model, in the format that its content shows. Unless `options` has a
/// schema or a resolver, the schema is that of generated classes in this program, or else one from
/// the schema library. If it throws, the transaction is as it was.
MutableModel import_model(Transaction& transaction, const std::string& model_name, Input input,
                          const ReadOptions& options = {});

struct SaveOptions {
  /// By default `xml` for .xml, .ifcxml, .stpx and .p28, and otherwise `part21`.
  std::optional<FileFormat> format{};
  /// As in `part28::WriteOptions`.
  std::filesystem::path configuration{};
  std::string target_namespace{};
  /// Gets the warnings.
  Diagnostics* diagnostics = nullptr;
  /// Called now and then with a fraction from 0 to 1, from one thread at a time.
  std::function<void(double)> progress{};
};

/// The file appears whole or not at all, packed if its extension asks. `-` is standard output.
void save(Model model, const std::filesystem::path& path, const SaveOptions& options = {});
/// Throws `SystemError` if the stream fails.
void save(Model model, std::ostream& stream, const SaveOptions& options = {});

} // namespace expressdb
