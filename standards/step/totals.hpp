#pragma once

#include <expressdb/step/assembly.hpp>

namespace expressdb::step {

/// For each part, how much of it one of every root takes, by unit.
[[nodiscard]] std::vector<std::map<std::string, double>> totals(const Assembly& assembly);

} // namespace expressdb::step
