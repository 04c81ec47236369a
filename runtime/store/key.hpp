#pragma once

#include "core/values/bytes.hpp"

#include <array>
#include <compare>

// What the store's keys are made of. docs/storage.md describes the format.
namespace expressdb::detail {

/// An entry of an index, and the position of a block in any table.
struct Triple {
  std::uint64_t major = 0;
  std::uint64_t minor = 0;
  std::uint32_t tag = 0;

  friend auto operator<=>(const Triple&, const Triple&) = default;

  [[nodiscard]] static constexpr Triple last_of(std::uint64_t major) {
    return {major, UINT64_MAX, UINT32_MAX};
  }
  /// Wraps around after the greatest.
  [[nodiscard]] Triple next() const {
    if (tag != UINT32_MAX) {
      return {major, minor, tag + 1};
    }
    return minor != UINT64_MAX ? Triple{major, minor + 1, 0} : Triple{major + 1, 0, 0};
  }
};

enum class Table : std::uint8_t {
  catalogue = 0, ///< of model 0, which is no model
  totals = 1,
  schema = 2,
  header = 3,
  records = 4,    ///< (instance)
  references = 5, ///< (target, source, slot)
  extents = 6,    ///< (shape, instance)
  values = 7,     ///< (hash of attribute and value, instance)
  text_ids = 8,   ///< (hash, instance)
  // Stored files, all of model 0.
  file_ledger = 9,
  file_entries = 10, ///< (owner and checksum)
  file_pieces = 11   ///< (piece)
};

inline constexpr std::array index_tables{Table::references, Table::extents, Table::values,
                                         Table::text_ids};

/// One thing for each of `index_tables`.
template <class Element>
struct PerIndex : std::array<Element, index_tables.size()> {
  [[nodiscard]] Element& of(Table table) { return (*this)[position(table)]; }
  [[nodiscard]] const Element& of(Table table) const { return (*this)[position(table)]; }

private:
  static std::size_t position(Table table) {
    return static_cast<std::size_t>(table) - static_cast<std::size_t>(index_tables.front());
  }
};

using ModelNumber = std::uint32_t;

/// A block is stored under the last position it holds.
struct Key {
  static constexpr std::size_t size = 25;
  using Bytes = std::array<char, size>;

  ModelNumber model = 0;
  Table table = Table::catalogue;
  Triple last{};

  /// Big-endian, so that bytes sort as numbers do.
  [[nodiscard]] Bytes bytes() const {
    Bytes out{};
    store(out.data(), __builtin_bswap32(model));
    store(&out[4], table);
    store(&out[5], __builtin_bswap64(last.major));
    store(&out[13], __builtin_bswap64(last.minor));
    store(&out[21], __builtin_bswap32(last.tag));
    return out;
  }
  [[nodiscard]] static Key from(std::string_view bytes) {
    if (bytes.size() != size) {
      throw_damaged("a key has the wrong length");
    }
    return {__builtin_bswap32(load<std::uint32_t>(bytes.data())),
            load<Table>(&bytes[4]),
            {__builtin_bswap64(load<std::uint64_t>(&bytes[5])),
             __builtin_bswap64(load<std::uint64_t>(&bytes[13])),
             __builtin_bswap32(load<std::uint32_t>(&bytes[21]))}};
  }
};

} // namespace expressdb::detail
