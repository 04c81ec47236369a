#pragma once

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/runtime/model.hpp>

#include <functional>

namespace expressdb::idm {

/// Whether it has the form `Pset_X`, `Pset_X.Property` or, for a set of one's own, `X_Y.Property`.
[[nodiscard]] bool names_property_set(std::string_view name);

/// Why the schema has no `Entity.attribute.attribute` or `Type.item`; empty if it has.
[[nodiscard]] std::string why_absent(const Schema& schema, std::string_view name);

/// Calls `report` for each corresponding external element that `against` lacks, and for the first
/// of each basis that is not checked.
void check_external_elements(Model model, const Schema& against,
                             const std::function<void(Instance, Diagnostic)>& report);

} // namespace expressdb::idm
