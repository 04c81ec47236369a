#include "part21/chunk.hpp"

#include "core/io/mishap.hpp"
#include "core/text/text.hpp"

namespace expressdb::part21 {
namespace {

/// Small enough that a chunk and what is made of it stay in the processor's cache.
constexpr std::size_t chunk_size = std::size_t{512} << 10;
constexpr std::size_t max_statement_size = std::size_t{256} << 20;

/// Just behind the last `;` that an instance follows, or 0.
std::size_t last_boundary(std::string_view text) {
  for (std::size_t at = text.rfind(';'); at != std::string_view::npos && at != 0;
       at = text.rfind(';', at - 1)) {
    const char* const next = pass_white_space(text.data() + at + 1);
    // Some exporters put a comment before every instance.
    if (starts_instance(next) || (next[0] == '/' && next[1] == '*')) {
      return at + 1;
    }
  }
  return 0;
}

} // namespace

void Chunk::append(std::string_view more) {
  bytes_.append(more);
  pad();
}

void Chunk::read(Input& input, std::size_t count, FileEncoding& encoding) {
  char* const end = bytes_.room(count + text_padding);
  const std::size_t received = input.read(end, count);
  bytes_.end_at(end + received);
  is_last = received < count;
  pad();
  encoding.guess(*this, input);
}

void Chunk::truncate(std::size_t size) {
  bytes_.truncate(size);
  pad();
}

void Chunk::assign_rest(const Chunk& other, const char* start) {
  const Place place = other.place_of(start, {});
  const std::string_view rest(start, other.text().data() + other.text().size());
  if (this != &other) {
    bytes_.clear();
    bytes_.append(rest);
  } else {
    std::memmove(bytes_.data(), rest.data(), rest.size());
  }
  truncate(rest.size());
  line = place.line;
  column = place.column;
  is_last = other.is_last;
}

Place Chunk::place_of(const char* at, const std::string& file) const {
  const std::string_view before(text().data(), at);
  const std::size_t line_start = before.find_last_of("\r\n") + 1;
  return {file, line + count_line_ends(before),
          (line_start == 0 ? column : 1) + count_characters(before.substr(line_start))};
}

Excerpt Chunk::excerpt_at(const char* at) const {
  constexpr std::size_t reach = 60;
  const auto offset = static_cast<std::size_t>(at - text().data());
  std::string_view before =
      text().substr(offset - std::min(offset, reach), std::min(offset, reach));
  before.remove_prefix(before.find_last_of("\r\n") + 1);
  std::string_view after = text().substr(offset, reach);
  after = after.substr(0, after.find_first_of("\r\n"));
  const std::string shown = printable(before);
  return {shown + printable(after), count_characters(shown)};
}

void require_statement_size(const Chunk& chunk, const std::string& file) {
  if (const std::string_view text = chunk.text(); text.size() > max_statement_size) {
    if (const std::size_t zeros = text.find_last_not_of('\0') + 1; zeros != text.size()) {
      throw InputError("syntax-truncated", std::string(describe_mishap(text.substr(zeros))),
                       chunk.place_of(&text[zeros], file));
    }
    throw InputError(
        "statement-too-long",
        "no statement ends within 256 MiB of here; is a string or a comment left open?",
        {file, chunk.line, chunk.column});
  }
}

bool Chunker::next(Chunk& chunk) {
  if (finished_) {
    return false;
  }
  chunk.assign_rest(rest_, rest_.text().data());
  while (!chunk.is_last) {
    require_statement_size(chunk, input_.name());
    chunk.read(input_, std::max(chunk_size, chunk.text().size()), encoding_);
    if (const std::size_t boundary = last_boundary(chunk.text()); boundary != 0 && !chunk.is_last) {
      rest_.assign_rest(chunk, chunk.text().data() + boundary);
      chunk.truncate(boundary);
      return true;
    }
  }
  finished_ = true;
  return true;
}

} // namespace expressdb::part21
