#pragma once

#include <expressdb/ids/report.hpp>
#include <expressdb/ids/requirements.hpp>
#include <expressdb/runtime/model.hpp>

namespace expressdb::ids {

/// Audits the requirements against the model's schema, then checks the model, which need not be
/// valid. Throws `InputError` unless it is IFC.
[[nodiscard]] Report check(const Requirements& requirements, Model model);

/// For `ReadOptions::skips`: the geometry that a check of these requirements does not look at.
[[nodiscard]] std::function<bool(const Schema&, EntityId)>
unneeded_entities(const Requirements& requirements);

} // namespace expressdb::ids
