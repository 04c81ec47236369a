#pragma once

#include <expressdb/core/diagnostics.hpp>

#include <optional>
#include <string>
#include <string_view>

namespace expressdb {

/// Converts text in a named encoding to UTF-8, piece by piece.
class Transcoder {
public:
  /// Throws `UsageError` if the system does not know the encoding.
  explicit Transcoder(const std::string& encoding);
  Transcoder(const Transcoder&) = delete;
  Transcoder& operator=(const Transcoder&) = delete;
  ~Transcoder();

  /// Appends what it can convert and removes that from `bytes`; a character cut short stays.
  /// False if it stopped at bytes that the encoding does not have.
  bool convert(std::string_view& bytes, std::string& out);

private:
  void* converter_;
};

/// "UTF-16LE" and the like if the start of a text shows a wide encoding, by a byte-order mark or
/// by the zero bytes of its first two characters.
[[nodiscard]] std::optional<std::string> detect_wide_encoding(std::string_view start);

inline constexpr std::string_view utf8_byte_order_mark = "\xEF\xBB\xBF";

/// The five bytes that Windows-1252 leaves open are read as Latin-1.
void append_windows_1252(std::string& utf8, std::string_view bytes);

struct DecodedText {
  std::string text{};
  /// The bytes were no Unicode, so their code page is a guess.
  bool is_guessed = false;
};

/// A whole text file as UTF-8 without a byte-order mark: from UTF-8, UTF-16 or UTF-32, and
/// otherwise from Windows-1252. Line ends stay. `file` is for the message if it is broken.
[[nodiscard]] DecodedText decode_text(std::string_view bytes, const std::string& file);

} // namespace expressdb
