#pragma once

#include "core/values/value_text.hpp"

#include <expressdb/runtime/shape.hpp>

namespace expressdb {

/// Appends a record's Part 21 statement, without a line end.
void append_record(ByteBuffer& out, const Record& record, StringStyle style);

} // namespace expressdb
