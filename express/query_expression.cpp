#include "express/query_expression.hpp"

#include "express/compilation.hpp"
#include "express/resolve/dictionary_names.hpp"
#include "express/syntax/recovery.hpp"

#include <expressdb/express/compile.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::express {
namespace {

using TokenList = std::vector<Token>;

bool is_any_of(const Token& token, std::initializer_list<std::string_view> words) {
  return token.kind == TokenKind::fixed && std::ranges::count(words, token.spelling()) != 0;
}

int nesting_step(const Token& token) {
  return is_any_of(token, {"(", "[", "{"}) ? 1 : is_any_of(token, {")", "]", "}"}) ? -1 : 0;
}

/// One that the text does not have.
Token implied(std::string_view word, std::uint32_t offset) {
  return {offset, 0, TokenKind::fixed, find_word(word)};
}

/// Brackets each comparison that is an operand of AND, OR, XOR or NOT, and moves the NOT of
/// `a NOT IN b` in front.
TokenList with_comparisons_first(const TokenList& tokens) {
  struct Operand {
    std::size_t start = 0;
    bool follows_logic = false;
    bool compares = false;
    bool is_negated = false;
  };
  TokenList result;
  std::vector<Operand> open(1);
  for (const Token& token : tokens) {
    Operand& operand = open.back();
    const bool is_prefix = token.is("NOT") && operand.start == result.size();
    const bool is_logic = is_prefix || is_any_of(token, {"AND", "OR", "XOR"});
    const bool ends = is_logic || nesting_step(token) < 0 || token.kind == TokenKind::end ||
                      is_any_of(token, {",", "|", "<*", ":"});
    if (token.is("NOT") && !is_prefix && is_any_of(*(&token + 1), {"IN", "LIKE"})) {
      operand.is_negated = true;
      continue;
    }
    if (ends && operand.compares && (is_logic || operand.follows_logic || operand.is_negated)) {
      const auto start = result.begin() + static_cast<std::ptrdiff_t>(operand.start);
      const TokenList opening{implied("NOT", start->offset), implied("(", start->offset)};
      result.insert(start, opening.begin() + (operand.is_negated ? 0 : 1), opening.end());
      result.push_back(implied(")", result.back().end()));
    }
    result.push_back(token);
    if (nesting_step(token) > 0) {
      open.push_back({result.size()});
    } else if (nesting_step(token) < 0 && open.size() > 1) {
      open.pop_back();
    } else if (ends) {
      operand = {result.size(), is_logic};
    } else if (is_any_of(token, {"=", "<>", "<", "<=", ">", ">=", ":=:", ":<>:", "IN", "LIKE"})) {
      operand.compares = true;
    }
  }
  return result;
}

/// Makes one name of each call of a summary.
std::vector<SummaryCall> take_summaries(FileSyntax& tree, Names& names) {
  TokenList& tokens = tree.tokens;
  std::vector<SummaryCall> calls;
  for (std::size_t at = 0; at + 3 < tokens.size(); ++at) {
    const std::string function = to_upper(tree.text_of(tokens[at]));
    if (std::ranges::count(summary_functions, function) == 0 || !tokens[at + 1].is("(")) {
      continue;
    }
    std::size_t close = at + 1;
    for (int depth = 0; close + 1 < tokens.size() && (depth += nesting_step(tokens[close])) > 0;) {
      ++close;
    }
    const Kind own = names.find(function).kind;
    std::string argument = tree.folded_text(at + 2, close);
    if (!tokens[close].is(")") ||
        (argument != "*" && (own == Kind::function || own == Kind::entity))) {
      continue;
    }
    tokens[at].length = tokens[close].end() - tokens[at].offset;
    calls.push_back({std::string(tree.text_of(tokens[at])), function, std::move(argument)});
    tokens.erase(tokens.begin() + std::ptrdiff_t(at + 1),
                 tokens.begin() + std::ptrdiff_t(close + 1));
  }
  return calls;
}

bool is_plain_express(const QueryScope& scope, std::string_view text) try {
  static_cast<void>(compile_expression(scope.schema, scope.self, text, scope.parameters));
  return true;
} catch (const InputError&) {
  return false;
}

/// Throws what is an error, and passes on the rest.
void settle(const Reporter& reporter, Diagnostics* warnings) {
  std::vector<Diagnostic> errors;
  for (Diagnostic& each : reporter.sorted()) {
    const bool is_advice = each.code == "unknown-type-name" || each.code == "precedence";
    if (is_advice && warnings != nullptr) {
      const std::string topic = each.message;
      warnings->add_summed(std::move(each), topic);
    } else if (!is_advice && each.code != "reserved-word") {
      // The schema chose its names, not the author of the expression.
      each.severity = Severity::error;
      errors.push_back(std::move(each));
    }
  }
  if (!errors.empty()) {
    throw InputError(std::move(errors));
  }
}

/// Blanks out `SCHEMA x;`, its interfaces and `END_SCHEMA;`, and refuses declarations of data.
std::string bare_declarations(const SourceText& source) {
  Reporter reporter;
  std::string text(source.text());
  bool is_blanking = false;
  for (const Token& token : tokenize(source, reporter).tokens) {
    if (is_any_of(token, {"ENTITY", "TYPE", "RULE", "SUBTYPE_CONSTRAINT"})) {
      reporter.report(Problem::misplaced_statement, {&source, token.offset, token.length},
                      "a query can add only functions, procedures and constants to a schema");
    }
    is_blanking = is_blanking || is_any_of(token, {"SCHEMA", "END_SCHEMA", "USE", "REFERENCE"});
    if (is_blanking) {
      text.replace(token.offset, token.length, token.length, ' ');
    }
    is_blanking = is_blanking && !token.is(";");
  }
  settle(reporter, nullptr);
  return text;
}

/// Where the schema of that name has its END_SCHEMA.
std::optional<std::uint32_t> end_of_schema(const SourceText& source, std::string_view name) {
  Reporter ignored;
  const TokenList tokens = tokenize(source, ignored).tokens;
  bool is_within = false;
  for (std::size_t at = 0; at + 1 < tokens.size(); ++at) {
    if (tokens[at].is("SCHEMA")) {
      is_within =
          same_name(source.text().substr(tokens[at + 1].offset, tokens[at + 1].length), name);
    } else if (is_within && tokens[at].is("END_SCHEMA")) {
      return tokens[at].offset;
    }
  }
  return std::nullopt;
}

} // namespace

