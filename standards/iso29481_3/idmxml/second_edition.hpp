#pragma once

#include "standards/iso29481_3/idmxml/layout.hpp"

// What the second edition adds has no attribute in the schema, which stored databases depend on.
// It stays in the layout of its owner, and is read from there.
namespace expressdb::idm {

/// Whether an entity's element may have this child or `@attribute` in the second edition alone.
[[nodiscard]] bool is_of_second_edition(std::string_view entity, std::string_view path);

/// The children of that name, in any letter case, that the owner has kept as they were written.
[[nodiscard]] std::vector<Node> kept_elements(iso29481_3::IdmElement owner, std::string_view name);

/// All the text within an element, trimmed.
[[nodiscard]] std::string text_within(const Node& element);

/// The keys that a constraint has in repeats of `associatedInformationUnit` or
/// `associatedBusinessRule`. The first is in its attribute.
[[nodiscard]] std::vector<std::string> further_keys(iso29481_3::ErConstraint constraint,
                                                    std::string_view element);

} // namespace expressdb::idm
