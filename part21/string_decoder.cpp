#include "part21/string_decoder.hpp"

#include "core/text/encoding.hpp"
#include "core/text/text.hpp"

#include <utility>

namespace expressdb::part21 {
namespace {

constexpr char32_t replacement_character = 0xFFFD;

/// Reads characters as if line breaks were not there.
class Unbroken {
public:
  Unbroken(const char* at, const char* end) : at_(at), end_(end) {}

  [[nodiscard]] const char* position() const { return at_; }
  /// Zero at the end.
  char peek() {
    while (*at_ == '\r' || *at_ == '\n') {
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

private:
  const char* at_;
  const char* end_;
};

class StringDecoder {
public:
  StringDecoder(Unbroken text, std::string& out, std::vector<DeviationAt>& deviations)
      : text_(text), out_(out), deviations_(deviations) {}

  /// Null if the text ends first, or if it is not `legacy` and `met_stray_byte`.
  const char* decode(bool legacy) {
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
      } else if (static_cast<unsigned char>(c) < 0x80) {
        out_ += c;
        if (c < ' ' || c == '\x7F') {
          note(Deviation::control_character, at);
        }
      } else if (legacy) {
        note(Deviation::legacy_bytes, at);
        append_utf8(out_, from_windows_1252(static_cast<unsigned char>(c)));
      } else if (!raw_utf8(c, at)) {
        met_stray_byte = true;
        break;
      }
    }
    return nullptr;
  }

  bool met_stray_byte = false;

private:
  /// Once a string for each kind.
  void note(Deviation kind, const char* at) {
    const unsigned bit = 1U << static_cast<unsigned>(kind);
    if ((std::exchange(noted_, noted_ | bit) & bit) == 0) {
      deviations_.push_back({kind, at});
    }
  }

  bool raw_utf8(char first, const char* at) {
    std::string sequence(1, first);
    while (sequence.size() < 4 && (text_.peek() & 0xC0) == 0x80) {
      sequence += text_.take();
    }
    note(Deviation::raw_utf8, at);
    out_ += sequence;
    return is_utf8(sequence);
  }

  void escape(const char* at) {
    const Unbroken behind_backslash = text_;
    const std::size_t size_before = out_.size();
    if (text_.accept("\\")) {
      out_ += '\\';
    } else if (!directive(at)) {
      text_ = behind_backslash;
      out_.resize(size_before);
      out_ += '\\';
      note(Deviation::lone_backslash, at);
    }
  }

  bool directive(const char* at) {
    if (text_.accept("S\\")) {
      return upper_half(at);
    }
    if (text_.accept("X\\")) {
      const std::optional<char32_t> character = text_.take_hex(2);
      append_utf8(out_, character.value_or(0));
      return character.has_value();
    }
    if (text_.accept("X2\\")) {
      return wide_characters(4, at);
    }
    if (text_.accept("X4\\")) {
      return wide_characters(8, at);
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

  bool upper_half(const char* at) {
    const char low = text_.take();
    if (low < ' ' || low > '~') {
      return false;
    }
    // Some writers double this quote too. It cannot end the string if no delimiter follows.
    if (Unbroken ahead = text_;
        low == '\'' && ahead.accept("'") &&
        std::string_view(",)' \t/").find(ahead.peek()) == std::string_view::npos) {
      text_.take();
    }
    const auto byte = static_cast<char>(low | 0x80);
    std::string_view bytes(&byte, 1);
    if (page_ == 1) {
      append_utf8(out_, static_cast<unsigned char>(byte));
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

  bool wide_characters(int digits, const char* at) {
    while (!text_.accept("\\X0\\")) {
      std::optional<char32_t> character = text_.take_hex(digits);
      if (!character) {
        return false;
      }
      if (*character >= 0xD800 && *character < 0xDC00) {
        // The second half of a pair may have an escape of its own.
        Unbroken ahead = text_;
        ahead.accept("\\X0\\\\X2\\");
        if (const char32_t low = ahead.take_hex(digits).value_or(0);
            low >= 0xDC00 && low < 0xE000) {
          character = 0x10000 + ((*character - 0xD800) << 10) + (low - 0xDC00);
          text_ = ahead;
        }
      }
      if ((*character >= 0xD800 && *character < 0xE000) || *character > 0x10FFFF) {
        no_such_character(at);
      } else {
        append_utf8(out_, *character);
      }
    }
    return true;
  }

  void no_such_character(const char* at) {
    append_utf8(out_, replacement_character);
    note(Deviation::no_such_character, at);
  }

  Unbroken text_;
  std::string& out_;
  std::vector<DeviationAt>& deviations_;
  unsigned noted_ = 0;
  int page_ = 1;
};

} // namespace

const char* decode_string(const char* start, const char* end, std::string& out,
                          std::vector<DeviationAt>& deviations) {
  const std::size_t earlier = deviations.size();
  out.clear();
  StringDecoder as_utf8({start, end}, out, deviations);
  const char* const behind = as_utf8.decode(false);
  if (!as_utf8.met_stray_byte) {
    return behind;
  }
  deviations.resize(earlier);
  out.clear();
  return StringDecoder({start, end}, out, deviations).decode(true);
}

} // namespace expressdb::part21