CompiledExpression compile_query_expression(const QueryScope& scope, std::string_view text,
                                            std::vector<SummaryCall>* summaries) {
  CompiledExpression compiled{{}, {}, scope.parameters};
  Reporter reporter;
  DictionaryNames names(scope.schema);
  FileSyntax tree(SourceText("<expression>", text));
  static_cast<Tokens&>(tree) = tokenize(tree.source, reporter, Dialect::query);
  const std::string written = tree.folded_text(0, tree.tokens.size() - 1);
  for (SummaryCall& call : take_summaries(tree, names)) {
    if (summaries == nullptr) {
      throw InputError("misplaced-summary",
                       fmt::format("{} sums up rows, so it can stand only in a column or an order, "
                                   "and not within another summary",
                                   call.name));
    }
    compiled.parameters.push_back(call.name);
    summaries->push_back(std::move(call));
  }
  for (const Token& token : tree.tokens) {
    if (token.kind == TokenKind::name && tree.text_of(token).starts_with('#')) {
      compiled.parameters.emplace_back(tree.text_of(token));
    }
  }
  if (TokenList regrouped = with_comparisons_first(tree.tokens);
      regrouped.size() != tree.tokens.size()) {
    if (is_plain_express(scope, text)) {
      reporter.report(Problem::precedence, {&tree.source, 0, std::uint32_t(text.size())},
                      "as it stands this is EXPRESS, which takes NOT, AND and OR before a "
                      "comparison; add brackets to say what you mean");
    } else {
      tree.tokens = std::move(regrouped);
    }
  }
  if (const Syntax syntax = parse_tokens(tree, reporter)) {
    CodeTarget target{scope.schema, compiled.code, reporter};
    BodyCompiler compiler(target, names);
    compiler.enter_query(scope.functions);
    compiler.set_self({TypeKind::entity, scope.self}, true);
    for (const std::string& parameter : compiled.parameters) {
      compiler.add_variable(parameter, {});
    }
    compiled.expression = compiler.compile_expression(syntax, Family::any, {});
    compiled.expression.text = written;
  }
  settle(reporter, scope.warnings);
  return compiled;
}

std::string take_alias(std::string& text) {
  Reporter ignored;
  const SourceText source("<expression>", text);
  const TokenList tokens = tokenize(source, ignored, Dialect::query).tokens;
  if (tokens.size() < 4 || !tokens[tokens.size() - 3].is("AS")) {
    return {};
  }
  const Token& last = tokens[tokens.size() - 2];
  const std::string_view name = source.text().substr(last.offset, last.length);
  text = trim(source.text().substr(0, tokens[tokens.size() - 3].offset));
  return last.kind == TokenKind::string ? string_value(name) : std::string(name);
}

SchemaPtr with_functions(const Schema& schema, std::string_view text, const std::string& name) {
  const std::string added = "\n" + bare_declarations(SourceText(name, text)) + "\n";
  const auto lines_in = [](std::string_view part) {
    return static_cast<std::uint64_t>(std::ranges::count(part, '\n'));
  };
  std::vector<SchemaFile> files;
  Place before;
  for (const SourceFile& file : schema.sources) {
    const SourceText source(file.name, file.text);
    SchemaFile& copy = files.emplace_back(SchemaFile{file.name, std::string(source.text())});
    if (const auto end = before.line == 0 ? end_of_schema(source, schema.name) : std::nullopt) {
      before = {file.name, lines_in(source.text().substr(0, *end)) + 1};
      copy.bytes.insert(*end, added);
    }
  }
  Diagnostics warnings;
  std::vector<Diagnostic> found;
  SchemaPtr extended;
  try {
    extended = Compilation(files).build(schema.name, &warnings);
    found = warnings.all();
  } catch (const InputError& error) {
    found = error.diagnostics();
  }
  const auto relocate = [&](Place& place) {
    const bool is_added = place.file == before.file && place.line > before.line &&
                          place.line <= before.line + lines_in(added);
    place = is_added ? Place{name, place.line - before.line, place.column} : place;
    return is_added;
  };
  std::vector<Diagnostic> errors;
  for (Diagnostic& each : found) {
    if ((relocate(each.place) && each.code != "unknown-type-name") ||
        each.severity == Severity::error) {
      std::ranges::for_each(each.notes, relocate, &Note::place);
      errors.emplace_back(std::move(each)).severity = Severity::error;
    }
  }
  if (errors.empty() && extended->fingerprint != schema.fingerprint) {
    errors.push_back(
        {.code = "wrong-schema",
         .message = "the functions cannot be added: " + describe_difference(*extended, schema),
         .place = {name}});
  }
  if (!errors.empty()) {
    throw InputError(std::move(errors));
  }
  return extended;
}

} // namespace expressdb::express
