#include "express/syntax/repair.hpp"

#include "core/text/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::express {
namespace {

bool is_word(const Token& token) {
  return token.kind == TokenKind::name || token.is_keyword();
}

bool may_be_in_name(const Token& token) {
  return is_word(token) || token.kind == TokenKind::integer;
}

std::string quoted_token(const FileSyntax& tree, const Token& token) {
  if (token.kind == TokenKind::end) {
    return "the end of the text";
  }
  if (token.kind == TokenKind::string) {
    return "a string";
  }
  return fmt::format("'{}'", token.kind == TokenKind::fixed && !token.is_keyword()
                                 ? std::string(token.spelling())
                                 : abbreviated(tree.text_of(token), 60));
}

bool expects(const ParseResult& failure, std::string_view spelling) {
  return std::ranges::any_of(failure.expected,
                             [&](const Token& token) { return token.is(spelling); });
}

/// Names whole classes of tokens where it can, and leaves out what would only go on with a
/// finished expression.
std::vector<std::string> expected_in_words(const ParseResult& failure) {
  if (expects(failure, "USE")) {
    return {"a declaration such as ENTITY or TYPE", "END_SCHEMA"};
  }
  if (expects(failure, "STRING")) {
    return {"a type"};
  }
  std::vector<std::string> words;
  const bool statement = expects(failure, "REPEAT");
  const bool expression = expects(failure, "QUERY");
  const bool operation = expects(failure, "DIV");
  if (statement || expression || operation) {
    words.emplace_back(statement ? "a statement" : expression ? "an expression" : "an operator");
  }
  for (const Token& token : failure.expected) {
    const std::string_view spelling = token.spelling();
    if (statement || expression) {
      if (spelling.starts_with("END")) {
        words.emplace_back(spelling);
      }
    } else if (token.kind != TokenKind::fixed) {
      words.emplace_back(token.kind == TokenKind::name     ? "a name"
                         : token.kind == TokenKind::string ? "a string"
                         : token.kind == TokenKind::end    ? "the end of the text"
                                                           : "a number");
    } else if (!operation ||
               std::string_view(" ; , ) ] } | THEN OF TO ").find(fmt::format(" {} ", spelling)) !=
                   std::string::npos) {
      words.push_back(token.is_keyword() ? std::string(spelling) : fmt::format("'{}'", spelling));
    }
  }
  return words;
}

class RepairFinder {
public:
  RepairFinder(const FileSyntax& tree, std::uint32_t start, const ParseResult& failure)
      : tree_(tree), failure_(failure), start_(start), stop_(failure.stop),
        found_(tree.tokens[stop_]), before_(tree.tokens[stop_ == start ? stop_ : stop_ - 1]) {}

  std::vector<Repair> run() {
    if (found_.kind == TokenKind::invalid) {
      std::uint32_t count = 1;
      while (tree_.tokens[stop_ + count].kind == TokenKind::invalid) {
        ++count;
      }
      // It may have been meant as a value, and an open string has swallowed the rest of its line.
      const Token value{found_.offset, found_.length, TokenKind::fixed, find_word("?")};
      const Token end{found_.end(), 0, TokenKind::fixed, find_word(";")};
      return {{{stop_, count}}, {{stop_, count, {value}}}, {{stop_, count, {value, end}}}};
    }
    join_schema_name();
    take_as_name(stop_);
    respell(stop_);
    if (stop_ > start_) {
      respell(stop_ - 1);
      insert(";");
      close_block();
      if (found_.is("-")) {
        join_name({});
      }
      replace_punctuation();
      if (is_in_enumeration()) {
        join_name("if these are several items, put ',' between them");
      }
      for (const std::string_view missing : {",", ":", ")", "]", "=", "OF", "THEN", "FROM", "("}) {
        insert(missing);
      }
      join_name({});
      take_as_name(stop_ - 1);
      if (before_.is(",") || before_.is(";")) {
        remove(stop_ - 1);
      }
    }
    remove(stop_);
    return std::move(repairs_);
  }

private:
  [[nodiscard]] std::string_view between(const Token& first, const Token& last) const {
    return tree_.source.text().substr(first.offset, last.end() - first.offset);
  }
  [[nodiscard]] bool on_one_line(const Token& first, const Token& last) const {
    return between(first, last).find('\n') == std::string_view::npos;
  }
  [[nodiscard]] bool is_in_enumeration() const {
    return tree_.tokens[start_].is("TYPE") &&
           std::any_of(tree_.tokens.begin() + start_, tree_.tokens.begin() + stop_,
                       [](const Token& token) { return token.is("ENUMERATION"); });
  }
  [[nodiscard]] Token made_up(std::string_view spelling) const {
    return {before_.end(), 0, TokenKind::fixed, find_word(spelling)};
  }
  void add(TokenEdit edit, const Token& place, std::string message, std::string note = {}) {
    repairs_.push_back({std::move(edit), Problem::syntax_error, tree_.span_of(place),
                        std::move(message), std::move(note)});
  }

  static std::string as_one_name(std::string_view words) {
    std::string name;
    for (const char c : words) {
      if (is_letter(c) || is_digit(c)) {
        name += c;
      } else if (!name.ends_with('_')) {
        name += '_';
      }
    }
    return name.ends_with('_') ? name.substr(0, name.size() - 1) : name;
  }

