#include "core/values/value_format.hpp"

#include <cstdlib>

namespace expressdb::value_format {

std::size_t variable_size(std::string_view values) {
  ByteReader reader(values);
  auto tag = reader.fixed<std::uint8_t>();
  for (unsigned depth = 0; tag == typed && depth <= max_nesting; ++depth) {
    reader.take(reader.fixed<std::uint8_t>());
    tag = reader.fixed<std::uint8_t>();
  }
  if (tag_traits[tag].size != 0) {
    reader.take(tag_traits[tag].size - 1U);
  } else if (tag == list) {
    reader.take(reader.fixed<std::uint8_t>() + 1U);
  } else if (tag == long_list) {
    reader.take(std::uint64_t{reader.fixed<std::uint32_t>()} + 4);
  } else if (tag >= long_string && tag <= verbatim) {
    reader.take(reader.fixed<std::uint32_t>());
  } else {
    throw_damaged("a value has an unknown tag");
  }
  return values.size() - reader.rest().size();
}

double scaled(std::int64_t digits, int exponent) {
  static constexpr std::array<double, max_decimal_exponent + 1> powers{
      1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
      1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
  const auto magnitude = static_cast<std::size_t>(std::abs(exponent));
  if (magnitude >= powers.size()) {
    throw_damaged("a real has an impossible exponent");
  }
  const auto whole = static_cast<double>(digits);
  return exponent < 0 ? whole / powers[magnitude] : whole * powers[magnitude];
}

double real_of(std::string_view value) {
  return tag_of(value) == real ? load<double>(value.data() + 1)
                               : scaled(decimal_digits_of(value), decimal_exponent_of(value));
}

} // namespace expressdb::value_format
