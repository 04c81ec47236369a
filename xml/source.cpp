#include "xml/source.hpp"

#include "core/text/encoding.hpp"
#include "core/text/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace expressdb::xml {
namespace {

constexpr std::size_t prolog_size = 4096;
constexpr std::size_t piece_size = std::size_t{1} << 16;
constexpr std::size_t longest_reference = 256;

std::string declared_encoding(std::string_view start) {
  start = trim(start);
  const bool is_declaration = start.starts_with("<?xml") && start.size() > 5 && is_space(start[5]);
  start = is_declaration ? start.substr(0, start.find("?>")) : "";
  const std::size_t opening = start.find_first_of("\"'", start.find("encoding"));
  if (opening == std::string_view::npos) {
    return {};
  }
  start.remove_prefix(opening + 1);
  const std::string name(start.substr(0, start.find_first_of("\"'")));
  // A narrow file that declares a wide encoding was saved again as UTF-8.
  const std::string upper = to_upper(name);
  return upper == "UTF8" || upper == "UTF-8" || upper.starts_with("UTF-16") ? "" : name;
}

void convert_to_utf8(Input& input, const ParseOptions& options) {
  const std::string_view start = input.peek(prolog_size);
  const std::string encoding =
      detect_wide_encoding(start).value_or(start.starts_with(utf8_byte_order_mark) ? ""
                                           : options.encoding.empty() ? declared_encoding(start)
                                                                      : options.encoding);
  try {
    if (!encoding.empty()) {
      // 0xFF is no UTF-8, so it is mended and reported like any other bad byte.
      options.recover ? input.transcode_from(encoding, '\xFF') : input.transcode_from(encoding);
    }
  } catch (const UsageError&) {
    if (!options.encoding.empty()) {
      throw;
    }
    throw InputError("bad-encoding",
                     fmt::format("the document declares the unknown encoding '{}'", encoding),
                     {input.name(), 1});
  }
}

bool is_allowed(char32_t c) {
  return c == '\t' || c == '\n' || c == '\r' || (c >= ' ' && c < 0xD800) ||
         (c >= 0xE000 && c <= 0x10FFFF && c != 0xFFFE && c != 0xFFFF);
}

/// Removes what follows an ampersand if that is a character's number, and gives the character.
std::optional<char32_t> take_numbered(std::string_view& text) {
  const bool is_hex = text.starts_with("#x");
  const std::string_view digits = text.substr(text.starts_with('#') ? 1 + is_hex : text.size());
  std::uint32_t number = 0;
  const char* end = std::from_chars(digits.begin(), digits.end(), number, is_hex ? 16 : 10).ptr;
  if (end == digits.begin() || end == digits.end() || *end != ';') {
    return std::nullopt;
  }
  text = {end + 1, text.end()};
  return number;
}

bool starts_entity_name(std::string_view text) {
  const std::size_t end = text.substr(0, longest_reference).find_first_of(";&< ");
  return end != std::string_view::npos && text[end] == ';' && is_name(text.substr(0, end));
}

bool is_start_tag_with_id(std::string_view tag) {
  for (std::size_t at = 1; (at = tag.find("id", at + 1)) != std::string_view::npos;) {
    if (is_space(tag[at - 1]) && trim(tag.substr(at + 2)).starts_with('=')) {
      return is_letter(tag[1]) || tag[1] == '_';
    }
  }
  return false;
}

} // namespace

bool looks_like_xml(Input& input) {
  using namespace std::string_view_literals;
  const std::string_view start = input.peek(prolog_size);
  // White space, the zero bytes of wide encodings, and the bytes of every byte-order mark.
  const std::size_t first = start.find_first_not_of(" \t\r\n\0\xEF\xBB\xBF\xFE\xFF"sv);
  return first != std::string_view::npos && start[first] == '<' &&
         !start.substr(first).starts_with("<<");
}

Source::Source(Input& input, const ParseOptions& options) : input_(input), options_(options) {
  convert_to_utf8(input, options);
  read_more();
  skip(buffer_.starts_with(utf8_byte_order_mark) ? utf8_byte_order_mark.size() : 0);
  skip(std::min(unread().find_first_not_of(" \t\n\v\f\r"), unread().size()));
}

std::size_t Source::read(char* buffer, std::size_t size) {
  const std::size_t count = !unread().empty() || read_more() ? unread().copy(buffer, size) : 0;
  used_ += count;
  return count;
}

void Source::put_back(std::string_view text) {
  const std::size_t room = std::min(used_, text.size());
  used_ -= room;
  buffer_.replace(used_, room, text);
}

bool Source::skip_to_id() {
  for (bool has_more = true; has_more || !unread().empty();) {
    const std::size_t end = unread().find('<', 1);
    if (end == std::string_view::npos && has_more && unread().size() < piece_size) {
      has_more = read_more();
      continue;
    }
    const std::string_view piece = unread().substr(0, end);
    if (piece.starts_with('<') && is_start_tag_with_id(piece.substr(0, piece.find('>')))) {
      return true;
    }
    skip(piece.size());
  }
  return false;
}

bool Source::read_more() {
  const std::size_t kept = unread().size();
  std::char_traits<char>::move(buffer_.data(), unread().data(), kept);
  used_ = 0;
  if (options_.recover) {
    buffer_.resize(kept);
    append_mended();
  } else {
    buffer_.resize(kept + piece_size);
    buffer_.resize(kept + input_.read(&buffer_[kept], piece_size));
  }
  return buffer_.size() > kept;
}

void Source::append_mended() {
  const std::string_view ahead = input_.peek(piece_size + longest_reference);
  std::string_view rest = ahead;
  const auto mend = [&](std::string_view spelling, const char* code, const char* message) {
    buffer_ += spelling;
    options_.recover({Severity::warning, code, message, {input_.name(), mended_line_}});
  };
  while (!rest.empty() && ahead.size() - rest.size() < piece_size) {
    const std::string_view from = rest;
    in_cdata_ = in_cdata_ ? !from.starts_with("]]>") : from.starts_with("<![CDATA[");
    const std::optional<char32_t> written = take_utf8(rest);
    const bool is_reference = written == U'&' && !in_cdata_;
    const std::optional<char32_t> meant = is_reference ? take_numbered(rest) : written;
    mended_line_ += written == U'\n' ? 1 : 0;
    if (!written) {
      mend("\uFFFD", "bad-encoding", "a byte that the encoding does not have is read as U+FFFD");
    } else if (meant && !is_allowed(*meant)) {
      mend("\uFFFD", "xml-syntax", "a character that XML does not allow is read as U+FFFD");
    } else if (!meant && !starts_entity_name(rest)) {
      mend("&amp;", "xml-syntax", "an & that starts no reference is read as text");
    } else {
      buffer_.append(from.data(), from.size() - rest.size());
    }
  }
  std::string passed(ahead.size() - rest.size(), '\0');
  input_.read(passed.data(), passed.size());
}

void Source::skip(std::size_t count) {
  line += static_cast<std::uint64_t>(std::ranges::count(unread().substr(0, count), '\n'));
  used_ += count;
}

} // namespace expressdb::xml