  void join(std::uint32_t first, std::uint32_t end) {
    const std::string_view words = between(tree_.tokens[first], tree_.tokens[end - 1]);
    const Token name{tree_.tokens[first].offset, static_cast<std::uint32_t>(words.size()),
                     TokenKind::name};
    add({first, end - first, {name}}, name,
        fmt::format("a name is one word of letters, digits and '_' that starts with a letter{}",
                    is_letter(words.front()) ? "; write '" + as_one_name(words) + "'" : ""));
  }

  void join_schema_name() {
    if (!tree_.tokens[start_].is("SCHEMA") || stop_ == start_) {
      return;
    }
    std::uint32_t end = start_ + 1;
    while (tree_.tokens[end].kind != TokenKind::end && !tree_.tokens[end].is(";") &&
           !tree_.tokens[end].is("ENTITY") && !tree_.tokens[end].is("TYPE") && end < start_ + 40) {
      ++end;
    }
    if (end > start_ + 2 && on_one_line(tree_.tokens[start_ + 1], tree_.tokens[end - 1])) {
      join(start_ + 1, end);
    }
  }

  /// `in work`, `e-mail`, `3d`.
  void join_name(const std::string& note) {
    const std::uint32_t first = found_.kind == TokenKind::integer && !is_word(before_) ? stop_
                                : may_be_in_name(before_)                              ? stop_ - 1
                                                                                       : stop_;
    std::uint32_t end = first;
    while (end < first + 8 && on_one_line(tree_.tokens[first], tree_.tokens[end]) &&
           (may_be_in_name(tree_.tokens[end]) || (end > first && tree_.tokens[end].is("-")))) {
      ++end;
      if (end > first + 1 && end > stop_ && !tree_.tokens[end - 1].is("-")) {
        join(first, end);
        repairs_.back().note = note;
      }
    }
  }

  void take_as_name(std::uint32_t index) {
    const Token& word = tree_.tokens[index];
    if (word.is_keyword() && !word.spelling().starts_with("END_")) {
      repairs_.push_back({{index, 1, {{word.offset, word.length, TokenKind::name}}},
                          Problem::reserved_word,
                          tree_.span_of(word),
                          reserved_word_message(tree_.text_of(word))});
    }
  }

  void respell(std::uint32_t index) {
    const Token& word = tree_.tokens[index];
    if (word.kind != TokenKind::name || word.length < 3) {
      return;
    }
    Suggester keyword(tree_.text_of(word));
    for (const std::string_view spelling : spellings) {
      keyword.consider(spelling);
    }
    if (!keyword.best().empty()) {
      add({index, 1, {{word.offset, word.length, TokenKind::fixed, find_word(keyword.best())}}},
          word, fmt::format("unexpected {}{}", quoted_token(tree_, word), keyword.hint()));
    }
  }

  void insert(std::string_view spelling) {
    const Token missing = made_up(spelling);
    std::string note;
    if (spelling == "," && is_word(before_) && is_word(found_) && on_one_line(before_, found_)) {
      note = fmt::format("if '{}' is one name, write '{}'", between(before_, found_),
                         as_one_name(between(before_, found_)));
    }
    add({stop_, 0, {missing}}, missing,
        fmt::format("expected '{}' after {}", spelling, quoted_token(tree_, before_)), note);
  }

  void close_block() {
    for (const Token& closer : failure_.expected) {
      if (!closer.spelling().starts_with("END")) {
        continue;
      }
      const std::string message =
          fmt::format("expected '{};' before {}", closer.spelling(), quoted_token(tree_, found_));
      add({stop_, 0, {made_up(closer.spelling()), made_up(";")}}, found_, message);
      if (found_.spelling().starts_with("END")) {
        replace(closer.spelling());
      }
    }
  }

  void replace(std::string_view spelling) {
    add({stop_, 1, {{found_.offset, found_.length, TokenKind::fixed, find_word(spelling)}}}, found_,
        fmt::format("expected '{}' in place of {}", spelling, quoted_token(tree_, found_)));
  }

  void replace_punctuation() {
    if (found_.kind == TokenKind::fixed && !found_.is_keyword()) {
      for (const std::string_view spelling : {",", ";", ":", ":=", "=", ")", "]"}) {
        replace(spelling);
      }
    }
  }

  void remove(std::uint32_t index) {
    const Token& token = tree_.tokens[index];
    if (token.kind == TokenKind::fixed && !token.is_keyword()) {
      add({index, 1}, token, fmt::format("unexpected {}; remove it", quoted_token(tree_, token)));
    } else if (token.kind != TokenKind::end) {
      add({index, 1}, token, describe_mismatch(tree_, failure_));
    }
  }

  const FileSyntax& tree_;
  const ParseResult& failure_;
  std::uint32_t start_;
  std::uint32_t stop_;
  const Token& found_;
  const Token& before_;
  std::vector<Repair> repairs_;
};

} // namespace

std::vector<Repair> propose_repairs(const FileSyntax& tree, std::uint32_t start,
                                    const ParseResult& failure) {
  return RepairFinder(tree, start, failure).run();
}

std::string describe_mismatch(const FileSyntax& tree, const ParseResult& failure) {
  const std::string found = quoted_token(tree, tree.tokens[failure.stop]);
  std::vector<std::string> words = expected_in_words(failure);
  if (words.empty()) {
    return "unexpected " + found;
  }
  const std::string last = std::move(words.back());
  words.pop_back();
  return fmt::format("expected {}{}{}, found {}", join(words, ", "), words.empty() ? "" : " or ",
                     last, found);
}

std::string reserved_word_message(std::string_view name) {
  return fmt::format("'{0}' is a reserved word of EXPRESS; choose another name, such as '{0}_'",
                     name);
}

} // namespace expressdb::express
