#pragma once

#include "core/values/value_writer.hpp"

#include <expressdb/core/schema.hpp>

#include <span>

namespace expressdb::part28 {

/// The items of an aggregate as a document lists them, and what it says of their places.
struct Arrangement {
  const Schema& schema;
  const Type& type;
  /// The levels of aggregates that the items were listed across.
  unsigned depth = 1;
  /// `depth` numbers for each item, or none.
  std::span<const std::int64_t> positions{};
  std::string_view array_size{};

  /// Whether the items are the aggregate's elements as they stand.
  [[nodiscard]] bool is_plain() const;
  /// Writes the aggregate. If the places cannot be told, it writes nothing and returns false.
  [[nodiscard]] bool write(ValueWriter& out, ValueSequence items) const;
};

/// Appends the integers of a `pos` or an `arraySize`. False if it holds anything else.
bool append_integers(std::vector<std::int64_t>& out, std::string_view text);

} // namespace expressdb::part28
