#include "core/text/text.hpp"

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/express/compile.hpp>
#include <expressdb/query/query.hpp>

#include <fmt/core.h>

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

std::vector<std::string> listed_expressions(std::string_view text) {
  return trim(text).empty() ? std::vector<std::string>() : express::split_expressions(text);
}

} // namespace

Query query(Model model, const QueryText& text) {
  // Rejects a misspelt entity before its attributes are looked for.
  static_cast<void>(model.shapes(text.entity));
  const EntityId entity = model.schema() ? model.schema()->find_entity(text.entity) : no_id;
  std::vector<std::string> parameters;
  for (const auto& [name, value] : text.parameters) {
    parameters.push_back(name);
  }
  const auto compile = [&](std::string_view expression) {
    if (entity == no_id) {
      throw UsageError("no-schema", fmt::format("'{}' needs a schema that declares {}", expression,
                                                text.entity));
    }
    return express::compile_expression(*model.schema(), entity, expression, parameters);
  };
  QueryDefinition definition{
      .entity = text.entity, .limit = text.limit, .parameters = text.parameters};
  if (!trim(text.where).empty()) {
    definition.where = compile(text.where);
  }
  for (const std::string& selected : listed_expressions(text.select)) {
    definition.select.push_back(compile(selected));
  }
  for (const std::string& ordering : listed_expressions(text.order_by)) {
    std::string_view key = ordering;
    const bool descending = !take_direction(key, "ASC") && take_direction(key, "DESC");
    definition.order_by.push_back({compile(key), descending});
  }
  return {model, std::move(definition)};
}

} // namespace expressdb
