#include "core/system/entropy.hpp"

#include "core/system/files.hpp"

#include <unistd.h>

namespace expressdb {

void fill_at_random(std::span<unsigned char> bytes) {
  if (getentropy(bytes.data(), bytes.size()) != 0) {
    throw_system_error("get random numbers", {});
  }
}

} // namespace expressdb
