#include "express/syntax/lexer.hpp"

#include "express/names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace expressdb::express {
namespace {

constexpr std::size_t encoded_character_size = 8;
constexpr std::string_view no_break_space = "\xC2\xA0";

bool is_name_character(char c) {
  return is_letter(c) || is_digit(c) || c == '_';
}

bool is_typographic_quote(char32_t character) {
  return character >= 0x2018 && character <= 0x201F;
}

bool is_beyond_ascii(char c) {
  return static_cast<unsigned char>(c) >= 0x80;
}

std::optional<char32_t> encoded_character(std::string_view digits) {
  std::uint32_t code = 0;
  const char* end = digits.data() + digits.size();
  if (digits.size() != encoded_character_size ||
      std::from_chars(digits.data(), end, code, 16).ptr != end || code > 0x10FFFF ||
      (code >= 0xD800 && code <= 0xDFFF)) {
    return std::nullopt;
  }
  return code;
}

std::optional<std::string> encoded_text(std::string_view digits) {
  std::string text;
  for (std::size_t at = 0; at < digits.size(); at += encoded_character_size) {
    const std::optional<char32_t> character =
        encoded_character(digits.substr(at, encoded_character_size));
    if (!character) {
      return std::nullopt;
    }
    append_utf8(text, *character);
  }
  return text;
}

class Lexer {
public:
  Lexer(const SourceText& source, Reporter& reporter, Dialect dialect)
      : source_(source), reporter_(reporter), is_query_(dialect == Dialect::query),
        text_(source.text()) {}

  Tokens run() {
    result_.tokens.reserve(text_.size() / 6);
    while (next_ < text_.size()) {
      start_ = next_;
      scan();
    }
    const std::uint32_t end = result_.tokens.empty() ? 0 : result_.tokens.back().end();
    result_.tokens.push_back({end, 0, TokenKind::end});
    return std::move(result_);
  }

private:
  [[nodiscard]] char at(std::size_t offset) const {
    return offset < text_.size() ? text_[offset] : '\0';
  }
  [[nodiscard]] std::string_view scanned() const { return text_.substr(start_, next_ - start_); }
  [[nodiscard]] std::size_t line_end() const {
    return std::min(text_.find('\n', start_), text_.size());
  }
  void skip_while(bool (*accepts)(char)) {
    while (accepts(at(next_))) {
      ++next_;
    }
  }
  [[nodiscard]] Span span() const {
    return {&source_, static_cast<std::uint32_t>(start_),
            static_cast<std::uint32_t>(next_ - start_)};
  }
  void emit(TokenKind kind, std::uint8_t word = 0) {
    result_.tokens.push_back({span().offset, span().length, kind, word});
  }
  void reject(Problem problem, std::string message, TokenKind kind = TokenKind::invalid) {
    reporter_.report(problem, span(), std::move(message));
    emit(kind);
  }

  void scan() {
    const char c = text_[next_];
    if (is_query_ && scan_query_token()) {
      return;
    }
    if (is_space(c) || c == '\x1A') { // DOS editors end a file with Ctrl-Z
      ++next_;
    } else if (is_letter(c)) {
      scan_word();
    } else if (is_digit(c)) {
      scan_number();
    } else if (c == '-' && at(next_ + 1) == '-') {
      next_ = line_end();
      keep_remark();
    } else if (c == '(' && at(next_ + 1) == '*') {
      scan_embedded_remark();
    } else if (c == '\'') {
      scan_string();
    } else if (c == '"') {
      scan_encoded_string();
    } else if (c == '%') {
      scan_binary();
    } else if (text_.substr(next_).starts_with(no_break_space)) {
      next_ += no_break_space.size();
    } else if (!scan_punctuation()) {
      scan_stray();
    }
  }

