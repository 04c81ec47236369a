#include "core/system/files.hpp"
#include "core/text/numbers.hpp"
#include "core/text/text.hpp"
#include "express/query_expression.hpp"
#include "query/grouping.hpp"
#include "runtime/query/row_maker.hpp"

#include <expressdb/express/compile.hpp>
#include <expressdb/query/query.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace expressdb {
namespace {

/// Removes a last word that is this keyword.
bool take_direction(std::string_view& key, std::string_view keyword) {
  if (key.size() <= keyword.size() || !is_space(key[key.size() - keyword.size() - 1]) ||
      !equal_ignoring_case(key.substr(key.size() - keyword.size()), keyword)) {
    return false;
  }
  key = trim(key.substr(0, key.size() - keyword.size()));
  return true;
}

/// Removes a name from the start, and the spaces behind it.
std::string take_name(std::string_view& text) {
  const auto end = std::ranges::find_if_not(
      text, [](char c) { return is_letter(c) || is_digit(c) || c == '_'; });
  std::string name(text.begin(), end);
  text = trim(text.substr(name.size()));
  return name;
}

class QueryCompiler {
public:
  QueryCompiler(Model model, const QueryText& text)
      : model_(model), text_(text), definition_{.entity = text.entity,
                                                .limit = text.limit,
                                                .parameters = text.parameters,
                                                .distinct = text.distinct,
                                                .functions = text.functions} {
    // Rejects a misspelt entity before its attributes are looked for.
    static_cast<void>(model.shapes(text.entity));
    const EntityId entity = model.schema() ? model.schema()->find_entity(text.entity) : no_id;
    if (entity == no_id) {
      return;
    }
    if (!text.function_file.empty()) {
      definition_.schema = express::with_functions(*model.schema(), read_file(text.function_file),
                                                   text.function_file.string());
    }
    scope_.emplace(express::QueryScope{definition_.schema ? *definition_.schema : *model.schema(),
                                       entity,
                                       {},
                                       {},
                                       text.diagnostics});
    for (const auto& [name, value] : text.parameters) {
      scope_->parameters.push_back(name);
    }
    using Arguments = std::span<const Value>;
    definition_.functions.push_back({"id",
                                     {},
                                     [](Instance self, Arguments) {
                                       return self.id() <= max_instance_id ? Value(self.id())
                                                                           : Value();
                                     },
                                     1});
    definition_.functions.push_back(
        {"type", {}, [](Instance self, Arguments) { return self.type_name(); }, ""});
    for (const QueryFunction& function : definition_.functions) {
      scope_->functions.push_back({function.name, function.parameters.size()});
    }
  }

  QueryDefinition run() && {
    std::ranges::for_each(express::split_expressions(text_.each),
                          [&](const std::string& each) { add_each(each); });
    if (!trim(text_.where).empty()) {
      definition_.where = compile(text_.where, false);
    }
    const bool has_select = !trim(text_.select).empty();
    for (std::string& column : express::split_expressions(has_select || trim(text_.group_by).empty()
                                                              ? text_.select
                                                              : text_.group_by + ", COUNT(*)")) {
      definition_.names.push_back(express::take_alias(column));
      definition_.select.push_back(compile(column, true));
      columns_.push_back(std::move(column));
    }
    for (std::string& key : express::split_expressions(text_.group_by)) {
      static_cast<void>(express::take_alias(key));
      definition_.group_by.push_back(compile(unaliased(key), false));
    }
    for (const std::string& ordering : express::split_expressions(text_.order_by)) {
      std::string_view key = ordering;
      const bool descending = !take_direction(key, "ASC") && take_direction(key, "DESC");
      definition_.order_by.push_back({compile(unaliased(key), true), descending});
    }
    if (is_grouped(definition_)) {
      if (definition_.select.empty()) {
        throw InputError("not-grouped", "an order by a summary needs something to group by");
      }
      require_settled_by_groups(definition_);
    }
    return std::move(definition_);
  }

private:
  void add_each(std::string_view text) {
    std::string_view rest = text;
    std::string name = take_name(rest);
    if (name.empty() || !is_letter(name.front()) || !equal_ignoring_case(take_name(rest), "IN")) {
      throw InputError("syntax-error", fmt::format("write '{}' as NAME IN EXPRESSION", text));
    }
    if (variable_position(definition_, name)) {
      throw InputError("duplicate-variable", fmt::format("'{}' names two elements", name));
    }
    definition_.each.push_back({name, compile(rest, false)});
    scope_->parameters.push_back(std::move(name));
  }

