#pragma once

#include "runtime/edit/transfer.hpp"

namespace expressdb::ifc {

/// What belongs to an object of IFC, and to its shape.
[[nodiscard]] detail::Ties ties_of(const Schema& schema);

/// Has two models end with one project and its units. Throws `InputError` if the values of `from`
/// cannot be converted to them.
void add_merge_rules(Model into, Model from, detail::MergeRules& rules);

} // namespace expressdb::ifc
