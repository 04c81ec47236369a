#pragma once

#include "standards/step/vocabulary.hpp"

#include <expressdb/step/assembly.hpp>

namespace expressdb::step {

/// In lower case; empty if it has none.
[[nodiscard]] std::string unit_name(const Vocabulary& names, const Record& unit);

/// Of each definition that has a shape, by its number.
[[nodiscard]] std::unordered_map<InstanceId, LengthUnit> length_units(const Vocabulary& names);

} // namespace expressdb::step
