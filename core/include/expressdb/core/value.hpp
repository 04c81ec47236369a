#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace expressdb {

/// The number of an instance in its model: the 12 of `#12`.
using InstanceId = std::uint64_t;

/// Larger numbers belong to instances that an expression constructed and no model stores.
inline constexpr InstanceId max_instance_id = (InstanceId{1} << 63) - 1;

/// EXPRESS LOGICAL, in its order.
enum class Logical : std::uint8_t { false_, unknown, true_ };

/// EXPRESS BINARY: any number of bits.
class Binary {
public:
  Binary() = default;
  /// From a text of `0` and `1`, the most significant bit first.
  static Binary from_bits(std::string bits);
  static Binary from_bytes(std::string_view bytes);

  [[nodiscard]] const std::string& bits() const { return bits_; }
  [[nodiscard]] std::size_t size() const { return bits_.size(); }
  /// The bits as bytes, with zero bits put in front to fill the first.
  [[nodiscard]] std::string bytes() const;

  friend bool operator==(const Binary&, const Binary&) = default;

private:
  std::string bits_;
};

enum class ValueKind : std::uint8_t {
  unset,   ///< `$`
  derived, ///< `*`: a subtype computes this attribute
  integer,
  real,
  logical, ///< BOOLEAN too
  string,
  binary,
  enumeration,
  reference,
  list,    ///< any aggregate
  typed,   ///< a value with the name of its defined type, as a SELECT needs it
  verbatim ///< a Part 21 token kept as written: `-1.#IND`, `@12`, `#CONSTANT`, `<uri>`
};

[[nodiscard]] std::string_view to_string(ValueKind kind);

class ValueSequence;

namespace detail {
struct ValueOrigin;
} // namespace detail

/// A stored value read in place. It is to `Value` what `std::string_view` is to `std::string`.
/// The `as_` functions look through type names, and throw `InputError` on another kind.
class ValueView {
public:
  /// An unset value.
  ValueView() = default;

  [[nodiscard]] ValueKind kind() const;
  [[nodiscard]] bool is_unset() const { return encoded_.front() == '\0'; }

  [[nodiscard]] std::int64_t as_integer() const;
  /// Takes integers too.
  [[nodiscard]] double as_real() const;
  [[nodiscard]] Logical as_logical() const;
  [[nodiscard]] bool as_boolean() const;
  /// UTF-8.
  [[nodiscard]] std::string_view as_string() const;
  [[nodiscard]] Binary as_binary() const;
  /// The item in upper case. Part 21 cannot tell `.T.`, `.F.` and `.U.` from logicals, so their
  /// kind is `logical` and this takes them too.
  [[nodiscard]] std::string_view as_enumeration() const;
  [[nodiscard]] InstanceId as_reference() const;
  [[nodiscard]] ValueSequence as_list() const;
  [[nodiscard]] std::string_view as_verbatim() const;

  /// Of a typed value: the type's name in upper case, and the value it names.
  [[nodiscard]] std::string_view type_name() const;
  [[nodiscard]] ValueView typed_value() const;
  /// The value without any type names around it.
  [[nodiscard]] ValueView untyped() const;

  /// The bytes as the database stores them.
  [[nodiscard]] std::string_view encoded() const { return encoded_; }

private:
  friend class Value;
  friend class ValueSequence;
  explicit ValueView(std::string_view encoded) : encoded_(encoded) {}

  std::string_view encoded_{"\0", 1};
};

/// Same kind and same content. An integer equals the real of the same value.
[[nodiscard]] bool operator==(ValueView left, ValueView right);

/// Part 21 notation, except that text stays UTF-8: `(#1,IFCLABEL('Tür'),.T.)`.
[[nodiscard]] std::string to_string(ValueView value);

/// The elements of an aggregate or the attributes of a record, read in place.
class ValueSequence {
public:
  class Iterator {
  public:
    using value_type = ValueView;
    using difference_type = std::ptrdiff_t;

    Iterator() = default;
    explicit Iterator(std::string_view rest) : rest_(rest), size_(first_size(rest)) {}

