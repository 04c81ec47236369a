#pragma once

#include "part21/file_encoding.hpp"
#include "part21/text_scan.hpp"

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/core/input.hpp>

namespace expressdb::part21 {

/// A stretch of a file, with `text_padding` behind it.
class Chunk {
public:
  Chunk() { pad(); }

  [[nodiscard]] std::string_view text() const { return bytes_.view(); }
  void append(std::string_view more);
  /// Appends up to `count` bytes, sets `is_last` if there are fewer, and lets `encoding` see them.
  void read(Input& input, std::size_t count, FileEncoding& encoding);
  void truncate(std::size_t size);
  /// Becomes what `other`, which may be this one, has from `start` on.
  void assign_rest(const Chunk& other, const char* start);

  [[nodiscard]] Place place_of(const char* at, const std::string& file) const;
  [[nodiscard]] Excerpt excerpt_at(const char* at) const;

  /// Of its first character.
  std::uint64_t line = 1;
  std::uint64_t column = 1;
  bool is_last = false;

private:
  void pad() { std::memset(bytes_.room(text_padding), 0, text_padding); }

  ByteBuffer bytes_;
};

/// Cuts a file where one instance seems to end and the next to begin. A string or a comment can
/// look like that too, which shows as an unfinished statement at the end of the chunk before.
class Chunker {
public:
  /// `start` is what has been read but not parsed.
  Chunker(Input& input, FileEncoding& encoding, Chunk start)
      : input_(input), encoding_(encoding), rest_(std::move(start)) {}

  /// False once the last chunk has been given.
  bool next(Chunk& chunk);

private:
  Input& input_;
  FileEncoding& encoding_;
  Chunk rest_;
  bool finished_ = false;
};

/// Throws `InputError` if a chunk that is still one statement has grown too large.
void require_statement_size(const Chunk& chunk, const std::string& file);

} // namespace expressdb::part21
