#include "core/system/files.hpp"

#include <expressdb/core/byte_stream.hpp>

#include <array>
#include <memory>

namespace expressdb {

ByteStream stream_file(const std::filesystem::path& path) {
  const auto file = std::make_shared<FileDescriptor>(open_for_reading(path));
  return [file, path](char* buffer, std::size_t size) {
    return read_fully(file->get(), buffer, size, path);
  };
}

ByteStream stream_text(std::string text) {
  return [text = std::move(text), done = std::size_t{0}](char* buffer, std::size_t size) mutable {
    const std::size_t count = text.copy(buffer, size, done);
    done += count;
    return count;
  };
}

void drain(const ByteStream& stream, const std::function<void(std::string_view)>& take) {
  constexpr std::size_t piece_size = std::size_t{1} << 18;
  // Not cleared, which would be most of the time for a small file.
  const auto piece = std::make_unique_for_overwrite<std::array<char, piece_size>>();
  while (const std::size_t count = stream(piece->data(), piece->size())) {
    take({piece->data(), count});
  }
}

} // namespace expressdb
