#pragma once

#include <expressdb/express/library.hpp>

namespace expressdb::express {

/// Those with this very name or alias.
[[nodiscard]] std::vector<PublishedSchema> published_as(std::string_view name);
/// For the first of a data file's schema names that has any.
[[nodiscard]] std::vector<PublishedSchema> published_for(const std::vector<std::string>& names);
/// What a user types to get the schemas that one name stands for. There must be some.
[[nodiscard]] std::string fetch_command(const std::vector<PublishedSchema>& schemas);

} // namespace expressdb::express
