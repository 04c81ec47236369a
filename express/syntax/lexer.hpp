#pragma once

#include "express/problems.hpp"

#include <express_grammar.hpp>

namespace expressdb::express {

/// After `fixed`, in the order of the grammar's `tokens` list.
enum class TokenKind : std::uint8_t {
  fixed, ///< a keyword or punctuation
  name,
  integer,
  real,
  string,
  binary,
  invalid, ///< already reported
  end
};

struct Token {
  std::uint32_t offset = 0;
  std::uint32_t length = 0;
  TokenKind kind = TokenKind::end;
  /// Of a fixed token: its index in `spellings`.
  std::uint8_t word = 0;

  [[nodiscard]] std::string_view spelling() const { return spellings[word]; }
  [[nodiscard]] bool is(std::string_view fixed) const { return spelling() == fixed; }
  [[nodiscard]] bool is_keyword() const;
  [[nodiscard]] std::uint32_t end() const { return offset + length; }
};

/// With its delimiters.
struct Remark {
  std::uint32_t offset = 0;
  std::uint32_t end = 0;
};

struct Tokens {
  /// The last is of kind `end`.
  std::vector<Token> tokens;
  std::vector<Remark> remarks;
};

/// A query may also have `==`, `!=`, `#12`, `(*)` and plain text in double quotes.
enum class Dialect : std::uint8_t { express, query };

/// Written by hand because ANTLR's lexer takes longer than all the rest of the compiler.
[[nodiscard]] Tokens tokenize(const SourceText& source, Reporter& reporter,
                              Dialect dialect = Dialect::express);

/// The `Token::word` of a keyword or punctuation, or 0.
[[nodiscard]] std::uint8_t find_word(std::string_view text);

/// What a string token stands for, as UTF-8.
[[nodiscard]] std::string string_value(std::string_view literal);

} // namespace expressdb::express
