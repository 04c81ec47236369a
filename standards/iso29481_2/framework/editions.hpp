#pragma once

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/express/library.hpp>
#include <expressdb/runtime/model.hpp>

namespace expressdb::interaction {

inline constexpr std::string_view visi_framework_schema = "visiXML_VISI_Systematics";
inline constexpr std::string_view visi_templates_schema = "visiXML_MessageSchema";

/// Marks a framework as one in which a party may send twice in a row.
inline constexpr std::string_view demo_namespace_ending = "/DEMO";

/// Empty if it is that of no VISI version.
[[nodiscard]] std::string version_of_namespace(std::string_view uri);
/// Such as `1.6`, by the framework's namespace or else its schema. Empty if it is not of VISI.
[[nodiscard]] std::string visi_version(Model framework);

/// As `load_framework_schema`.
[[nodiscard]] SchemaPtr framework_schema_for(const std::string& version,
                                             const express::SchemaLibrary& library,
                                             Diagnostics* warnings);

/// How to come by the schemas of a VISI version.
[[nodiscard]] Note how_to_get_schemas(const std::string& version);

} // namespace expressdb::interaction
