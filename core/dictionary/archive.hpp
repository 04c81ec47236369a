#pragma once

#include "core/values/bytes.hpp"

#include <map>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

// Plain structs to bytes and back. A struct takes part through one function for both directions,
//
//   void fields(auto& archive, Is<Point> auto& point) { archive(point.x, point.y); }
//
// whose order is the stored format.
namespace expressdb {

template <class Given, class Plain>
concept Is = std::is_same_v<std::remove_const_t<Given>, Plain>;

class ArchiveWriter {
public:
  template <class... Fields>
  void operator()(const Fields&... each) {
    (write(each), ...);
  }
  [[nodiscard]] std::string_view bytes() const { return out_.view(); }

private:
  template <class Field>
  void write(const Field& field) {
    if constexpr (std::is_same_v<Field, std::uint32_t>) {
      out_.append_varint(field + 1U); // so that no_id takes one byte
    } else if constexpr (std::is_same_v<Field, std::int64_t>) {
      out_.append_varint(zigzag(field));
    } else if constexpr (std::is_integral_v<Field> || std::is_enum_v<Field>) {
      out_.append_varint(static_cast<std::uint64_t>(field));
    } else {
      fields(*this, field);
    }
  }
  void write(const std::string& text) { out_.append_text(text); }
  template <class Element>
  void write(const std::optional<Element>& optional) {
    write(optional.has_value());
    if (optional) {
      write(*optional);
    }
  }
  template <class Element>
  void write(const std::vector<Element>& elements) {
    out_.append_varint(elements.size());
    for (const Element& element : elements) {
      write(element);
    }
  }
  template <class Key, class Mapped>
  void write(const std::map<Key, Mapped>& entries) {
    out_.append_varint(entries.size());
    for (const auto& [key, mapped] : entries) {
      (*this)(key, mapped);
    }
  }

  ByteBuffer out_;
};

class ArchiveReader {
public:
  explicit ArchiveReader(std::string_view bytes) : in_(bytes) {}

  template <class... Fields>
  void operator()(Fields&... each) {
    (read(each), ...);
  }
  [[nodiscard]] bool at_end() const { return in_.at_end(); }

private:
  static constexpr unsigned max_depth = 1000;

  template <class Field>
  void read(Field& field) {
    if constexpr (std::is_same_v<Field, std::uint32_t>) {
      field = static_cast<std::uint32_t>(in_.varint()) - 1U;
    } else if constexpr (std::is_same_v<Field, std::int64_t>) {
      field = unzigzag(in_.varint());
    } else if constexpr (std::is_integral_v<Field> || std::is_enum_v<Field>) {
      field = static_cast<Field>(in_.varint());
    } else {
      fields(*this, field);
    }
  }
  void read(std::string& text) { text = in_.text(); }
  template <class Element>
  void read(std::optional<Element>& optional) {
    if (in_.varint() != 0) {
      read(optional.emplace());
    }
  }
  template <class Element>
  void read(std::vector<Element>& elements) {
    if (++depth_ > max_depth) {
      throw_damaged("tables are nested too deeply");
    }
    elements.resize(count());
    for (Element& element : elements) {
      read(element);
    }
    --depth_;
  }
  template <class Key, class Mapped>
  void read(std::map<Key, Mapped>& entries) {
    for (std::size_t left = count(); left > 0; --left) {
      Key key{};
      read(key);
      read(entries[key]);
    }
  }
  std::size_t count() {
    const std::uint64_t elements = in_.varint();
    if (elements > in_.rest().size()) {
      throw_damaged("a table is cut short");
    }
    return elements;
  }

  ByteReader in_;
  unsigned depth_ = 0;
};

} // namespace expressdb
