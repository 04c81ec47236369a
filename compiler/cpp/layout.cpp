#include "compiler/cpp/layout.hpp"

#include "core/text/text.hpp"

#include <algorithm>
#include <vector>

namespace expressdb::compiler {
namespace {

constexpr std::size_t cpp_line_width = 100;

/// Appends the words with spaces between, beginning each line with a line break and `lead`.
void fill_lines(std::string& out, std::span<const std::string> words, std::string_view lead) {
  std::size_t column = cpp_line_width;
  for (const std::string& word : words) {
    const std::size_t width = count_characters(word);
    if (column + 1 + width > cpp_line_width) {
      out.append("\n").append(lead);
      column = lead.size();
    } else {
      out += ' ';
      ++column;
    }
    out += word;
    column += width;
  }
}

/// Compilers warn about these in comments, since they can make code look like something else.
bool changes_direction(char32_t c) {
  return (c >= 0x202A && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
}

std::vector<std::string> comment_words(std::string_view line) {
  const std::string shown = printable(line);
  std::vector<std::string> words(1);
  for (std::string_view rest = shown; !rest.empty();) {
    const char32_t c = take_utf8(rest).value_or(U' ');
    if (c == U' ') {
      words.emplace_back();
    } else if (!changes_direction(c)) {
      append_utf8(words.back(), c);
    }
  }
  std::erase(words, "");
  for (std::string& word : words) {
    // At the end of a line, either would make the next line part of the comment.
    if (word.ends_with('\\') || word.ends_with("?\?/")) {
      word = "`" + word + "`";
    }
  }
  return words;
}

} // namespace

std::string doc_comment(std::string_view text, std::string_view indent) {
  const std::string lead = std::string(indent) + "///";
  std::string out;
  std::vector<std::string> paragraph;
  const auto end_paragraph = [&] {
    if (!paragraph.empty() && !out.empty()) {
      out += "\n" + lead;
    }
    fill_lines(out, paragraph, lead + " ");
    paragraph.clear();
  };
  while (!text.empty()) {
    const std::size_t end = std::min(text.find('\n'), text.size() - 1) + 1;
    const std::vector<std::string> words = comment_words(text.substr(0, end));
    text.remove_prefix(end);
    paragraph.insert(paragraph.end(), words.begin(), words.end());
    if (words.empty()) {
      end_paragraph();
    }
  }
  end_paragraph();
  return out.empty() ? out : out.substr(1) + "\n";
}

std::string wrapped_list(std::span<const std::string> items, std::string_view indent) {
  std::vector<std::string> words(items.begin(), items.end());
  for (std::size_t index = 0; index + 1 < words.size(); ++index) {
    words[index] += ',';
  }
  std::string out;
  fill_lines(out, words, indent);
  return out;
}

std::string string_literals(std::string_view bytes, std::string_view indent) {
  std::string out;
  do {
    const std::size_t line_end = out.size() + cpp_line_width - 4;
    out.append("\n").append(indent).append("\"");
    for (; !bytes.empty() && out.size() < line_end; bytes.remove_prefix(1)) {
      const char c = bytes.front();
      if (c == '"' || c == '\\' || c == '?') {
        out.append({'\\', c});
      } else if (c >= ' ' && c <= '~') {
        out += c;
      } else {
        const auto byte = static_cast<unsigned char>(c);
        const bool digit_follows = bytes.size() > 1 && is_digit(bytes[1]);
        out += '\\';
        for (int shift = 6; shift >= 0; shift -= 3) {
          if (digit_follows || shift == 0 || byte >> shift != 0) {
            out += hex_digits[byte >> shift & 7];
          }
        }
      }
    }
    out += '"';
  } while (!bytes.empty());
  return out;
}

} // namespace expressdb::compiler
