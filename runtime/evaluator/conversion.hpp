#pragma once

#include "runtime/evaluator/evaluator.hpp"

namespace expressdb::evaluator {

/// As the API gives it. A value in a select is named by its type, and a constructed entity becomes
/// an instance that lasts as long as the transaction. `type` may be `no_id`.
[[nodiscard]] Value to_value(const Datum& datum, TypeId type, Evaluator& evaluator);

/// With texts of its own, so that it may outlast the value.
[[nodiscard]] Datum datum_from(const Value& value, Evaluator& evaluator);

/// For a message: in EXPRESS notation, cut short if it is long.
[[nodiscard]] std::string describe(const Datum& datum);

} // namespace expressdb::evaluator
