#include "core/values/bytes.hpp"

#include <expressdb/core/diagnostics.hpp>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <cstdlib>
#include <new>

namespace expressdb {

void throw_damaged(std::string_view what) {
  throw InputError("damaged-data", "the stored data is damaged: " + std::string(what));
}

std::uint64_t hash_bytes(std::string_view bytes, std::uint64_t seed) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

ByteBuffer::~ByteBuffer() {
  std::free(data_);
}

void ByteBuffer::grow(std::size_t count) {
  const std::size_t capacity = std::max({capacity_ * 2, size_ + count, std::size_t{64}});
  void* grown = std::realloc(data_, capacity);
  if (grown == nullptr) {
    throw std::bad_alloc();
  }
  data_ = static_cast<char*>(grown);
  capacity_ = capacity;
}

} // namespace expressdb
