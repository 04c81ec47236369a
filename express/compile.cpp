#include "core/system/files.hpp"
#include "express/compilation.hpp"
#include "express/resolve/dictionary_names.hpp"
#include "express/syntax/recovery.hpp"

#include <expressdb/express/compile.hpp>

namespace expressdb::express {

SchemaPtr compile_text(std::string_view text, const std::string& name, Diagnostics* warnings) {
  return Compilation({{name, std::string(text)}}).build({}, warnings);
}

SchemaPtr compile_file(const std::filesystem::path& path, Diagnostics* warnings) {
  return compile_text(read_file(path), path.string(), warnings);
}

CompiledExpression compile_expression(const Schema& schema, EntityId self, std::string_view text,
                                      std::vector<std::string> parameters) {
  CompiledExpression compiled{{}, {}, std::move(parameters)};
  Reporter reporter;
  FileSyntax tree(SourceText("<expression>", text));
  static_cast<Tokens&>(tree) = tokenize(tree.source, reporter);
  if (const Syntax syntax = parse_tokens(tree, reporter)) {
    DictionaryNames names(schema);
    CodeTarget target{schema, compiled.code, reporter};
    BodyCompiler compiler(target, names);
    if (self != no_id) {
      compiler.set_self({TypeKind::entity, self}, true);
    }
    for (const std::string& parameter : compiled.parameters) {
      compiler.add_variable(parameter, {});
    }
    compiled.expression = compiler.compile_expression(syntax, Family::any, {});
  }
  std::vector<Diagnostic> errors = reporter.sorted();
  // The schema chose its names, not the author of the expression.
  std::erase_if(errors, [](const Diagnostic& each) { return each.code == "reserved-word"; });
  for (Diagnostic& error : errors) {
    error.severity = Severity::error;
  }
  if (!errors.empty()) {
    throw InputError(std::move(errors));
  }
  return compiled;
}

std::vector<std::string> split_expressions(std::string_view text) {
  std::vector<std::string> parts;
  if (trim(text).empty()) {
    return parts;
  }
  std::size_t start = 0;
  int depth = 0;
  char open_quote = 0;
  for (std::size_t index = 0; index < text.size(); ++index) {
    const char c = text[index];
    if (open_quote != 0 || c == '\'' || c == '"') {
      open_quote = open_quote == 0 ? c : open_quote == c ? '\0' : open_quote;
      continue;
    }
    depth += c == '(' || c == '[' || c == '{' ? 1 : 0;
    depth -= c == ')' || c == ']' || c == '}' ? 1 : 0;
    if (c == ',' && depth <= 0) {
      parts.emplace_back(trim(text.substr(start, index - start)));
      start = index + 1;
    }
  }
  parts.emplace_back(trim(text.substr(start)));
  return parts;
}

} // namespace expressdb::express
