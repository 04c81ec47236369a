#pragma once

#include "standards/iec82045/rendering/renderer.hpp"

#include <expressdb/iec82045/files.hpp>
#include <expressdb/iec82045/transmittal.hpp>

namespace expressdb::documents {

inline constexpr std::string_view package_element = "DocumentWithMetadata";
inline constexpr std::string_view package_metadata_name = "transmittal.xml";
/// A ServiceRequest is one of these, and the transmittal's number.
inline constexpr std::string_view transmittal_request = "Transmittal ";
inline constexpr std::string_view receipt_request = "Receipt for ";

/// The Document with one version, and of its deliveries the one with this number. It has none of
/// what is the sender's own business: logbook, subscribers and where copies are kept.
[[nodiscard]] Node outgoing_element(Renderer& renderer, DocumentVersion version,
                                    const std::string& number);

/// `files` has, for each version, the names of its files in the package.
[[nodiscard]] std::string cover_page(const Transmittal& transmittal, const std::string& number,
                                     const std::vector<std::vector<FileReport>>& files,
                                     const Act& act);

} // namespace expressdb::documents
