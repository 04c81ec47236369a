#include "core/io/sha256.hpp"

#include <fmt/core.h>
#include <nettle/sha2.h>

#include <array>

namespace expressdb {

struct Sha256::Context : sha256_ctx {};

Sha256::Sha256() : context_(std::make_unique<Context>()) {
  sha256_init(context_.get());
}

Sha256::~Sha256() = default;

void Sha256::add(std::string_view bytes) {
  sha256_update(context_.get(), bytes.size(), reinterpret_cast<const std::uint8_t*>(bytes.data()));
}

std::string Sha256::finish() {
  std::array<std::uint8_t, SHA256_DIGEST_SIZE> digest{};
  sha256_digest(context_.get(), digest.size(), digest.data());
  std::string text;
  for (const std::uint8_t byte : digest) {
    text += fmt::format("{:02x}", byte);
  }
  return text;
}

std::string sha256_of(std::string_view bytes) {
  Sha256 sum;
  sum.add(bytes);
  return sum.finish();
}

std::string sha256_of(const ByteStream& stream) {
  Sha256 sum;
  drain(stream, [&](std::string_view piece) { sum.add(piece); });
  return sum.finish();
}

} // namespace expressdb
