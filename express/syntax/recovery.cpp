#include "express/syntax/recovery.hpp"

#include "core/io/mishap.hpp"
#include "core/text/text.hpp"
#include "express/syntax/repair.hpp"

#include <algorithm>

namespace expressdb::express {
namespace {

/// A repair is believed if parsing then gets this many tokens further.
constexpr std::uint32_t convincing_progress = 2;
/// Each repair parses its piece again several times. This bounds the tokens spent on that.
constexpr std::size_t repair_budget = 30'000'000;
constexpr std::size_t cost_of_a_failure = 1000;

bool starts_piece(const Token& token) {
  static constexpr std::array<std::string_view, 11> keywords{
      "ENTITY",    "TYPE",   "FUNCTION",   "PROCEDURE",         "RULE", "CONSTANT", "USE",
      "REFERENCE", "SCHEMA", "END_SCHEMA", "SUBTYPE_CONSTRAINT"};
  return token.kind == TokenKind::end || std::ranges::count(keywords, token.spelling()) != 0;
}

class FileParser {
public:
  FileParser(FileSyntax& tree, Reporter& reporter)
      : tree_(tree), tokens_(tree.tokens), reporter_(reporter), parser_(tree) {}

  void parse_schemas() {
    do {
      if (tokens_[next_].is("SCHEMA") || skip_to_schema()) {
        parse_schema();
      }
    } while (tokens_[next_].kind != TokenKind::end);
  }

  /// Gives the node, or reports why there is none and stays in place.
  std::uint32_t parse_piece(Rule rule) {
    std::vector<std::string> reserved_words;
    for (;;) {
      const ParseResult result = parser_.parse(rule, next_);
      if (result.node != no_id) {
        next_ = result.stop;
        return result.node;
      }
      failed_at_ = result.stop;
      const std::optional<Repair> repair = best_repair(rule, result);
      if (!repair) {
        report_mismatch(result);
        return no_id;
      }
      const bool said_before = std::ranges::count(reserved_words, repair->message) != 0;
      if (!repair->message.empty() && !said_before) {
        reporter_.report(repair->problem, repair->span, repair->message, repair->note);
      }
      if (repair->problem == Problem::reserved_word) {
        reserved_words.push_back(repair->message);
      }
      apply(repair->edit);
    }
  }

private:
  /// `type : STRING;` is an attribute with a reserved name, and starts nothing.
  [[nodiscard]] bool is_between_pieces(std::uint32_t index) const {
    return tokens_[index].kind == TokenKind::end ||
           (starts_piece(tokens_[index]) && !tokens_[index + 1].is(":") &&
            !tokens_[index + 1].is(","));
  }

  bool skip_to_schema() {
    const Token& found = tokens_[next_];
    if (found.kind == TokenKind::end) {
      reporter_.report(Problem::no_schema, tree_.span_of(found), "the file holds no SCHEMA");
    } else if (found.kind != TokenKind::invalid) {
      reporter_.report(tree_.schemas.empty() ? Problem::no_schema : Problem::syntax_error,
                       tree_.span_of(found),
                       tree_.schemas.empty() ? "expected 'SCHEMA name;' before anything else"
                                             : "only another SCHEMA may follow END_SCHEMA");
    }
    while (tokens_[next_].kind != TokenKind::end && !tokens_[next_].is("SCHEMA")) {
      ++next_;
    }
    return tokens_[next_].is("SCHEMA");
  }

  void parse_schema() {
    SchemaSyntax schema{.head = parse_piece(Rule::schema_head)};
    bool skipped = schema.head == no_id;
    if (skipped) {
      skip_piece(schema);
    }
    while (!tokens_[next_].is("END_SCHEMA")) {
      if (tokens_[next_].kind == TokenKind::end || tokens_[next_].is("SCHEMA")) {
        if (!skipped) {
          reporter_.report(Problem::syntax_error, tree_.span_of(tokens_[next_]),
                           "expected 'END_SCHEMA;' to close the schema");
        }
        break;
      }
      if (tokens_[next_].kind == TokenKind::invalid) {
        ++next_;
        skipped = true;
        continue;
      }
      const std::uint32_t item = parse_piece(Rule::schema_item);
      skipped = item == no_id;
      if (skipped) {
        skip_piece(schema);
      } else {
        schema.items.push_back(item);
      }
    }
    if (tokens_[next_].is("END_SCHEMA") && parse_piece(Rule::schema_end) == no_id) {
      skip_piece(schema);
    }
    if (schema.head != no_id) {
      tree_.schemas.push_back(std::move(schema));
    }
  }