  bool scan_query_token() {
    const std::string_view rest = text_.substr(next_);
    if (rest.starts_with("==") || rest.starts_with("!=")) {
      next_ += 2;
      emit(TokenKind::fixed, find_word(rest.front() == '=' ? "=" : "<>"));
    } else if (rest.front() == '#' && is_digit(at(next_ + 1))) {
      ++next_;
      skip_while(is_digit);
      emit(TokenKind::name);
    } else if (rest.starts_with("(*)") && !result_.tokens.empty() &&
               same_name(text_.substr(result_.tokens.back().offset, result_.tokens.back().length),
                         "COUNT")) {
      ++next_;
      emit(TokenKind::fixed, find_word("("));
    }
    return next_ != start_;
  }

  void keep_remark() { result_.remarks.push_back({span().offset, span().offset + span().length}); }

  void scan_word() {
    skip_while(is_name_character);
    if (is_beyond_ascii(at(next_)) && !text_.substr(next_).starts_with(no_break_space)) {
      scan_foreign_word();
      return;
    }
    const std::uint8_t word = find_word(scanned());
    emit(word == 0 ? TokenKind::name : TokenKind::fixed, word);
  }

  void scan_foreign_word() {
    skip_while([](char c) { return is_name_character(c) || is_beyond_ascii(c); });
    reject(Problem::invalid_character,
           fmt::format("'{}' is no valid name: a name starts with a letter from A to Z, and goes "
                       "on with such letters, digits and '_'",
                       abbreviated(scanned(), 60)),
           TokenKind::name);
  }

  void scan_number() {
    skip_while(is_digit);
    const std::size_t digits_end = next_;
    if (at(next_) == '.') {
      ++next_;
      skip_while(is_digit);
    }
    if (to_lower(at(next_)) == 'e') {
      const std::size_t digit = next_ + (at(next_ + 1) == '+' || at(next_ + 1) == '-' ? 2 : 1);
      if (is_digit(at(digit))) {
        next_ = digit;
        skip_while(is_digit);
      }
    }
    emit(next_ == digits_end ? TokenKind::integer : TokenKind::real);
  }

  void scan_embedded_remark() {
    std::size_t depth = 0;
    while (next_ < text_.size()) {
      const bool opens = text_[next_] == '(' && at(next_ + 1) == '*';
      const bool closes = text_[next_] == '*' && at(next_ + 1) == ')';
      next_ += opens || closes ? 2 : 1;
      depth += opens ? 1 : 0;
      if (closes && --depth == 0) {
        keep_remark();
        return;
      }
    }
    reporter_.report(Problem::unterminated_remark, {&source_, span().offset, 2},
                     "this remark is never closed with '*)'",
                     "remarks nest: each '(*' within one needs its own '*)'");
    emit(TokenKind::invalid);
  }

  void scan_string() {
    std::size_t close = text_.find('\'', start_ + 1);
    while (close != std::string_view::npos && at(close + 1) == '\'') {
      close = text_.find('\'', close + 2);
    }
    const std::string_view content = text_.substr(start_, close - start_);
    // Published schemas break long strings across lines. One that runs past the end of a statement,
    // or ends where a word begins, has more likely lost its quote.
    const bool runs_on =
        content.find('\n') != std::string_view::npos &&
        (content.find(";\n") != std::string_view::npos || is_letter(at(close + 1)));
    if (close == std::string_view::npos || runs_on) {
      next_ = line_end();
      reject(Problem::unterminated_string, "this string is never closed with a quote (')");
      return;
    }
    next_ = close + 1;
    emit(TokenKind::string);
  }

  void scan_encoded_string() {
    const std::size_t close = text_.find_first_of("\"\n", start_ + 1);
    if (at(close) != '"') {
      next_ = line_end();
      reject(Problem::unterminated_string, "this string is never closed with a quote (\")");
      return;
    }
    next_ = close + 1;
    if (!is_query_ && !encoded_text(text_.substr(start_ + 1, close - start_ - 1))) {
      reject(Problem::invalid_literal,
             "a string in double quotes gives each character as eight hexadecimal digits; "
             "write plain text in single quotes",
             TokenKind::string);
      return;
    }
    emit(TokenKind::string);
  }

