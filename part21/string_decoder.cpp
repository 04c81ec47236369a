#include "part21/string_decoder.hpp"

#include "core/text/encoding.hpp"
#include "core/text/text.hpp"

#include <fmt/core.h>

#include <array>
#include <utility>

namespace expressdb::part21 {
namespace {

/// Reads characters as if line breaks were not there.
class Unbroken {
public:
  Unbroken(const char* at, const char* end) : at_(at), end_(end) {}

  [[nodiscard]] const char* position() const { return at_; }
  /// Zero at the end.
  char peek() {
    while (is_line_end(*at_)) {
      ++at_;
    }
    return *at_;
  }
  [[nodiscard]] bool at_end() { return peek() == '\0' && at_ == end_; }
  char take() { return at_end() ? '\0' : *at_++; }
  /// Passes `expected` if it comes next.
  bool accept(std::string_view expected) {
    Unbroken ahead = *this;
    for (const char c : expected) {
      if (ahead.take() != c) {
        return false;
      }
    }
    *this = ahead;
    return true;
  }
  std::optional<char32_t> take_hex(int digits) {
    char32_t number = 0;
    for (; digits > 0; --digits) {
      const int digit = hex_value(take());
      if (digit < 0) {
        return std::nullopt;
      }
      number = (number << 4) | static_cast<char32_t>(digit);
    }
    return number;
  }
  /// Passes all the hexadecimal digits that come next, and counts them.
  std::size_t pass_hex() {
    std::size_t count = 0;
    for (; hex_value(peek()) >= 0; ++at_) {
      ++count;
    }
    return count;
  }

private:
  const char* at_;
  const char* end_;
};

class StringDecoder {
public:
  StringDecoder(Unbroken text, const FileEncoding& encoding, std::string& out,
                std::vector<DeviationAt>& deviations)
      : text_(text), encoding_(encoding), out_(out), deviations_(deviations) {}

  /// Null if the text ends first.
  const char* decode() {
    while (!text_.at_end()) {
      const char* const at = text_.position();
      const char c = text_.take();
      if (c == '\'') {
        const char* const behind = text_.position();
        if (!text_.accept("'")) {
          return behind;
        }
        out_ += c;
      } else if (c == '\\') {
        escape(at);
      } else if (is_beyond_ascii(c)) {
        raw_bytes(at);
      } else {
        out_ += c;
        if (c < ' ' || c == '\x7F') {
          note(Deviation::control_character, at);
        }
      }
      if (open_run_ != 0 && hex_value(c) < 0) {
        resume_run(at);
      }
    }
    return nullptr;
  }

private:
  /// Once a string for each kind.
  void note(Deviation kind, const char* at, std::string detail = {}) {
    const unsigned bit = 1U << static_cast<unsigned>(kind);
    if ((std::exchange(noted_, noted_ | bit) & bit) == 0) {
      deviations_.push_back({kind, at, std::move(detail)});
    }
  }

  void raw_bytes(const char* at) {
    std::string stretch(1, *at);
    while (is_beyond_ascii(text_.peek())) {
      stretch += text_.take();
    }
    if (encoding_.kind() == FileEncoding::Kind::windows_1252) {
      note(Deviation::legacy_bytes, at);
      append_windows_1252(out_, stretch);
    } else if (encoding_.kind() == FileEncoding::Kind::converted) {
      converted_bytes(stretch, at);
    } else {
      const Utf8Counts counts = append_mended_utf8(out_, stretch);
      for (const auto& [kind, count] : {std::pair(Deviation::raw_utf8, counts.characters),
                                        std::pair(Deviation::cut_character, counts.cut_characters),
                                        std::pair(Deviation::stray_byte, counts.stray_bytes)}) {
        if (count != 0) {
          note(kind, at);
        }
      }
    }
  }

