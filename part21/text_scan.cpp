#include "part21/text_scan.hpp"

#include "core/text/text.hpp"

namespace expressdb::part21 {

std::uint64_t count_line_ends(std::string_view text) {
  std::uint64_t count = 0;
  const char* at = text.data();
  const char* const end = at + text.size();
  while (end - at >= 16) {
    ByteVector sums{};
    for (int round = 0; round < INT8_MAX && end - at >= 16; ++round, at += 16) {
      const auto here = load<ByteVector>(at);
      sums -= (here == '\n') | ((here == '\r') & (load<ByteVector>(at + 1) != '\n'));
    }
    for (int lane = 0; lane < 16; ++lane) {
      count += static_cast<std::uint8_t>(sums[lane]);
    }
  }
  for (; at != end; ++at) {
    count += *at == '\n' || (*at == '\r' && at[1] != '\n') ? 1 : 0;
  }
  return count;
}

bool starts_instance(const char* at) {
  const auto pass = [&](bool (*belongs)(char)) {
    const char* const from = at;
    while (belongs(*at)) {
      ++at;
    }
    return at != from;
  };
  pass(is_space);
  if (*at++ != '#' || !pass(is_digit)) {
    return false;
  }
  pass(is_space);
  return *at == '=';
}

} // namespace expressdb::part21
