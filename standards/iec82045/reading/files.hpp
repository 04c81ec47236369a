#pragma once

#include "standards/iec82045/xml/annex_b.hpp"

#include <expressdb/core/diagnostics.hpp>

namespace expressdb::documents {

inline constexpr std::string_view set_element = "MetadataForASetOfDocuments";
inline constexpr std::size_t max_document_depth = 100;

/// The Document elements of a file, each able to stand alone. Throws `InputError` if it has none,
/// or one without an id.
[[nodiscard]] std::vector<Node> read_documents(Input input, const std::string& encoding,
                                               Diagnostics& warnings);
[[nodiscard]] std::vector<Node> documents_in(Node root, const std::string& file,
                                             Diagnostics& warnings);

} // namespace expressdb::documents
