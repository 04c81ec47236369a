#pragma once

#include <expressdb/runtime/diff.hpp>

namespace expressdb {

/// What the standards count as a difference beside values: the ids in a framework of ISO 29481-2,
/// and those of its messages, transactions and people.
[[nodiscard]] DiffOptions standard_diff_options();

} // namespace expressdb
