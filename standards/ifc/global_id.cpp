#include "core/system/entropy.hpp"
#include "core/text/text.hpp"

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/ifc/global_id.hpp>

#include <algorithm>
#include <array>

namespace expressdb::ifc {
namespace {

constexpr std::string_view global_id_digits =
    "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";

} // namespace

std::string new_global_id() {
  std::array<unsigned char, 22> digits{};
  fill_at_random(digits);
  // The first has two bits. The rest makes it a UUID of version 4 and variant 1.
  digits[0] &= 0b11;
  digits[8] &= 0b111100;
  digits[8] |= 0b01;
  digits[9] &= 0b001111;
  digits[11] = (digits[11] & 0b110011) | 0b001000;
  std::string packed(digits.size(), '0');
  std::ranges::transform(digits, packed.begin(),
                         [](unsigned char digit) { return global_id_digits[digit % 64]; });
  return packed;
}

// With a zero in front, each three hexadecimal digits are two characters.
std::string pack_global_id(std::string_view uuid) {
  const bool has_braces = uuid.starts_with('{') && uuid.ends_with('}');
  std::string digits = '0' + std::string(has_braces ? uuid.substr(1, uuid.size() - 2) : uuid);
  std::erase(digits, '-');
  if (digits.size() != 33 || std::ranges::any_of(digits, [](char c) { return hex_value(c) < 0; })) {
    throw InputError("global-id", "'" + abbreviated(printable(uuid), 60) +
                                      "' is no UUID, which has 32 hexadecimal digits");
  }
  std::string packed;
  for (std::size_t at = 0; at < digits.size(); at += 3) {
    const int bits =
        hex_value(digits[at]) << 8 | hex_value(digits[at + 1]) << 4 | hex_value(digits[at + 2]);
    packed += {global_id_digits[bits / 64], global_id_digits[bits % 64]};
  }
  return packed;
}

std::string unpack_global_id(std::string_view global_id) {
  if (global_id.size() != 22 || global_id_digits.find(global_id.front()) > 3 ||
      global_id.find_first_not_of(global_id_digits) != std::string_view::npos) {
    throw InputError("global-id", "'" + abbreviated(printable(global_id), 60) +
                                      "' is no GlobalId, which has 22 letters, digits, _ or $ and "
                                      "begins with 0 to 3");
  }
  std::string digits;
  for (std::size_t at = 0; at < global_id.size(); at += 2) {
    const std::size_t bits =
        global_id_digits.find(global_id[at]) * 64 + global_id_digits.find(global_id[at + 1]);
    digits += {hex_digits[bits / 256], hex_digits[bits / 16 % 16], hex_digits[bits % 16]};
  }
  digits.erase(0, 1);
  for (const std::size_t at : {8, 13, 18, 23}) {
    digits.insert(at, 1, '-');
  }
  return to_lower(digits);
}

} // namespace expressdb::ifc
