#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <string_view>

namespace expressdb {

static_assert(std::endian::native == std::endian::little, "stored numbers are little-endian");

/// Throws `InputError`: stored bytes do not have the form they were written in.
[[noreturn]] void throw_damaged(std::string_view what);

/// XXH3, whose results are fixed by its specification and may be stored.
[[nodiscard]] std::uint64_t hash_bytes(std::string_view bytes, std::uint64_t seed = 0);

/// Reads a number at any alignment.
template <class Number>
[[nodiscard]] Number load(const char* bytes) {
  Number number{};
  std::memcpy(&number, bytes, sizeof number);
  return number;
}

template <class Number>
void store(char* bytes, Number number) {
  std::memcpy(bytes, &number, sizeof number);
}

/// Maps numbers near zero, of either sign, to small unsigned ones.
[[nodiscard]] constexpr std::uint64_t zigzag(std::int64_t number) {
  return (static_cast<std::uint64_t>(number) << 1) ^ static_cast<std::uint64_t>(number >> 63);
}
[[nodiscard]] constexpr std::int64_t unzigzag(std::uint64_t number) {
  return static_cast<std::int64_t>((number >> 1) ^ (0 - (number & 1)));
}

inline constexpr std::size_t max_varint_size = 10;

/// Seven bits a byte, low bits first. Returns the end.
inline char* write_varint(char* out, std::uint64_t number) {
  for (; number >= 0x80; number >>= 7) {
    *out++ = static_cast<char>(number | 0x80);
  }
  *out++ = static_cast<char>(number);
  return out;
}

/// A growing buffer that, unlike `std::string`, hands out room without clearing it.
class ByteBuffer {
public:
  ByteBuffer() = default;
  ByteBuffer(ByteBuffer&& other) noexcept { swap(other); }
  ByteBuffer& operator=(ByteBuffer&& other) noexcept {
    swap(other);
    return *this;
  }
  ~ByteBuffer();

  /// The end of the content, with at least `count` bytes free behind it. See `end_at`.
  [[nodiscard]] char* room(std::size_t count) {
    if (capacity_ - size_ < count) {
      grow(count);
    }
    return data_ + size_;
  }
  void end_at(const char* end) { size_ = static_cast<std::size_t>(end - data_); }
  void truncate(std::size_t size) { size_ = size; }
  void clear() { size_ = 0; }

  void append(char byte) {
    *room(1) = byte;
    ++size_;
  }
  void append(std::string_view bytes) {
    if (!bytes.empty()) {
      std::memcpy(room(bytes.size()), bytes.data(), bytes.size());
      size_ += bytes.size();
    }
  }
  template <class Number>
  void append_fixed(Number number) {
    store(room(sizeof number), number);
    size_ += sizeof number;
  }
  void append_varint(std::uint64_t number) { end_at(write_varint(room(max_varint_size), number)); }
  /// With its length in front.
  void append_text(std::string_view text) {
    append_varint(text.size());
    append(text);
  }

  [[nodiscard]] char* data() { return data_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] std::string_view view() const { return {data_, size_}; }

private:
  void grow(std::size_t count);
  void swap(ByteBuffer& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
  }

  char* data_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

/// Reads what a `ByteBuffer` wrote, and throws rather than pass the end.
class ByteReader {
public:
  explicit ByteReader(std::string_view bytes)
      : next_(bytes.data()), end_(bytes.data() + bytes.size()) {}

  std::uint64_t varint() {
    std::uint64_t number = 0;
    for (unsigned shift = 0; shift < 64 && next_ != end_; shift += 7) {
      const auto byte = static_cast<unsigned char>(*next_++);
      number |= std::uint64_t{byte & 0x7FU} << shift;
      if (byte < 0x80) {
        return number;
      }
    }
    throw_damaged("a number is cut short");
  }
  std::string_view take(std::uint64_t count) {
    if (count > rest().size()) {
      throw_damaged("a field is cut short");
    }
    next_ += count;
    return {next_ - count, count};
  }
  template <class Number>
  Number fixed() {
    return load<Number>(take(sizeof(Number)).data());
  }
  std::string_view text() { return take(varint()); }

  [[nodiscard]] bool at_end() const { return next_ == end_; }
  [[nodiscard]] std::string_view rest() const { return {next_, end_}; }

private:
  const char* next_;
  const char* end_;
};

} // namespace expressdb