  void converted_bytes(std::string_view stretch, const char* at) {
    while (!stretch.empty()) {
      const std::size_t sound = std::min(stretch.find(FileEncoding::stand_in), stretch.size());
      const std::size_t end =
          std::min(stretch.find_first_not_of(FileEncoding::stand_in, sound), stretch.size());
      out_ += stretch.substr(0, sound);
      stretch.remove_prefix(end);
      if (end != sound) {
        // Text that was cut to a number of bytes has the damage where it ends.
        const bool is_cut = stretch.empty() && end - sound < 4 && encoding_.upper_half().empty() &&
                            (sound != 0 || text_.peek() == '\'');
        append_utf8(out_, replacement_character);
        note(is_cut ? Deviation::cut_character : Deviation::invalid_bytes, at);
      }
    }
  }

  void escape(const char* at) {
    const Unbroken behind_backslash = text_;
    if (text_.accept("\\") && !is_escape_behind_path(at)) {
      out_ += '\\';
      return;
    }
    text_ = behind_backslash;
    if (!directive(at)) {
      text_ = behind_backslash;
      out_ += '\\';
      note(Deviation::lone_backslash, at);
    }
  }

  /// Digits that only `\X0\` ends go on with the run that something has interrupted.
  void resume_run(const char* at) {
    Unbroken ahead = text_;
    const std::size_t count = ahead.pass_hex();
    if (count != 0 && count % open_run_ == 0 && ahead.accept("\\X0\\")) {
      wide_characters(open_run_, at);
    }
  }

  /// Behind `\\`: whether the second backslash starts an escape, as in `folder\\X2\00DC\X0\`. A
  /// writer that doubles backslashes would have doubled the later ones too.
  [[nodiscard]] bool is_escape_behind_path(const char* at) const {
    Unbroken ahead = text_;
    if (ahead.accept("X2\\") || ahead.accept("X4\\")) {
      const std::size_t count = ahead.pass_hex();
      return count != 0 && count % 4 == 0 && ahead.accept("\\X0\\");
    }
    // At the start it is more likely the name of a server.
    if (at[-1] == '\'') {
      return false;
    }
    if (ahead.accept("X\\")) {
      return ahead.take_hex(2).has_value();
    }
    return ahead.accept("S\\") && !is_one_of(ahead.peek(), "\\XSP'");
  }

  /// Appends nothing if it returns false.
  bool directive(const char* at) {
    if (text_.accept("S\\")) {
      return upper_half(at);
    }
    if (text_.accept("X\\")) {
      const std::optional<char32_t> character = text_.take_hex(2);
      if (character) {
        latin_character(*character, at);
      }
      return character.has_value();
    }
    if (text_.accept("X2\\")) {
      return wide_characters(4, at);
    }
    if (text_.accept("X4\\")) {
      return wide_characters(8, at);
    }
    if (open_run_ != 0 && text_.accept("X0")) {
      text_.accept("\\");
      open_run_ = 0;
      return true;
    }
    if (text_.accept("P")) {
      const char page = text_.take();
      if (page >= 'A' && page <= 'I' && text_.accept("\\")) {
        page_ = page - 'A' + 1;
        return true;
      }
    }
    return false;
  }

  /// Of ISO 8859-1, unless an encoding is named and the string selects no page.
  void latin_character(char32_t character, const char* at) {
    const std::size_t start = out_.size();
    append_utf8(out_, character);
    if (character < 0x80 || page_ != 0 || encoding_.upper_half().empty()) {
      return;
    }
    const std::string& named = encoding_.upper_half()[character - 0x80];
    if (std::string_view(out_).substr(start) != named) {
      out_.replace(start, std::string::npos, named);
      named.empty() ? no_such_character(at) : note(Deviation::named_code_page, at);
    }
  }

