#pragma once

#include "core/values/bytes.hpp"

#include <expressdb/runtime/shape.hpp>

// A stored record: its shape with two flags, its line, what the flags announce, then its values.
namespace expressdb::record_format {

inline constexpr std::uint64_t has_text_id = 1;
inline constexpr std::uint64_t has_section = 2;
inline constexpr unsigned flag_bits = 2;

inline void append(ByteBuffer& out, const Record& record) {
  char* end = out.room(2 * max_varint_size);
  end = write_varint(end, (std::uint64_t{record.shape->id} << flag_bits) |
                              (record.text_id.empty() ? 0 : has_text_id) |
                              (record.section == 0 ? 0 : has_section));
  out.end_at(write_varint(end, record.line));
  if (!record.text_id.empty()) {
    out.append_text(record.text_id);
  }
  if (record.section != 0) {
    out.append_varint(record.section);
  }
  out.append(record.values.encoded());
}

[[nodiscard]] inline std::uint64_t shape_id(std::string_view bytes) {
  return ByteReader(bytes).varint() >> flag_bits;
}

[[nodiscard]] inline Record decode(InstanceId id, const Shape& shape, std::string_view bytes) {
  ByteReader reader(bytes);
  const std::uint64_t flags = reader.varint();
  Record record{.id = id, .shape = &shape, .line = reader.varint()};
  if ((flags & has_text_id) != 0) {
    record.text_id = reader.text();
  }
  if ((flags & has_section) != 0) {
    record.section = static_cast<std::uint32_t>(reader.varint());
  }
  record.values = ValueSequence(reader.rest(), shape.slots.size());
  return record;
}

} // namespace expressdb::record_format
