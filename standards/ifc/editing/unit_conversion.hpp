#pragma once

#include "core/values/value_writer.hpp"

#include <expressdb/runtime/model.hpp>

namespace expressdb::ifc {

/// Gives a record of `from` with its measures in the units of `into`; null if those are the same.
/// Throws `InputError` if some record cannot be converted.
[[nodiscard]] std::function<Record(const Record&, ValueWriter&)> unit_conversion(Model into,
                                                                                 Model from);

/// Of two unit assignments: the units of `other` for kinds that `own` lacks, where they are money
/// or plain SI. Values in other units of such kinds are converted to SI.
[[nodiscard]] std::vector<Instance> units_to_adopt(Instance own, Instance other);

} // namespace expressdb::ifc
