#pragma once

#include <expressdb/core/schema.hpp>

#include <string>
#include <string_view>
#include <vector>

// The names and namespaces that IFC, ISO 29481-2 and VISI have published.
namespace expressdb::part28 {

inline constexpr std::string_view common_namespace =
    "urn:iso.org:standard:10303:part(28):version(2):xmlschema:common";
/// Followed by a schema's name, it stands for a schema that has no namespace of its own.
inline constexpr std::string_view schema_urn = "urn:iso10303-28:schema/";

/// 2 for IFC2X3, 4 for IFC4X3, and 0 for what is not IFC.
[[nodiscard]] int ifc_generation(const Schema& schema);

/// Whether a schema or a root element of this name belongs to ISO 29481-2 or VISI.
[[nodiscard]] bool is_interaction_name(std::string_view name);
[[nodiscard]] bool is_interaction_schema(const Schema& schema);
[[nodiscard]] std::string interaction_root(const Schema& schema);

/// Of AP242's Business Object Model, which later editions call the Domain Model.
[[nodiscard]] bool is_business_object_namespace(std::string_view uri);

/// `configured` is the namespace that a configuration file names, if any.
[[nodiscard]] std::string usual_namespace(const Schema& schema, std::string_view configured);

/// The schemas that a namespace, a location or a root element may stand for, the likeliest first.
[[nodiscard]] std::vector<std::string> schemas_of_uri(std::string_view uri);
[[nodiscard]] std::vector<std::string> schemas_of_root(std::string_view root);

} // namespace expressdb::part28
