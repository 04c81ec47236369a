#pragma once

#include <expressdb/exchange/formats.hpp>
#include <expressdb/part28/part28.hpp>

namespace expressdb {

/// By content; it consumes nothing. `schema` is the one it is to be read with, or null.
[[nodiscard]] FileFormat format_of(Input& input, const Schema* schema);
/// By extension: `xml` or `part21`.
[[nodiscard]] FileFormat format_for(const std::filesystem::path& path);
/// The file's name without its folder and extension, or "model" for a stream.
[[nodiscard]] std::string model_name_for(const std::string& file);
[[nodiscard]] part28::WriteOptions xml_options(const SaveOptions& options);

} // namespace expressdb
