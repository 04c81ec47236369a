#include "express/syntax/remarks.hpp"

#include "core/text/text.hpp"

#include <algorithm>

namespace expressdb::express {
namespace {

std::string_view remark_content(const FileSyntax& tree, const Remark& remark) {
  const std::string_view text =
      tree.source.text().substr(remark.offset, remark.end - remark.offset);
  return text.substr(2, text.size() - (text.front() == '(' ? 4 : 2));
}

/// Empty if the remark has none.
std::string_view remark_tag(std::string_view content) {
  const std::size_t close = content.find('"', 1);
  if (!content.starts_with('"') || close == std::string_view::npos) {
    return {};
  }
  const std::string_view tag = content.substr(1, close - 1);
  const auto fits = [](char c) {
    return is_letter(c) || is_digit(c) ||
           std::string_view("_.:*-").find(c) != std::string_view::npos;
  };
  return std::ranges::all_of(tag, fits) ? tag : std::string_view();
}

/// Without indentation and without lines that are mere decoration.
std::string tidied(std::string_view content) {
  std::string text;
  while (!content.empty()) {
    const std::size_t end = std::min(content.find('\n'), content.size() - 1);
    const std::string_view line = trim(content.substr(0, end + 1));
    content.remove_prefix(end + 1);
    if (line.empty() || line.find_first_not_of("*-=_ ") != std::string_view::npos) {
      text.append(line) += '\n';
    }
  }
  return std::string(trim(text));
}

std::ptrdiff_t line_breaks(const FileSyntax& tree, std::uint32_t from, std::uint32_t to) {
  return std::ranges::count(tree.source.text().substr(from, to - from), '\n');
}

std::size_t column_of(const FileSyntax& tree, std::uint32_t offset) {
  return offset - (tree.source.text().rfind('\n', offset) + 1);
}

/// The remarks between a token and the one before it. Those up to `trailing_end` belong to the
/// earlier token's line.
struct RemarkGap {
  RemarkGap(const FileSyntax& tree, std::uint32_t token) {
    const std::uint32_t from = token == 0 ? 0 : tree.tokens[token - 1].end();
    const bool is_last = tree.tokens[token].kind == TokenKind::end;
    begin = std::ranges::lower_bound(tree.remarks, from, {}, &Remark::offset);
    end = is_last ? tree.remarks.end()
                  : std::ranges::lower_bound(tree.remarks, tree.tokens[token].offset, {},
                                             &Remark::offset);
    trailing_end = begin;
    if (token == 0 || begin >= end || line_breaks(tree, from, begin->offset) != 0) {
      return;
    }
    for (++trailing_end; trailing_end != end; ++trailing_end) {
      const auto breaks = line_breaks(tree, std::prev(trailing_end)->end, trailing_end->offset);
      if (breaks > 1 || (breaks == 1 && column_of(tree, trailing_end->offset) <=
                                            column_of(tree, tree.tokens[token].offset))) {
        break;
      }
    }
  }

  std::vector<Remark>::const_iterator begin;
  std::vector<Remark>::const_iterator trailing_end;
  std::vector<Remark>::const_iterator end;
};

} // namespace

void append_remark(std::string& remark, std::string_view more) {
  if (!remark.empty() && !more.empty()) {
    remark += '\n';
  }
  remark += more;
}

std::string remark_for(Syntax declaration) {
  const FileSyntax& tree = declaration.tree();
  std::string text;
  const auto take = [&](auto first, auto last) {
    for (; first < last; ++first) {
      if (const std::string_view content = remark_content(tree, *first);
          remark_tag(content).empty()) {
        append_remark(text, tidied(content));
      }
    }
  };
  const RemarkGap above(tree, declaration.node().first_token);
  auto first = above.end;
  for (std::uint32_t below = declaration.token().offset;
       first > above.trailing_end && line_breaks(tree, std::prev(first)->end, below) <= 1;) {
    below = (--first)->offset;
  }
  take(first, above.end);

  std::uint32_t semicolon = declaration.node().first_token;
  while (semicolon + 1 < declaration.node().end_token && !tree.tokens[semicolon].is(";")) {
    ++semicolon;
  }
  const RemarkGap after(tree, semicolon + 1);
  take(after.begin, after.trailing_end);
  return text;
}

std::vector<TaggedRemark> tagged_remarks(const FileSyntax& tree) {
  std::vector<TaggedRemark> all;
  for (const Remark& remark : tree.remarks) {
    const std::string_view content = remark_content(tree, remark);
    std::string_view tag = remark_tag(content);
    if (tag.empty()) {
      continue;
    }
    all.push_back({{}, tidied(content.substr(tag.size() + 2)), remark.offset});
    while (!tag.empty()) {
      all.back().path.push_back(tag.substr(0, tag.find('.')));
      tag.remove_prefix(std::min(all.back().path.back().size() + 1, tag.size()));
    }
  }
  return all;
}

} // namespace expressdb::express
