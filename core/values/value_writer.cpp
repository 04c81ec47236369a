#include "core/values/value_writer.hpp"

#include "core/text/text.hpp"

#include <expressdb/core/diagnostics.hpp>

namespace expressdb {
namespace {

std::uint32_t checked_size(std::size_t size) {
  if (size > UINT32_MAX) {
    throw InputError("value-too-large", "a single value cannot be larger than 4 GiB");
  }
  return static_cast<std::uint32_t>(size);
}

} // namespace

void ValueWriter::binary(const Binary& value) {
  const std::size_t unused = (4 - (value.size() % 4)) % 4;
  std::string digits(1, hex_digits[unused]);
  std::size_t filled = unused;
  std::size_t nibble = 0;
  for (const char bit : value.bits()) {
    nibble = (nibble * 2) + (bit == '1' ? 1 : 0);
    if (++filled % 4 == 0) {
      digits += hex_digits[std::exchange(nibble, 0)];
    }
  }
  binary_digits(digits);
}

void ValueWriter::type_name(std::string_view name) {
  if (name.size() > value_format::max_type_name) {
    throw InputError("name-too-long", "the name of a type cannot be longer than 255 characters");
  }
  out_.append(static_cast<char>(value_format::typed));
  out_.append(static_cast<char>(name.size()));
  out_.append(name);
}

void ValueWriter::long_text(value_format::Tag tag, std::string_view text) {
  out_.append(static_cast<char>(tag));
  out_.append_fixed(checked_size(text.size()));
  out_.append(text);
}

void ValueWriter::end_long_list(std::size_t start, std::size_t count) {
  constexpr std::size_t extra = value_format::long_list_header - value_format::list_header;
  const std::uint32_t size = checked_size(out_.size() - start);
  out_.end_at(out_.room(extra) + extra);
  char* elements = out_.data() + start;
  std::memmove(elements + extra, elements, size);
  char* header = elements - value_format::list_header;
  header[0] = static_cast<char>(value_format::long_list);
  store(header + 1, size);
  store(header + 5, static_cast<std::uint32_t>(count));
}

} // namespace expressdb
