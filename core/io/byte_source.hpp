#pragma once

#include "core/system/files.hpp"

#include <memory>
#include <optional>

namespace expressdb {

/// One stage of an `Input`: a file, or something that unpacks or converts the stage before it.
class ByteSource {
public:
  ByteSource() = default;
  ByteSource(const ByteSource&) = delete;
  ByteSource& operator=(const ByteSource&) = delete;
  virtual ~ByteSource() = default;

  /// Fills the buffer unless the source ends first.
  std::size_t read(char* buffer, std::size_t size);
  [[nodiscard]] std::string_view peek(std::size_t size);
  [[nodiscard]] virtual std::optional<double> fraction_read() const = 0;

  /// What opening it gave rise to.
  Diagnostics warnings;

private:
  /// At least one byte, unless the source has ended.
  virtual std::size_t produce(char* buffer, std::size_t size) = 0;
  std::size_t fill(char* buffer, std::size_t size);

  std::string peeked_;
  std::size_t peeked_used_ = 0;
  bool ended_ = false;
};

using ByteSourcePtr = std::unique_ptr<ByteSource>;

/// `name` is for messages.
[[nodiscard]] ByteSourcePtr gunzip(ByteSourcePtr packed, std::string name);
/// The one data file of a zip archive, which must be a regular file.
[[nodiscard]] ByteSourcePtr unzip(const FileDescriptor& archive, std::string name);

} // namespace expressdb
