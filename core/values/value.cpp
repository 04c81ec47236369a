#include "core/text/text.hpp"
#include "core/values/value_origin.hpp"
#include "core/values/value_writer.hpp"

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/core/value.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace expressdb {
namespace {

[[noreturn]] void throw_other_kind(ValueView value, std::string_view wanted) {
  throw InputError("wrong-type", fmt::format("expected {}, but the value is {}", wanted,
                                             abbreviated(to_string(value), 60)));
}

std::string_view encoded_as(ValueView value, ValueKind kind) {
  const ValueView plain = value.untyped();
  if (plain.kind() != kind) {
    throw_other_kind(value, to_string(kind));
  }
  return plain.encoded();
}

template <class Write>
Value written(Write write) {
  thread_local ValueWriter writer;
  writer.clear();
  write(writer);
  return writer.value();
}

std::string checked_name(std::string_view name) {
  const auto is_name_character = [](char c) { return is_letter(c) || is_digit(c) || c == '_'; };
  if (name.empty() || is_digit(name.front()) || !std::ranges::all_of(name, is_name_character)) {
    throw InputError("bad-name", fmt::format("'{}' is not an EXPRESS name", name));
  }
  return to_upper(name);
}

void check_nesting(ValueView value, unsigned depth) {
  if (depth > value_format::max_nesting) {
    throw InputError("nested-too-deeply", fmt::format("values cannot be nested more than {} deep",
                                                      value_format::max_nesting));
  }
  if (value.kind() == ValueKind::typed) {
    check_nesting(value.typed_value(), depth + 1);
  } else if (value.kind() == ValueKind::list) {
    for (const ValueView element : value.as_list()) {
      check_nesting(element, depth + 1);
    }
  }
}

bool same_number(std::int64_t integer, double real) {
  return static_cast<long double>(integer) == static_cast<long double>(real);
}

} // namespace

Binary Binary::from_bits(std::string bits) {
  if (bits.find_first_not_of("01") != std::string::npos) {
    throw InputError("bad-binary", "bits must be given as the characters 0 and 1");
  }
  Binary binary;
  binary.bits_ = std::move(bits);
  return binary;
}

Binary Binary::from_bytes(std::string_view bytes) {
  Binary binary;
  for (const char byte : bytes) {
    for (int bit = 7; bit >= 0; --bit) {
      binary.bits_ += ((byte >> bit) & 1) != 0 ? '1' : '0';
    }
  }
  return binary;
}

std::string Binary::bytes() const {
  std::string result((size() + 7) / 8, '\0');
  std::size_t position = (result.size() * 8) - size();
  for (const char bit : bits_) {
    char& byte = result[position++ / 8];
    byte = static_cast<char>((byte << 1) | (bit - '0'));
  }
  return result;
}

std::string_view to_string(ValueKind kind) {
  static constexpr std::array<std::string_view, 12> names{
      "no value",    "a derived value", "an integer",    "a real",
      "a logical",   "a string",        "a binary",      "an enumeration item",
      "a reference", "an aggregate",    "a typed value", "a token kept as written"};
  return names.at(static_cast<std::size_t>(kind));
}

ValueKind ValueView::kind() const {
  return value_format::kind_of(encoded_);
}

std::int64_t ValueView::as_integer() const {
  return value_format::integer_of(encoded_as(*this, ValueKind::integer));
}

double ValueView::as_real() const {
  if (untyped().kind() == ValueKind::integer) {
    return static_cast<double>(as_integer());
  }
  return value_format::real_of(encoded_as(*this, ValueKind::real));
}

Logical ValueView::as_logical() const {
  return static_cast<Logical>(value_format::tag_of(encoded_as(*this, ValueKind::logical)) -
                              value_format::logical);
}

bool ValueView::as_boolean() const {
  if (as_logical() == Logical::unknown) {
    throw_other_kind(*this, "a boolean");
  }
  return as_logical() == Logical::true_;
}

std::string_view ValueView::as_string() const {
  return value_format::text_of(encoded_as(*this, ValueKind::string));
}

Binary ValueView::as_binary() const {
  const std::string_view digits = value_format::text_of(encoded_as(*this, ValueKind::binary));
  std::string bits;
  for (const char digit : digits) {
    for (int bit = 3; bit >= 0; --bit) {
      bits += ((hex_value(digit) >> bit) & 1) != 0 ? '1' : '0';
    }
  }
  const std::size_t unused = digits.empty() ? 0 : static_cast<std::size_t>(digits.front() & 3);
  return Binary::from_bits(bits.erase(0, 4 + unused));
}

std::string_view ValueView::as_enumeration() const {
  if (untyped().kind() == ValueKind::logical) {
    return std::string_view("FUT").substr(static_cast<std::size_t>(as_logical()), 1);
  }
  return value_format::text_of(encoded_as(*this, ValueKind::enumeration));
}

InstanceId ValueView::as_reference() const {
  return value_format::reference_of(encoded_as(*this, ValueKind::reference));
}

ValueSequence ValueView::as_list() const {
  const std::string_view list = encoded_as(*this, ValueKind::list);
  const std::size_t count = value_format::tag_of(list) == value_format::list
                                ? load<std::uint8_t>(list.data() + 2)
                                : load<std::uint32_t>(list.data() + 5);
  return ValueSequence(value_format::elements_of(list), count);
}

std::string_view ValueView::as_verbatim() const {
  return value_format::text_of(encoded_as(*this, ValueKind::verbatim));
}

std::string_view ValueView::type_name() const {
  if (kind() != ValueKind::typed) {
    throw_other_kind(*this, to_string(ValueKind::typed));
  }
  return value_format::type_name_of(encoded_);
}

ValueView ValueView::typed_value() const {
  return ValueView(value_format::after(encoded_, 2 + type_name().size()));
}

ValueView ValueView::untyped() const {
  std::string_view value = encoded_;
  while (value_format::tag_of(value) == value_format::typed) {
    value = value_format::typed_value_of(value);
  }
  return ValueView(value);
}

bool operator==(ValueView left, ValueView right) {
  if (left.encoded() == right.encoded()) {
    return true;
  }
  if (left.kind() == ValueKind::real && right.kind() == ValueKind::integer) {
    std::swap(left, right);
  }
  if (left.kind() == ValueKind::integer && right.kind() == ValueKind::real) {
    return same_number(left.as_integer(), right.as_real());
  }
  if (left.kind() != right.kind()) {
    return false;
  }
  switch (left.kind()) {
  case ValueKind::real: return left.as_real() == right.as_real();
  case ValueKind::list: return std::ranges::equal(left.as_list(), right.as_list());
  case ValueKind::typed:
    return left.type_name() == right.type_name() && left.typed_value() == right.typed_value();
  default: return false;
  }
}

std::size_t ValueSequence::first_size(std::string_view encoded) {
  return encoded.empty() ? 0 : value_format::first_size(encoded);
}

std::size_t ValueSequence::size() const {
  return count_ != uncounted ? count_ : static_cast<std::size_t>(std::distance(begin(), end()));
}

ValueView ValueSequence::operator[](std::size_t index) const {
  for (std::string_view rest = encoded_; !rest.empty(); --index) {
    const std::string_view value = value_format::take(rest);
    if (index == 0) {
      return ValueView(value);
    }
  }
  return {};
}

Value Value::integer(std::int64_t number, bool in_range) {
  if (!in_range) {
    throw InputError("number-out-of-range", "an integer must fit in 64 bits with its sign");
  }
  return written([&](ValueWriter& out) { out.integer(number); });
}

Value::Value(double number) {
  if (!std::isfinite(number)) {
    throw InputError("number-out-of-range", "a real must be finite");
  }
  *this = written([&](ValueWriter& out) { out.real(number); });
}

Value::Value(Logical logical) : Value(written([&](ValueWriter& out) { out.logical(logical); })) {}

Value::Value(std::string_view text) {
  if (!is_utf8(text)) {
    throw InputError("bad-encoding", fmt::format("'{}' is not UTF-8", abbreviated(text, 60)));
  }
  *this = written([&](ValueWriter& out) { out.string(text); });
}

Value::Value(const Binary& binary)
    : Value(written([&](ValueWriter& out) { out.binary(binary); })) {}

Value Value::derived() {
  return written([](ValueWriter& out) { out.derived(); });
}

Value Value::enumeration(std::string_view item) {
  return written([&](ValueWriter& out) { out.enumeration(checked_name(item)); });
}

Value Value::reference(InstanceId id) {
  return written([&](ValueWriter& out) { out.reference(id); });
}

Value Value::list(std::span<const Value> elements) {
  Value whole = written([&](ValueWriter& out) {
    const std::size_t start = out.begin_list();
    for (const Value& element : elements) {
      check_nesting(element, 1);
      out.copy(element);
    }
    out.end_list(start, elements.size());
  });
  for (const Value& element : elements) {
    detail::ValueOrigin::inherit(whole, element);
  }
  return whole;
}

Value Value::list(std::initializer_list<Value> elements) {
  return list(std::span(elements.begin(), elements.size()));
}

Value Value::typed(std::string_view type_name, const Value& value) {
  check_nesting(value, 1);
  Value named = written([&](ValueWriter& out) {
    out.type_name(checked_name(type_name));
    out.copy(value);
  });
  named.origin_ = value.origin_;
  return named;
}

} // namespace expressdb