    ValueView operator*() const { return ValueView({rest_.data(), size_}); }
    Iterator& operator++() {
      rest_.remove_prefix(size_);
      size_ = first_size(rest_);
      return *this;
    }
    Iterator operator++(int) { return std::exchange(*this, std::next(*this)); }
    bool operator==(const Iterator& other) const { return rest_.size() == other.rest_.size(); }

    using iterator_category = std::forward_iterator_tag;
    using reference = ValueView;
    using pointer = void;

  private:
    std::string_view rest_;
    std::size_t size_ = 0;
  };

  ValueSequence() = default;
  /// Over encoded values that follow one another.
  explicit ValueSequence(std::string_view encoded, std::size_t count = uncounted)
      : encoded_(encoded), count_(count) {}

  [[nodiscard]] Iterator begin() const { return Iterator(encoded_); }
  [[nodiscard]] Iterator end() const { return {}; }
  [[nodiscard]] bool empty() const { return encoded_.empty(); }
  [[nodiscard]] std::size_t size() const;
  /// Unset beyond the end. Takes time in proportion to `index`: loop with iterators.
  [[nodiscard]] ValueView operator[](std::size_t index) const;
  [[nodiscard]] std::string_view encoded() const { return encoded_; }

private:
  static constexpr std::size_t uncounted = SIZE_MAX;
  static std::size_t first_size(std::string_view encoded);

  std::string_view encoded_;
  std::size_t count_ = 0;
};

/// Any attribute value, owned. What its accessors return by view lives as long as it does.
class Value {
public:
  /// An unset value.
  Value() = default;
  Value(ValueView view) : encoded_(view.encoded()) {}
  template <std::integral Integer>
  Value(Integer number) {
    if constexpr (std::same_as<Integer, bool>) {
      *this = Value(number ? Logical::true_ : Logical::false_);
    } else {
      *this = integer(static_cast<std::int64_t>(number), std::in_range<std::int64_t>(number));
    }
  }
  /// Throws `InputError` unless the number is finite.
  Value(double number);
  Value(Logical logical);
  /// Throws `InputError` unless the text is UTF-8.
  Value(std::string_view text);
  Value(const char* text) : Value(std::string_view(text)) {}
  Value(const std::string& text) : Value(std::string_view(text)) {}
  Value(const Binary& binary);

  static Value derived();
  static Value enumeration(std::string_view item);
  static Value reference(InstanceId id);
  static Value list(std::span<const Value> elements);
  static Value list(std::initializer_list<Value> elements);
  static Value typed(std::string_view type_name, const Value& value);

  [[nodiscard]] ValueView view() const {
    return encoded_.empty() ? ValueView() : ValueView(encoded_);
  }
  operator ValueView() const { return view(); }

  [[nodiscard]] ValueKind kind() const { return view().kind(); }
  [[nodiscard]] bool is_unset() const { return view().is_unset(); }
  [[nodiscard]] std::int64_t as_integer() const { return view().as_integer(); }
  [[nodiscard]] double as_real() const { return view().as_real(); }
  [[nodiscard]] Logical as_logical() const { return view().as_logical(); }
  [[nodiscard]] bool as_boolean() const { return view().as_boolean(); }
  [[nodiscard]] std::string as_string() const { return std::string(view().as_string()); }
  [[nodiscard]] Binary as_binary() const { return view().as_binary(); }
  [[nodiscard]] std::string as_enumeration() const { return std::string(view().as_enumeration()); }
  [[nodiscard]] InstanceId as_reference() const { return view().as_reference(); }
  /// Not for a temporary, whose elements would be gone before a loop reads them.
  [[nodiscard]] ValueSequence as_list() const& { return view().as_list(); }
  void as_list() const&& = delete;

  friend bool operator==(const Value& left, const Value& right) {
    return left.view() == right.view();
  }

private:
  friend struct detail::ValueOrigin;
  static Value integer(std::int64_t number, bool in_range);

  std::string encoded_;
  std::uint32_t origin_ = 0;
};

} // namespace expressdb
