#include "compiler/html/source_text.hpp"

#include "core/text/text.hpp"

#include <algorithm>

namespace expressdb::compiler {
namespace {

std::size_t embedded_remark_length(std::string_view text) {
  std::size_t depth = 0;
  for (std::size_t at = 0; at + 1 < text.size(); ++at) {
    const std::string_view pair = text.substr(at, 2);
    if (pair == "(*") {
      ++depth;
      ++at;
    } else if (pair == "*)") {
      ++at;
      if (--depth == 0) {
        return at + 1;
      }
    }
  }
  return text.size();
}

bool names_algorithm(std::string_view keyword) {
  return keyword == "FUNCTION" || keyword == "PROCEDURE" || keyword == "RULE";
}

void collect_algorithms(std::string_view source, std::map<std::string, std::string_view>& texts) {
  std::string schema_name;
  std::string key;
  std::string previous;
  const char* start = nullptr;
  std::size_t depth = 0;
  while (!source.empty()) {
    const SourcePiece piece = take_piece(source);
    if (piece.kind != SourcePiece::Kind::word) {
      continue;
    }
    const std::string word = to_upper(piece.text);
    if (previous == "SCHEMA") {
      schema_name = word;
    } else if (depth == 1 && names_algorithm(previous)) {
      key = schema_name + "." + word;
    } else if (names_algorithm(word)) {
      start = depth++ == 0 ? piece.text.data() : start;
    } else if (depth > 0 && word.starts_with("END_") && names_algorithm(word.substr(4))) {
      if (--depth == 0) {
        texts.emplace(key, std::string_view(start, source.data()));
      }
    }
    previous = word;
  }
}

} // namespace

SourcePiece take_piece(std::string_view& text) {
  using Kind = SourcePiece::Kind;
  const auto continues_word = [](char c) { return is_letter(c) || is_digit(c) || c == '_'; };
  SourcePiece piece{Kind::other, text.substr(0, 1)};
  if (continues_word(text.front())) {
    piece = {Kind::word, {text.begin(), std::ranges::find_if_not(text, continues_word)}};
  } else if (text.front() == '\'' || text.front() == '"') {
    piece = {Kind::string, text.substr(0, std::min(text.find(text.front(), 1), text.size()) + 1)};
  } else if (text.starts_with("--")) {
    piece = {Kind::remark, text.substr(0, text.find_first_of("\r\n"))};
  } else if (text.starts_with("(*")) {
    piece = {Kind::remark, text.substr(0, embedded_remark_length(text))};
  }
  text.remove_prefix(piece.text.size());
  return piece;
}

std::map<std::string, std::string_view> algorithm_texts(const Schema& schema) {
  std::map<std::string, std::string_view> texts;
  for (const SourceFile& source : schema.sources) {
    collect_algorithms(source.text, texts);
  }
  return texts;
}

} // namespace expressdb::compiler
