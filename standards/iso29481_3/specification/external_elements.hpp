#pragma once

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/runtime/model.hpp>

#include <functional>

namespace expressdb::idm {

/// Calls `report` for each corresponding external element that `against` lacks, and for the first
/// of each basis that is not checked.
void check_external_elements(Model model, const Schema& against,
                             const std::function<void(Instance, Diagnostic)>& report);

} // namespace expressdb::idm
