#include "core/io/byte_source.hpp"

#include <algorithm>

namespace expressdb {

std::size_t ByteSource::read(char* buffer, std::size_t size) {
  const std::size_t held = peeked_.copy(buffer, size, peeked_used_);
  peeked_used_ += held;
  return held + fill(buffer + held, size - held);
}

std::string_view ByteSource::peek(std::size_t size) {
  peeked_.erase(0, std::exchange(peeked_used_, 0));
  if (const std::size_t held = peeked_.size(); held < size && !ended_) {
    std::string more(size - held, '\0');
    peeked_.append(more.data(), fill(more.data(), more.size()));
  }
  return std::string_view(peeked_).substr(0, size);
}

std::size_t ByteSource::fill(char* buffer, std::size_t size) {
  std::size_t done = 0;
  while (done < size && !ended_) {
    const std::size_t count = produce(buffer + done, size - done);
    ended_ = count == 0;
    done += count;
  }
  return done;
}

} // namespace expressdb
