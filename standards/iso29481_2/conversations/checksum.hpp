#pragma once

#include <expressdb/core/byte_stream.hpp>

// VISI 1.7 gives an appendix a checksum, and does not say of which kind.
namespace expressdb::interaction {

/// Why it is not the checksum of the content; empty if it is. MD5, SHA-1, SHA-256, SHA-384 and
/// SHA-512 are told by their length, in hexadecimal or Base64, after any `name:`.
[[nodiscard]] std::string checksum_fault(std::string_view checksum, const ByteStream& content);

} // namespace expressdb::interaction
