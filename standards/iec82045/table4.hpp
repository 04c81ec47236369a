#pragma once

#include "standards/iec82045/xml/annex_b.hpp"

#include <expressdb/iec82045/metadata.hpp>

namespace expressdb::documents {

/// Where an element of `metadata_elements` has its values, as a path of xml/path.hpp. It starts at
/// a DocumentVersion that has been given the children of its Document too.
[[nodiscard]] const std::string& path_of(const MetadataElement& element);

/// A DocumentVersion, with those children of its Document that the model does not already assign
/// to single versions.
[[nodiscard]] Node with_inherited(Node tree, const Node& document);
/// Likewise, from what `Renderer::complete` gives.
[[nodiscard]] Node with_inherited(iec82045::DocumentVersion version, const Node& document);

} // namespace expressdb::documents
