#pragma once

#include "express/syntax/lexer.hpp"

#include <expressdb/core/schema.hpp>

namespace expressdb::migration {

/// The tokens of a mapping file, the place reached in them, and the mistakes found so far.
class MappingText {
public:
  /// Throws `InputError` if it has characters or literals that EXPRESS has not.
  MappingText(const std::string& name, std::string_view bytes);

  [[nodiscard]] const express::Token& next(std::size_t ahead = 0) const;
  [[nodiscard]] std::string_view text_of(const express::Token& token) const;
  [[nodiscard]] bool is_at(std::string_view word, std::size_t ahead = 0) const;
  [[nodiscard]] bool is_at_end() const { return next().kind == express::TokenKind::end; }
  bool take(std::string_view word);
  /// These throw `InputError` if something else is there.
  void expect(std::string_view word);
  const express::Token& take_name(std::string_view what);
  [[noreturn]] void fail(std::string_view expected);

  /// Passes a FUNCTION, PROCEDURE or CONSTANT block, if one begins here.
  bool skip_declaration();
  /// The file with all but those blocks blanked out; empty if it has none.
  [[nodiscard]] std::string declarations() const;
  /// Compiles all up to a `;`, a THEN, or a `,` or `)` that is not its own. Nothing if it is wrong.
  [[nodiscard]] std::optional<CompiledExpression> take_expression(const Schema& schema,
                                                                  EntityId self);

  void report(const express::Token& at, std::string code, std::string message);
  [[nodiscard]] const std::vector<Diagnostic>& mistakes() const { return mistakes_; }

private:
  express::SourceText source_;
  std::vector<express::Token> tokens_;
  std::size_t at_ = 0;
  std::vector<Diagnostic> mistakes_;
};

} // namespace expressdb::migration
