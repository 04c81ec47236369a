#pragma once

#include <expressdb/core/schema.hpp>

namespace expressdb {

[[nodiscard]] std::uint64_t layout_fingerprint(const Schema& schema);

} // namespace expressdb
