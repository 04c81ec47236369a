#include "standards/iso29481_2/conversations/checksum.hpp"

#include "core/text/text.hpp"

#include <fmt/core.h>
#include <nettle/base16.h>
#include <nettle/base64.h>
#include <nettle/nettle-meta.h>

#include <algorithm>
#include <vector>

namespace expressdb::interaction {
namespace {

std::vector<std::uint8_t> digest_of(const nettle_hash& algorithm, const ByteStream& content) {
  std::vector<std::max_align_t> context((algorithm.context_size / sizeof(std::max_align_t)) + 1);
  algorithm.init(context.data());
  drain(content, [&](std::string_view piece) {
    algorithm.update(context.data(), piece.size(),
                     reinterpret_cast<const std::uint8_t*>(piece.data()));
  });
  std::vector<std::uint8_t> digest(algorithm.digest_size);
  algorithm.digest(context.data(), digest.size(), digest.data());
  return digest;
}

} // namespace

std::string checksum_fault(std::string_view checksum, const ByteStream& content) {
  std::string given(trim(checksum.substr(checksum.find(':') + 1)));
  // .NET puts one between any two bytes.
  std::erase(given, '-');
  const bool is_hex = std::ranges::all_of(given, [](char c) { return hex_value(c) >= 0; });
  for (const nettle_hash* algorithm :
       {&nettle_md5, &nettle_sha1, &nettle_sha256, &nettle_sha384, &nettle_sha512}) {
    const std::size_t size = algorithm->digest_size;
    if (given.size() != (is_hex ? BASE16_ENCODE_LENGTH(size) : BASE64_ENCODE_RAW_LENGTH(size))) {
      continue;
    }
    std::string found(given.size(), '\0');
    (is_hex ? base16_encode_update : base64_encode_raw)(found.data(), size,
                                                        digest_of(*algorithm, content).data());
    return found == (is_hex ? to_lower(given) : given)
               ? ""
               : fmt::format("its {} is {}", to_upper(algorithm->name), found);
  }
  return "that is no MD5, SHA-1 or SHA-2 sum";
}

} // namespace expressdb::interaction