  /// The column of that name, or else the text itself.
  [[nodiscard]] std::string_view unaliased(std::string_view text) const {
    const bool is_quoted = text.size() > 2 && text.starts_with('"') && text.ends_with('"');
    const std::string_view name = is_quoted ? text.substr(1, text.size() - 2) : text;
    const auto named = std::ranges::find_if(definition_.names, [&](const std::string& alias) {
      return !alias.empty() && equal_ignoring_case(alias, name);
    });
    return named != definition_.names.end() ? columns_[named - definition_.names.begin()] : text;
  }

  CompiledExpression compile(std::string_view text, bool may_summarise) {
    if (!scope_) {
      throw UsageError("no-schema",
                       fmt::format("'{}' needs a schema that declares {}", text, text_.entity));
    }
    std::vector<express::SummaryCall> calls;
    CompiledExpression compiled =
        express::compile_query_expression(*scope_, text, may_summarise ? &calls : nullptr);
    for (const express::SummaryCall& call : calls) {
      const auto& functions = express::summary_functions;
      const auto kind =
          static_cast<SummaryKind>(std::ranges::find(functions, call.function) - functions.begin());
      const bool counts_rows = kind == SummaryKind::count && call.argument == "*";
      if (!variable_position(definition_, call.name)) {
        definition_.summaries.push_back(
            {call.name, kind, compile(counts_rows ? "1" : call.argument, false)});
      }
    }
    for (const std::string& name : compiled.parameters) {
      if (name.starts_with('#')) {
        const auto id = parse_number<std::int64_t>(std::string_view(name).substr(1));
        if (!id) {
          throw InputError("no-such-instance", name + " is too large for an instance's number");
        }
        definition_.parameters[name] = model_.at(static_cast<InstanceId>(*id));
      }
    }
    return compiled;
  }

  Model model_;
  const QueryText& text_;
  QueryDefinition definition_;
  std::optional<express::QueryScope> scope_;
  /// As written, without their names.
  std::vector<std::string> columns_;
};

} // namespace

Query query(Model model, const QueryText& text) {
  return {model, QueryCompiler(model, text).run()};
}

std::pair<std::string, Value> parse_parameter(std::string_view setting) {
  std::string_view text = setting;
  std::string name = take_name(text);
  if (name.empty() || !is_letter(name.front()) || !text.starts_with('=')) {
    throw UsageError("usage", fmt::format("write the parameter '{}' as NAME=VALUE", setting));
  }
  text = setting.substr(setting.find('=') + 1);
  const std::string_view digits = text.substr(text.starts_with('-') ? 1 : 0);
  // 007 is a code and no number.
  const bool is_numeral = !digits.empty() && is_digit(digits.front()) &&
                          (digits.size() == 1 || digits.front() != '0' || digits[1] == '.');
  Value value = text;
  if (text.size() > 1 && text.front() == text.back() && (text[0] == '\'' || text[0] == '"')) {
    value = text.substr(1, text.size() - 2);
  } else if (equal_ignoring_case(text, "TRUE") || equal_ignoring_case(text, "FALSE")) {
    value = equal_ignoring_case(text, "TRUE");
  } else if (const auto integer = parse_number<std::int64_t>(text); integer && is_numeral) {
    value = *integer;
  } else if (const auto real = parse_number<double>(text); real && is_numeral) {
    value = *real;
  } else if (const auto id = parse_number<InstanceId>(text.substr(text.empty() ? 0 : 1));
             id && text.starts_with('#')) {
    value = Value::reference(*id);
  }
  return {std::move(name), std::move(value)};
}

} // namespace expressdb
