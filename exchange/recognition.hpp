#pragma once

#include <expressdb/exchange/formats.hpp>
#include <expressdb/part28/part28.hpp>

namespace expressdb {

/// By content; it consumes nothing. `schema` is the one it is to be read with, or null.
[[nodiscard]] FileFormat format_of(Input& input, const Schema* schema);
/// `import_model`, given what `format_of` said.
MutableModel import_as(FileFormat format, Transaction& transaction, const std::string& model_name,
                       Input input, const ReadOptions& options);
/// The names of its schema, as a data file or the models of a database have them. Of a data file it
/// reads only the start.
[[nodiscard]] std::vector<std::string> schema_names_in(const std::string& file);
/// By extension: `xml` or `part21`.
[[nodiscard]] FileFormat format_for(const std::filesystem::path& path);
/// The file's name without its folder and extension, or "model" for a stream.
[[nodiscard]] std::string model_name_for(const std::string& file);
[[nodiscard]] part28::WriteOptions xml_options(const SaveOptions& options);

} // namespace expressdb
