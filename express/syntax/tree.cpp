#include "express/syntax/tree.hpp"

namespace expressdb::express {

Syntax Syntax::child(Rule wanted) const {
  Syntax each = first();
  while (each && each.rule() != wanted) {
    each = each.next();
  }
  return each;
}

std::vector<Syntax> Syntax::children() const {
  std::vector<Syntax> all;
  for (Syntax each = first(); each; each = each.next()) {
    all.push_back(each);
  }
  return all;
}

std::vector<Syntax> Syntax::children(Rule wanted) const {
  std::vector<Syntax> all = children();
  std::erase_if(all, [&](Syntax each) { return each.rule() != wanted; });
  return all;
}

bool Syntax::has(std::string_view keyword) const {
  if (!*this) {
    return false;
  }
  Syntax skipped = first();
  for (std::uint32_t index = node().first_token; index < node().end_token;) {
    if (skipped && skipped.node().first_token == index) {
      index = skipped.node().end_token;
      skipped = skipped.next();
    } else if (tree_->tokens[index++].is(keyword)) {
      return true;
    }
  }
  return false;
}

Span Syntax::span() const {
  const bool is_empty = node().end_token == node().first_token;
  return {&tree_->source, token().offset,
          is_empty ? 0 : tree_->tokens[node().end_token - 1].end() - token().offset};
}

std::string FileSyntax::folded_text(std::size_t first, std::size_t end) const {
  std::string folded;
  for (std::size_t index = first; index < end; ++index) {
    if (!folded.empty() && tokens[index - 1].end() != tokens[index].offset) {
      folded += ' ';
    }
    folded += text_of(tokens[index]);
  }
  return folded;
}

std::string Syntax::folded_text() const {
  return tree_->folded_text(node().first_token, node().end_token);
}

} // namespace expressdb::express
