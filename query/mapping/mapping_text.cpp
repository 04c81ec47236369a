#include "query/mapping/mapping_text.hpp"

#include "core/text/text.hpp"
#include "express/query_expression.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::migration {
namespace {

/// +1 for a token that begins a block of declarations, and -1 for one that ends it.
int declaration_step(const express::Token& token) {
  if (token.kind != express::TokenKind::fixed) {
    return 0;
  }
  std::string_view word = token.spelling();
  const bool ends = word.starts_with("END_");
  word.remove_prefix(ends ? 4 : 0);
  return word != "FUNCTION" && word != "PROCEDURE" && word != "CONSTANT" ? 0 : ends ? -1 : 1;
}

std::size_t offset_in(std::string_view text, const Place& place) {
  std::string_view rest = text;
  for (std::uint64_t line = 1; line < place.line && rest.find('\n') != std::string_view::npos;
       ++line) {
    rest.remove_prefix(rest.find('\n') + 1);
  }
  for (std::uint64_t column = 1; column < place.column && !rest.empty(); ++column) {
    static_cast<void>(take_utf8(rest));
  }
  return text.size() - rest.size();
}

} // namespace

MappingText::MappingText(const std::string& name, std::string_view bytes) : source_(name, bytes) {
  express::Reporter reporter;
  tokens_ = express::tokenize(source_, reporter).tokens;
  if (reporter.has_errors()) {
    throw InputError(reporter.sorted());
  }
}

const express::Token& MappingText::next(std::size_t ahead) const {
  return tokens_[std::min(at_ + ahead, tokens_.size() - 1)];
}

std::string_view MappingText::text_of(const express::Token& token) const {
  return source_.text().substr(token.offset, token.length);
}

bool MappingText::is_at(std::string_view word, std::size_t ahead) const {
  return equal_ignoring_case(text_of(next(ahead)), word);
}

bool MappingText::take(std::string_view word) {
  const bool is_there = is_at(word);
  at_ += is_there ? 1 : 0;
  return is_there;
}

void MappingText::expect(std::string_view word) {
  if (!take(word)) {
    fail(fmt::format("'{}'", word));
  }
}

const express::Token& MappingText::take_name(std::string_view what) {
  if (is_at_end() || !is_letter(text_of(next()).front())) {
    fail(what);
  }
  return tokens_[at_++];
}

void MappingText::fail(std::string_view expected) {
  report(next(), "syntax-error",
         is_at_end()
             ? fmt::format("expected {}, but the file ends", expected)
             : fmt::format("expected {}, not '{}'", expected, abbreviated(text_of(next()), 40)));
  throw InputError(mistakes_);
}

bool MappingText::skip_declaration() {
  if (declaration_step(next()) <= 0) {
    return false;
  }
  for (int depth = declaration_step(tokens_[at_++]); depth > 0; ++at_) {
    if (is_at_end()) {
      fail("the end of the declaration");
    }
    depth += declaration_step(next());
  }
  expect(";");
  return true;
}

std::string MappingText::declarations() const {
  std::string text(source_.text());
  std::ranges::replace_if(text, [](char c) { return c != '\n'; }, ' ');
  bool has_any = false;
  int depth = 0;
  std::uint32_t start = 0;
  for (std::size_t at = 0; at + 1 < tokens_.size(); ++at) {
    const int step = declaration_step(tokens_[at]);
    start = depth == 0 ? tokens_[at].offset : start;
    depth = std::max(depth + step, 0);
    if (step < 0 && depth == 0) {
      const std::uint32_t length = tokens_[at + 1].end() - start;
      text.replace(start, length, source_.text().substr(start, length));
      has_any = true;
    }
  }
  return has_any ? text : std::string();
}

std::optional<CompiledExpression> MappingText::take_expression(const Schema& schema,
                                                               EntityId self) {
  const std::size_t first = at_;
  for (int depth = 0; !is_at_end() && !is_at(";") && !is_at("THEN") && !is_at("END_ENTITY");
       ++at_) {
    depth += is_at("(") || is_at("[") ? 1 : is_at(")") || is_at("]") ? -1 : 0;
    if (depth < 0 || (depth == 0 && is_at(","))) {
      break;
    }
  }
  if (at_ == first) {
    fail("an expression");
  }
  if (self == no_id) {
    return std::nullopt;
  }
  const std::uint32_t start = tokens_[first].offset;
  const std::string_view text = source_.text().substr(start, tokens_[at_ - 1].end() - start);
  try {
    return express::compile_query_expression({schema, self}, text, nullptr);
  } catch (const InputError& error) {
    for (Diagnostic mistake : error.diagnostics()) {
      const std::size_t offset = start + offset_in(text, mistake.place);
      mistake.place = source_.place(offset);
      mistake.excerpt = source_.excerpt(offset, mistake.excerpt.length);
      mistakes_.push_back(std::move(mistake));
    }
    return std::nullopt;
  }
}

void MappingText::report(const express::Token& at, std::string code, std::string message) {
  mistakes_.push_back({.code = std::move(code),
                       .message = std::move(message),
                       .place = source_.place(at.offset),
                       .excerpt = source_.excerpt(at.offset, at.length)});
}

} // namespace expressdb::migration