  /// Goes on at the next declaration that is not nested in the broken one.
  void skip_piece(SchemaSyntax& schema) {
    const Token opener = tokens_[next_];
    schema.has_unparsed_interface |= opener.is("USE") || opener.is("REFERENCE");
    std::uint32_t end = std::max(failed_at_, next_ + (opener.kind == TokenKind::end ? 0 : 1));
    if (opener.is("FUNCTION") || opener.is("PROCEDURE") || opener.is("RULE")) {
      end = std::max(end, algorithm_end());
    }
    while (!is_between_pieces(end)) {
      ++end;
    }
    for (std::uint32_t index = next_; index + 1 < end; ++index) {
      const bool declares = index == next_ || starts_piece(tokens_[index]) ||
                            (opener.is("CONSTANT") && tokens_[index].is(";"));
      if (declares && tokens_[index + 1].kind == TokenKind::name) {
        schema.unparsed_names.push_back(tree_.text_of(tokens_[index + 1]));
      }
    }
    next_ = end;
  }

  /// The token that closes the algorithm at hand, or its start if there is none.
  [[nodiscard]] std::uint32_t algorithm_end() const {
    int depth = 0;
    for (std::uint32_t index = next_; index < tokens_.size(); ++index) {
      const Token& token = tokens_[index];
      depth += token.is("FUNCTION") || token.is("PROCEDURE") || token.is("RULE") ? 1 : 0;
      depth -=
          token.is("END_FUNCTION") || token.is("END_PROCEDURE") || token.is("END_RULE") ? 1 : 0;
      if (depth == 0) {
        return index;
      }
    }
    return next_;
  }

  std::optional<Repair> best_repair(Rule rule, const ParseResult& failure) {
    if (failure.too_deep) {
      return std::nullopt;
    }
    std::optional<Repair> best;
    std::uint32_t best_reach = failure.stop + convincing_progress - 1;
    for (Repair& repair : propose_repairs(tree_, next_, failure)) {
      // Outside a schema there is no later mistake to find, and a guess could only mislead.
      const bool is_guess = repair.problem != Problem::reserved_word;
      if (spent_ > repair_budget || best_reach == no_id ||
          (is_guess && rule == Rule::lone_expression)) {
        continue;
      }
      const ParseResult trial = parser_.try_edit(rule, next_, repair.edit);
      spent_ += trial.stop - next_ + (is_guess ? cost_of_a_failure : 0);
      if (!is_guess && tokens_[repair.edit.position + 1].is(":") && trial.stop > best_reach) {
        return std::move(repair);
      }
      const bool completes = trial.node != no_id && is_between_pieces(trial.stop);
      const std::uint32_t reach = completes ? no_id : trial.stop;
      const bool meets_known_mistake =
          !best && trial.stop > failure.stop && tokens_[trial.stop].kind == TokenKind::invalid;
      if (reach > best_reach || meets_known_mistake) {
        best_reach = reach;
        best = std::move(repair);
      }
    }
    return best;
  }

  void apply(const TokenEdit& edit) {
    const auto position = tokens_.begin() + edit.position;
    if (edit.removed == edit.inserted.size()) {
      std::ranges::copy(edit.inserted, position);
    } else {
      tokens_.insert(tokens_.erase(position, position + edit.removed), edit.inserted.begin(),
                     edit.inserted.end());
    }
  }

  void report_mismatch(const ParseResult& failure) {
    const Token& found = tokens_[failure.stop];
    if (failure.too_deep) {
      reporter_.report(Problem::too_deep, tree_.span_of(found), "this is nested too deeply");
    } else if (found.kind != TokenKind::invalid) {
      reporter_.report(Problem::syntax_error, tree_.span_of(found),
                       describe_mismatch(tree_, failure));
    }
  }

  FileSyntax& tree_;
  std::vector<Token>& tokens_;
  Reporter& reporter_;
  PieceParser parser_;
  std::uint32_t next_ = 0;
  std::uint32_t failed_at_ = 0;
  std::size_t spent_ = 0;
};

/// Files that are given for a schema by mistake, and would raise an error on every line.
std::string_view other_format(std::string_view text) {
  if (const std::string_view mishap = describe_mishap(text); !mishap.empty()) {
    return mishap;
  }
  text = trim(text);
  if (text.starts_with("ISO-10303-21")) {
    return "this is a Part 21 data file, not an EXPRESS schema";
  }
  return text.starts_with('<') ? "this is an XML or HTML file, not an EXPRESS schema" : "";
}

} // namespace

void parse_file(FileSyntax& tree, Reporter& reporter) {
  if (const std::string_view message = other_format(tree.source.text()); !message.empty()) {
    throw InputError("not-express", std::string(message), {tree.source.name()});
  }
  static_cast<Tokens&>(tree) = tokenize(tree.source, reporter);
  tree.nodes.reserve(tree.tokens.size() * 3 / 2);
  FileParser(tree, reporter).parse_schemas();
  // Within a remark, such a line does no harm.
  const std::string_view text = tree.source.text();
  if (const std::size_t line = text.find("\n<<<<<<< ") + 1; line != 0 && reporter.has_errors()) {
    throw InputError("not-express", std::string(describe_mishap(text.substr(line))),
                     tree.source.place(line));
  }
}

Syntax parse_tokens(FileSyntax& tree, Reporter& reporter) {
  return Syntax(&tree, FileParser(tree, reporter).parse_piece(Rule::lone_expression)).first();
}

} // namespace expressdb::express
