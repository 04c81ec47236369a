#pragma once

#include "core/values/value_format.hpp"

namespace expressdb {

/// Encodes values one after another, with no allocation once its buffer has grown. It trusts its
/// caller: text is UTF-8, names are in upper case, reals are finite, nesting is within limits.
class ValueWriter {
public:
  void unset() { out_.append(static_cast<char>(value_format::unset)); }
  void derived() { out_.append(static_cast<char>(value_format::derived)); }
  void logical(Logical value) {
    out_.append(static_cast<char>(value_format::logical + static_cast<int>(value)));
  }
  void integer(std::int64_t value) { sized_number(value_format::integer, zigzag(value)); }
  void reference(InstanceId id) { sized_number(value_format::reference, id); }
  void real(double value) {
    out_.append(static_cast<char>(value_format::real));
    out_.append_fixed(value);
  }
  /// `digits` times ten to the `exponent`, within the limits of the format, no trailing zeros.
  void decimal(std::int64_t digits, int exponent) {
    const std::uint64_t number = zigzag(digits);
    char* out = out_.room(10);
    out[0] = static_cast<char>(value_format::decimal + length_of(number));
    out[1] = static_cast<char>(exponent);
    store(out + 2, number);
    out_.end_at(out + 2 + length_of(number));
  }
  void string(std::string_view text) {
    sized_text(value_format::string, value_format::max_short_string, value_format::long_string,
               text);
  }
  void enumeration(std::string_view item) {
    if (item.size() == 1 && (item[0] == 'T' || item[0] == 'F' || item[0] == 'U')) {
      logical(item[0] == 'T'   ? Logical::true_
              : item[0] == 'F' ? Logical::false_
                               : Logical::unknown);
    } else {
      sized_text(value_format::enumeration, value_format::max_short_enumeration,
                 value_format::long_enumeration, item);
    }
  }
  void binary(const Binary& value);
  /// As Part 21 has it: the number of unused leading bits, then upper-case hexadecimal digits.
  void binary_digits(std::string_view digits) { long_text(value_format::binary, digits); }
  void verbatim(std::string_view token) { long_text(value_format::verbatim, token); }
  void copy(ValueView value) { out_.append(value.encoded()); }

  /// Names the type of the value written next.
  void type_name(std::string_view name);

  /// Returns what `end_list` needs once the elements are written.
  [[nodiscard]] std::size_t begin_list() {
    out_.end_at(out_.room(value_format::list_header) + value_format::list_header);
    return out_.size();
  }
  void end_list(std::size_t start, std::size_t count) {
    const std::size_t size = out_.size() - start;
    if (size > UINT8_MAX) {
      end_long_list(start, count);
      return;
    }
    char* header = out_.data() + start - value_format::list_header;
    header[0] = static_cast<char>(value_format::list);
    header[1] = static_cast<char>(size);
    header[2] = static_cast<char>(count);
  }

  [[nodiscard]] ValueSequence values() const { return ValueSequence(out_.view()); }
  /// The first value written.
  [[nodiscard]] Value value() const { return *values().begin(); }
  [[nodiscard]] ByteBuffer& buffer() { return out_; }
  void clear() { out_.clear(); }

private:
  static unsigned length_of(std::uint64_t number) {
    return static_cast<unsigned>(71 - std::countl_zero(number)) / 8;
  }
  void sized_number(value_format::Tag tag, std::uint64_t number) {
    char* out = out_.room(9);
    out[0] = static_cast<char>(tag + length_of(number));
    store(out + 1, number);
    out_.end_at(out + 1 + length_of(number));
  }
  void sized_text(value_format::Tag tag, std::size_t limit, value_format::Tag long_tag,
                  std::string_view text) {
    if (text.size() > limit) {
      long_text(long_tag, text);
      return;
    }
    out_.append(static_cast<char>(tag + text.size()));
    out_.append(text);
  }
  void long_text(value_format::Tag tag, std::string_view text);
  void end_long_list(std::size_t start, std::size_t count);

  ByteBuffer out_;
};

} // namespace expressdb
