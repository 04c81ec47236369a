#include "express/syntax/source.hpp"

#include "core/text/encoding.hpp"
#include "core/text/text.hpp"

#include <algorithm>

namespace expressdb::express {
namespace {

constexpr std::size_t max_source_size = std::size_t{1} << 28;
constexpr std::size_t excerpt_reach = 80;

/// CR LF and CR become LF, so that a schema compiles alike wherever it was saved.
void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) {
    return;
  }
  for (std::size_t next = kept; next < text.size(); ++next) {
    if (text[next] != '\r') {
      text[kept++] = text[next];
    } else if (text[next + 1] != '\n') {
      text[kept++] = '\n';
    }
  }
  text.resize(kept);
}

bool continues_character(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0) == 0x80;
}

} // namespace

SourceText::SourceText(std::string name, std::string_view bytes) : name_(std::move(name)) {
  if (bytes.size() > max_source_size) {
    throw InputError("not-express", "the file is too large to be an EXPRESS schema", {name_});
  }
  DecodedText decoded = decode_text(bytes, name_);
  text_ = std::move(decoded.text);
  is_guessed_ = decoded.is_guessed;
  using namespace std::string_view_literals;
  const std::size_t end = text_.find_last_not_of("\0\x1A \t\r\n"sv) + 1;
  if (const std::size_t padding = text_.find('\0', end);
      padding != std::string::npos && text_.find(';') < end) {
    text_.resize(std::min(padding, text_.find('\x1A', end)));
    was_padded_ = true;
  }
  if (text_.find('\0') != std::string::npos) {
    throw InputError("not-express", "this is a binary file, not an EXPRESS schema", {name_});
  }
  unify_line_ends(text_);
}

std::optional<std::uint32_t> SourceText::first_guessed_character() const {
  if (!is_guessed_) {
    return std::nullopt;
  }
  const auto beyond_ascii = [](char byte) { return static_cast<unsigned char>(byte) >= 0x80; };
  return static_cast<std::uint32_t>(std::ranges::find_if(text_, beyond_ascii) - text_.begin());
}

std::size_t SourceText::line_of(std::size_t offset) const {
  if (line_starts_.empty()) {
    line_starts_.push_back(0);
    for (auto end = text_.find('\n'); end != std::string::npos; end = text_.find('\n', end + 1)) {
      line_starts_.push_back(static_cast<std::uint32_t>(end + 1));
    }
  }
  return std::ranges::upper_bound(line_starts_, offset) - line_starts_.begin() - 1;
}

Place SourceText::place(std::size_t offset) const {
  const std::size_t line = line_of(offset);
  const std::size_t start = line_starts_[line];
  return {name_, line + 1, count_characters(text().substr(start, offset - start)) + 1};
}

Excerpt SourceText::excerpt(std::size_t offset, std::size_t length) const {
  std::size_t start = line_starts_[line_of(offset)];
  std::size_t end = std::min(text_.find('\n', offset), text_.size());
  start = std::max(start, offset - std::min(offset, excerpt_reach));
  end = std::min(end, offset + excerpt_reach);
  while (start < offset && continues_character(text_[start])) {
    ++start;
  }
  while (continues_character(text_[end])) {
    ++end;
  }
  return {text_.substr(start, end - start), count_characters(text().substr(start, offset - start)),
          count_characters(text().substr(offset, std::min(length, end - offset)))};
}

} // namespace expressdb::express
