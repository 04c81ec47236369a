#include "part21/file_encoding.hpp"

#include "core/text/encoding.hpp"
#include "core/text/text.hpp"
#include "part21/chunk.hpp"

#include <uchardet.h>

#include <algorithm>
#include <array>

namespace expressdb::part21 {
namespace {

constexpr std::size_t enough_evidence = 256;
constexpr std::size_t longest_look_ahead = std::size_t{4} << 20;

std::vector<std::string> upper_half_of(const std::string& encoding) {
  Transcoder transcoder(encoding);
  std::vector<std::string> characters(128);
  for (std::size_t index = 0; index < characters.size(); ++index) {
    // The space flushes a letter that the converter holds back in case an accent follows.
    const std::array<char, 2> text{static_cast<char>(index + 128), ' '};
    std::string_view byte(text.data(), 1);
    std::string_view space(&text.back(), 1);
    if (transcoder.convert(byte, characters[index])) {
      if (!byte.empty() || !transcoder.convert(space, characters[index]) || !space.empty()) {
        return {};
      }
      characters[index].pop_back();
    }
  }
  return characters;
}

/// The bytes beyond ASCII in a text, apart from those in comments.
struct EncodingEvidence {
  explicit EncodingEvidence(const Chunk& chunk) {
    const char* const end = chunk.text().data() + chunk.text().size();
    bool in_string = false;
    for (const char* at = chunk.text().data(); at != nullptr && at < end && !is_enough();) {
      const char* const from = at;
      at = find_byte(
          at, [](ByteVector bytes) { return (bytes <= 0) | (bytes == '\'') | (bytes == '/'); });
      if (is_beyond_ascii(*at)) {
        at = weigh(from, at, end);
      } else if (!in_string && at[0] == '/' && at[1] == '*') {
        at = comment_end(at, end);
      } else {
        in_string = in_string != (*at == '\'' && !std::string_view(from, at).ends_with("\\S\\"));
        ++at;
      }
    }
  }

  const char* weigh(const char* from, const char* at, const char* end) {
    const char* const start = at;
    std::string stretch;
    for (; is_beyond_ascii(*at) || *at == '\r' || *at == '\n'; ++at) {
      stretch.append(is_beyond_ascii(*at) ? 1 : 0, *at);
    }
    std::string ignored;
    const Utf8Counts counts = append_mended_utf8(ignored, stretch);
    characters += counts.characters;
    stray_bytes += at == end ? 0 : counts.stray_bytes;
    is_found = true;
    // The letters around tell of the language, and one that follows may be half a character.
    constexpr std::ptrdiff_t reach = 40;
    const char* behind = at;
    while (behind - at < reach && *behind >= ' ' && *behind <= '~' && *behind != '\'') {
      ++behind;
    }
    const bool is_whole = *behind == '\'';
    sample.append(start - std::min(start - from, reach), start).append(stretch);
    sample.append(at, behind).append(is_whole ? " " : "");
    return behind;
  }

  [[nodiscard]] bool is_enough() const { return characters + stray_bytes >= enough_evidence; }
  /// Text in a double-byte code page has a valid sequence by chance for every few stray bytes.
  [[nodiscard]] bool is_utf8() const { return characters != 0 && characters >= 8 * stray_bytes; }

  bool is_found = false;
  std::size_t characters = 0;
  std::size_t stray_bytes = 0;
  std::string sample;
};

/// Empty unless it reads the sample otherwise than Windows-1252 does.
std::string likely_code_page(std::string_view sample) {
  const std::unique_ptr<uchardet, decltype(&uchardet_delete)> detector(uchardet_new(),
                                                                       uchardet_delete);
  uchardet_handle_data(detector.get(), sample.data(), sample.size());
  uchardet_data_end(detector.get());
  const std::string name = uchardet_get_charset(detector.get());
  std::string usual;
  append_windows_1252(usual, sample);
  try {
    std::string other;
    return !name.empty() && name != "UTF-8" && Transcoder(name).convert(sample, other) &&
                   other != usual
               ? name
               : "";
  } catch (const UsageError&) {
    return {};
  }
}

} // namespace

Utf8Counts append_mended_utf8(std::string& out, std::string_view stretch) {
  Utf8Counts counts;
  while (!stretch.empty()) {
    const std::string_view rest = stretch;
    if (take_utf8(stretch)) {
      out.append(rest.data(), stretch.data());
      ++counts.characters;
      continue;
    }
    // A first byte all by itself is more likely a letter of a code page.
    if (rest.size() < 4 && counts.stray_bytes == 0 && (rest.size() > 1 || counts.characters != 0)) {
      const std::string completed = std::string(rest) + "\xA0\x80\x80";
      if (std::string_view first = completed; take_utf8(first)) {
        append_utf8(out, replacement_character);
        ++counts.cut_characters;
        break;
      }
    }
    append_windows_1252(out, rest.substr(0, 1));
    ++counts.stray_bytes;
  }
  return counts;
}

void FileEncoding::settle(Input& input, const std::string& named, Diagnostics& warnings) {
  const std::optional<std::string> wide = detect_wide_encoding(input.peek(4));
  const auto has_mark = [&] { return input.peek(3) == utf8_byte_order_mark; };
  if (!named.empty() && !wide) {
    upper_half_ = upper_half_of(named);
  }
  if (wide) {
    input.transcode_from(*wide);
  } else if (!has_mark()) {
    if (!named.empty()) {
      input.transcode_from(named, stand_in);
      name_ = named;
      kind_ = Kind::converted;
    }
    return;
  }
  if (std::array<char, 3> mark{}; has_mark()) {
    input.read(mark.data(), mark.size());
  }
  kind_ = Kind::utf8;
  warnings.add({Severity::warning,
                "file-encoding",
                wide ? "the file is " + *wide + ", which the standard does not provide for"
                     : "the file starts with a byte-order mark, which the standard does not "
                       "provide for",
                {input.name(), 1, 1}});
}

void FileEncoding::guess(const Chunk& chunk, Input& input) {
  if (kind_ != Kind::undecided || is_ascii(chunk.text())) {
    return;
  }
  EncodingEvidence evidence(chunk);
  if (!evidence.is_found) {
    return;
  }
  if (!evidence.is_enough() && !chunk.is_last) {
    Chunk longer;
    longer.append(chunk.text());
    longer.append(input.peek(longest_look_ahead));
    evidence = EncodingEvidence(longer);
  }
  name_ = evidence.is_utf8() ? "" : likely_code_page(evidence.sample);
  kind_ = evidence.is_utf8() ? Kind::utf8 : Kind::windows_1252;
}

} // namespace expressdb::part21
