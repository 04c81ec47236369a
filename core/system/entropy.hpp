#pragma once

#include <span>

namespace expressdb {

/// Fills up to 256 bytes at random. No two processes get the same, not even after a `fork`.
void fill_at_random(std::span<unsigned char> bytes);

} // namespace expressdb
