#pragma once

#include <expressdb/core/schema.hpp>

// VISI 1.6 differs so little from ISO 29481-2 that its schemas can be made from the bundled ones.
namespace expressdb::interaction {

[[nodiscard]] SchemaPtr visi16_framework_schema(const Schema& part_2a);
[[nodiscard]] SchemaPtr visi16_templates(const Schema& part_2b);

} // namespace expressdb::interaction
