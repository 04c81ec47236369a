#pragma once

#include "core/values/bytes.hpp"

#include <expressdb/core/value.hpp>

#include <string>

// Values in the notation of ISO 10303-21, which messages and `show` use as well.
namespace expressdb {

enum class StringStyle : std::uint8_t {
  escaped, ///< ASCII only, for files
  readable ///< only control characters are escaped
};

/// Appends the values with commas between them.
void append_values(ByteBuffer& out, ValueSequence values, StringStyle style);

void append_unsigned(ByteBuffer& out, std::uint64_t number);

/// The shortest digits that read back exactly, always with a point: `1.`, `0.25`, `1.E-07`.
[[nodiscard]] std::string real_to_string(double number);

} // namespace expressdb
