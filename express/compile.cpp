#include "core/system/files.hpp"
#include "express/compilation.hpp"
#include "express/resolve/body_compiler.hpp"
#include "express/syntax/recovery.hpp"

#include <expressdb/express/compile.hpp>

namespace expressdb::express {
namespace {

/// The names of a finished dictionary.
class DictionaryNames final : public Names {
public:
  explicit DictionaryNames(const Schema& schema) : schema_(schema) {}

  Meaning find(std::string_view name) override {
    if (const EntityId entity = schema_.find_entity(name); entity != no_id) {
      return {Kind::entity, entity};
    }
    if (const DefinedTypeId type = schema_.find_defined_type(name); type != no_id) {
      return {Kind::type, type};
    }
    for (ConstantId id = 0; id < schema_.constants.size(); ++id) {
      if (same_name(schema_.constants[id].name, name)) {
        return {Kind::constant, id};
      }
    }
    for (AlgorithmId id = 0; id < schema_.algorithms.size(); ++id) {
      const Algorithm& algorithm = schema_.algorithms[id];
      if (algorithm.parent == no_id && same_name(algorithm.name, name)) {
        return {algorithm.kind == AlgorithmKind::function    ? Kind::function
                : algorithm.kind == AlgorithmKind::procedure ? Kind::procedure
                                                             : Kind::rule,
                id};
      }
    }
    return {};
  }

  std::optional<DefinedTypeId> find_item(std::string_view name) override {
    std::optional<DefinedTypeId> found;
    for (DefinedTypeId id = 0; id < schema_.defined_types.size(); ++id) {
      for (const std::string& item : schema_.defined_types[id].items) {
        if (same_name(item, name)) {
          found = found ? no_id : id;
        }
      }
    }
    return found;
  }

  void suggest(Suggester& suggester) override {
    const auto consider_all = [&](const auto& declarations) {
      for (const Declaration& declaration : declarations) {
        suggester.consider(declaration.name);
      }
    };
    consider_all(schema_.entities);
    consider_all(schema_.algorithms);
    consider_all(schema_.constants);
    for (const DefinedType& type : schema_.defined_types) {
      suggester.consider(type.name);
      for (const std::string& item : type.items) {
        suggester.consider(item);
      }
    }
  }

private:
  const Schema& schema_;
};

} // namespace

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
  if (const Syntax syntax = parse_expression(tree, reporter)) {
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
  bool in_string = false;
  for (std::size_t index = 0; index < text.size(); ++index) {
    const char c = text[index];
    in_string = in_string != (c == '\'');
    if (in_string) {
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
