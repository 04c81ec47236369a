#pragma once

#include "runtime/evaluator/datum.hpp"

namespace expressdb {

enum class KeyUse : std::uint8_t {
  ascending,
  descending,
  /// Ascending too, but enumeration items go by name alone, whatever their type.
  grouping
};

/// Appends bytes that compare as the datum does, with unset last. They mean the same in any thread
/// and any model of the schema.
void append_key(std::string& key, const evaluator::Datum& datum, KeyUse use, const Schema& schema);

} // namespace expressdb
