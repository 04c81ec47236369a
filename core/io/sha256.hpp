#pragma once

#include <expressdb/core/byte_stream.hpp>

#include <memory>

namespace expressdb {

class Sha256 {
public:
  Sha256();
  Sha256(const Sha256&) = delete;
  Sha256& operator=(const Sha256&) = delete;
  ~Sha256();

  void add(std::string_view bytes);
  /// In lower-case hexadecimal, as `sha256sum` prints it. What is added next starts a new sum.
  [[nodiscard]] std::string finish();

private:
  struct Context;
  std::unique_ptr<Context> context_;
};

[[nodiscard]] std::string sha256_of(std::string_view bytes);
[[nodiscard]] std::string sha256_of(const ByteStream& stream);

} // namespace expressdb
