#pragma once

#include "xml/writer.hpp"

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/runtime/file_header.hpp>

#include <array>

// The header of a document, which has one text where that of Part 21 may have a list.
namespace expressdb::part28 {

/// The first seven are the values of FILE_NAME, and the last is the description.
inline constexpr std::array<std::string_view, 8> header_fields = {
    "name",          "time_stamp",           "author",
    "organization",  "preprocessor_version", "originating_system",
    "authorization", "documentation"};

/// Writes the children of an open header element.
void write_header(xml::Writer& out, const FileHeader& header, const std::string& prefix);

/// Of all that `write_header` has no field for.
void warn_of_unwritten_header(const FileHeader& header, Diagnostics& warnings);

/// A field that `element` lacks is left empty, and a time stamp is then the present.
[[nodiscard]] FileHeader read_header(const xml::Node& element, std::string_view schema_name);

} // namespace expressdb::part28