  void scan_binary() {
    ++next_;
    skip_while(is_name_character);
    if (scanned().size() == 1 || scanned().find_first_not_of("01", 1) != std::string_view::npos) {
      reject(Problem::invalid_literal, "a binary literal is '%' followed by the digits 0 and 1",
             TokenKind::binary);
    } else {
      emit(TokenKind::binary);
    }
  }

  bool scan_punctuation() {
    const bool may_be_longer = std::string_view(":<>*|").find(text_[next_]) != std::string::npos;
    for (std::size_t length = may_be_longer ? 4 : 1; length > 0; --length) {
      if (const std::uint8_t word = find_word(text_.substr(start_, length)); word != 0) {
        next_ += spellings[word].size();
        emit(TokenKind::fixed, word);
        return true;
      }
    }
    return false;
  }

  [[nodiscard]] bool starts_line_or_follows_semicolon() const {
    return result_.tokens.empty() || result_.tokens.back().is(";") ||
           text_.substr(0, start_).find('\n', result_.tokens.back().end()) != std::string::npos;
  }

  void skip_to_closing_quote() {
    for (std::string_view rest = text_.substr(next_); !rest.empty() && rest.front() != '\n';) {
      if (is_typographic_quote(take_utf8(rest).value_or(0))) {
        next_ = text_.size() - rest.size();
        return;
      }
    }
  }

  void scan_stray() {
    std::string_view rest = text_.substr(next_);
    const char32_t character = take_utf8(rest).value_or(U'\uFFFD');
    if (character == '_' && start_ > 0 && is_digit(text_[start_ - 1])) {
      // The tail of a word such as `29481_Part_2`, which the parser reports as a whole.
      skip_while(is_name_character);
      emit(TokenKind::name);
      return;
    }
    if (character == '_' || (character >= 0xC0 && character < 0x2000)) {
      scan_foreign_word();
      return;
    }
    next_ = text_.size() - rest.size();
    const std::string_view stray = scanned();
    while (text_.substr(next_).starts_with(stray)) {
      next_ += stray.size();
    }
    const bool is_quote = is_typographic_quote(character);
    if (is_quote) {
      skip_to_closing_quote();
    }
    const bool is_dash = character >= 0x2010 && character <= 0x2015;
    const bool starts_remark = is_dash && starts_line_or_follows_semicolon();
    reject(Problem::invalid_character,
           fmt::format("the character '{}' (U+{:04X}) may stand only in a string or a remark{}",
                       stray, static_cast<std::uint32_t>(character),
                       is_quote  ? "; write strings in straight quotes (')"
                       : is_dash ? "; write '-' for minus and '--' to start a remark"
                                 : ""));
    if (starts_remark) { // a word processor has made one dash of `--`
      result_.tokens.pop_back();
      next_ = line_end();
    }
  }

  const SourceText& source_;
  Reporter& reporter_;
  bool is_query_;
  std::string_view text_;
  std::size_t start_ = 0;
  std::size_t next_ = 0;
  Tokens result_;
};

} // namespace

bool Token::is_keyword() const {
  return kind == TokenKind::fixed && is_letter(spelling().front());
}

Tokens tokenize(const SourceText& source, Reporter& reporter, Dialect dialect) {
  return Lexer(source, reporter, dialect).run();
}

std::uint8_t find_word(std::string_view text) {
  static const NameMap<std::uint8_t> words = [] {
    NameMap<std::uint8_t> map;
    for (std::size_t word = 1; word < spellings.size(); ++word) {
      map.emplace(spellings[word], static_cast<std::uint8_t>(word));
    }
    return map;
  }();
  const auto found = words.find(text);
  return found == words.end() ? 0 : found->second;
}

std::string string_value(std::string_view literal) {
  const std::string_view content = literal.substr(1, literal.size() - 2);
  if (literal.front() == '"') {
    return encoded_text(content).value_or(std::string(content));
  }
  std::string value;
  for (std::size_t index = 0; index < content.size(); ++index) {
    value += content[index];
    index += content[index] == '\'' ? 1 : 0;
  }
  return value;
}

} // namespace expressdb::express
