#pragma once

#include "express/syntax/lexer.hpp"

#include <expressdb/core/code.hpp>

namespace expressdb::express {

/// One match of a grammar rule. Rules that only pass on a single child (`sum`, `product`, `power`,
/// `unary`, `statement`, `declaration`, `schema_item`) leave no node then.
struct SyntaxNode {
  Rule rule{};
  std::uint32_t first_token = 0;
  std::uint32_t end_token = 0;
  std::uint32_t first_child = no_id;
  std::uint32_t next_sibling = no_id;
};

struct SchemaSyntax {
  std::uint32_t head = no_id;
  std::vector<std::uint32_t> items{};
  /// What the items that could not be parsed seem to declare. Uses of these names raise no errors.
  std::vector<std::string_view> unparsed_names{};
  bool has_unparsed_interface = false;
};

struct FileSyntax : Tokens {
  explicit FileSyntax(SourceText text) : source(std::move(text)) {}

  [[nodiscard]] std::string_view text_of(const Token& token) const {
    return source.text().substr(token.offset, token.length);
  }
  [[nodiscard]] Span span_of(const Token& token) const {
    return {&source, token.offset, token.length};
  }
  /// Of the tokens from `first` up to `end`, with white space folded and remarks left out.
  [[nodiscard]] std::string folded_text(std::size_t first, std::size_t end) const;

  SourceText source;
  std::vector<SyntaxNode> nodes;
  std::vector<SchemaSyntax> schemas;
};

/// A node of a tree, or none. None has no children.
class Syntax {
public:
  Syntax() = default;
  Syntax(const FileSyntax* tree, std::uint32_t index) : tree_(tree), index_(index) {}

  explicit operator bool() const { return index_ != no_id; }
  [[nodiscard]] const FileSyntax& tree() const { return *tree_; }
  [[nodiscard]] const SyntaxNode& node() const { return tree_->nodes[index_]; }
  [[nodiscard]] Rule rule() const { return node().rule; }
  [[nodiscard]] bool is(Rule wanted) const { return *this && rule() == wanted; }

  [[nodiscard]] Syntax first() const { return {tree_, *this ? node().first_child : no_id}; }
  [[nodiscard]] Syntax next() const { return {tree_, *this ? node().next_sibling : no_id}; }
  /// The first child of that rule.
  [[nodiscard]] Syntax child(Rule wanted) const;
  [[nodiscard]] std::vector<Syntax> children() const;
  [[nodiscard]] std::vector<Syntax> children(Rule wanted) const;

  [[nodiscard]] const Token& token() const { return tree_->tokens[node().first_token]; }
  /// The operator in front of an operand.
  [[nodiscard]] const Token& token_before() const { return tree_->tokens[node().first_token - 1]; }
  /// Whether the keyword is among the node's own tokens, not those of its children.
  [[nodiscard]] bool has(std::string_view keyword) const;

  [[nodiscard]] Span span() const;
  /// The first token as written: all of a `name`.
  [[nodiscard]] std::string_view text() const { return tree_->text_of(token()); }
  /// With white space folded and remarks left out.
  [[nodiscard]] std::string folded_text() const;

private:
  const FileSyntax* tree_ = nullptr;
  std::uint32_t index_ = no_id;
};

} // namespace expressdb::express