  bool upper_half(const char* at) {
    const char low = text_.take();
    if (low < ' ' || low > '~') {
      return false;
    }
    // Some writers double this quote too. It cannot end the string if no delimiter follows.
    if (Unbroken ahead = text_;
        low == '\'' && ahead.accept("'") && !is_one_of(ahead.peek(), ",)' \t/")) {
      text_.take();
    }
    const auto byte = static_cast<char>(low | 0x80);
    std::string_view bytes(&byte, 1);
    if (page_ <= 1) {
      latin_character(static_cast<unsigned char>(byte), at);
    } else if (!page_converter().convert(bytes, out_)) {
      no_such_character(at);
    }
    return true;
  }

  [[nodiscard]] Transcoder& page_converter() const {
    thread_local std::array<std::optional<Transcoder>, 10> converters;
    std::optional<Transcoder>& converter = converters.at(static_cast<std::size_t>(page_));
    return converter ? *converter : converter.emplace("ISO-8859-" + std::to_string(page_));
  }

  bool wide_characters(unsigned digits, const char* at) {
    Unbroken behind = text_;
    const std::size_t count = behind.pass_hex();
    const bool is_closed = behind.accept("\\X0\\");
    if (!is_closed && count < digits) {
      return false;
    }
    if (!is_closed || count % digits != 0) {
      note(Deviation::damaged_run, at,
           fmt::format("this \\X{}\\ run has {}{}", digits / 2, counted(count, "digit"),
                       is_closed ? "" : " and no \\X0\\ behind them"));
      // Such a writer has often copied its buffer whole: byte-order mark, text and final zero.
      text_.accept("FEFF");
    }
    open_run_ = is_closed ? 0 : digits;
    while (wide_character(digits, at)) {
    }
    if (Unbroken rest = text_; is_closed) {
      const auto left = static_cast<int>(rest.pass_hex());
      if (const char32_t number = text_.take_hex(left).value_or(0); number != 0) {
        // With no whole group before them, the digits lack only their leading zeros.
        count < digits ? append_character(number, at) : no_such_character(at);
      }
      text_.accept("\\X0\\");
    }
    return true;
  }

  /// False if no whole group of digits comes next.
  bool wide_character(unsigned digits, const char* at) {
    Unbroken ahead = text_;
    std::optional<char32_t> character = ahead.take_hex(static_cast<int>(digits));
    if (!character) {
      return false;
    }
    text_ = ahead;
    if (*character >= 0xD800 && *character < 0xDC00) {
      // The second half of a pair may have an escape of its own.
      ahead.accept("\\X0\\\\X2\\");
      if (const char32_t low = ahead.take_hex(static_cast<int>(digits)).value_or(0);
          low >= 0xDC00 && low < 0xE000) {
        character = 0x10000 + ((*character - 0xD800) << 10) + (low - 0xDC00);
        text_ = ahead;
      }
    }
    append_character(*character, at);
    return true;
  }

  void append_character(char32_t character, const char* at) {
    if ((character >= 0xD800 && character < 0xE000) || character > 0x10FFFF) {
      no_such_character(at);
    } else {
      append_utf8(out_, character);
    }
  }

  void no_such_character(const char* at) {
    append_utf8(out_, replacement_character);
    note(Deviation::no_such_character, at);
  }

  Unbroken text_;
  const FileEncoding& encoding_;
  std::string& out_;
  std::vector<DeviationAt>& deviations_;
  unsigned noted_ = 0;
  /// The part of ISO 8859 that `\P` has selected, or 0.
  int page_ = 0;
  /// The digits to a character of a run that still lacks its `\X0\`, or 0.
  unsigned open_run_ = 0;
};

} // namespace

const char* decode_string(const char* start, const char* end, const FileEncoding& encoding,
                          std::string& out, std::vector<DeviationAt>& deviations) {
  out.clear();
  return StringDecoder({start, end}, encoding, out, deviations).decode();
}

const char* string_end(const char* start, const char* end) {
  std::string text;
  std::vector<DeviationAt> deviations;
  return decode_string(start, end, {}, text, deviations);
}

} // namespace expressdb::part21
