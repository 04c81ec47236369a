#include "core/text/text.hpp"
#include "core/values/value_origin.hpp"
#include "runtime/model/model_use.hpp"
#include "runtime/query/search.hpp"

#include <expressdb/core/diagnostics.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace expressdb {
namespace {

std::vector<const CompiledExpression*> expressions_in(const QueryDefinition& definition) {
  std::vector<const CompiledExpression*> expressions;
  if (definition.where) {
    expressions.push_back(&*definition.where);
  }
  for (const CompiledExpression& selected : definition.select) {
    expressions.push_back(&selected);
  }
  for (const Ordering& ordering : definition.order_by) {
    expressions.push_back(&ordering.key);
  }
  for (const CompiledExpression& key : definition.group_by) {
    expressions.push_back(&key);
  }
  for (const EachElement& each : definition.each) {
    expressions.push_back(&each.aggregate);
  }
  for (const Summary& summary : definition.summaries) {
    expressions.push_back(&summary.argument);
  }
  return expressions;
}

std::vector<std::string> attribute_columns(const Schema& schema, EntityId entity) {
  const std::vector<Member> slots = schema.slots(entity);
  std::vector<std::string> columns;
  for (const Member slot : slots) {
    const Attribute& attribute = schema.attributes[slot.effective];
    const auto namesakes = std::ranges::count_if(slots, [&](Member other) {
      return equal_ignoring_case(schema.attributes[other.effective].name, attribute.name);
    });
    columns.push_back(namesakes == 1
                          ? attribute.name
                          : schema.entities[attribute.owner].name + "." + attribute.name);
  }
  return columns;
}

std::vector<std::string> numbered_columns(const std::vector<const Shape*>& shapes) {
  std::vector<std::string> columns;
  for (const Shape* shape : shapes) {
    while (columns.size() < shape->slots.size()) {
      columns.push_back(std::to_string(columns.size() + 1));
    }
  }
  return columns;
}

} // namespace

std::optional<std::size_t> variable_position(const QueryDefinition& definition,
                                             std::string_view name) {
  const std::size_t elements = definition.each.size();
  for (std::size_t at = 0; at < elements + definition.summaries.size(); ++at) {
    // The name of a summary is its text, within which the case of a string matters.
    if (at < elements ? equal_ignoring_case(definition.each[at].name, name)
                      : definition.summaries[at - elements].name == name) {
      return at;
    }
  }
  return std::nullopt;
}

Query::Query(Model model, QueryDefinition definition)
    : model_(model), definition_(std::move(definition)) {
  for (auto& [name, value] : std::exchange(definition_.parameters, {})) {
    detail::require_own_instances(model.link(), value);
    definition_.parameters[to_upper(name)] = std::move(value);
  }
  if (definition_.schema) {
    model.require_schema(*definition_.schema);
  }
  const std::vector<const Shape*> shapes = model.shapes(definition_.entity);
  const EntityId entity = model.schema() ? model.schema()->find_entity(definition_.entity) : no_id;
  for (const CompiledExpression* expression : expressions_in(definition_)) {
    if (entity == no_id) {
      throw UsageError("no-schema", fmt::format("expressions need a schema that declares {}",
                                                definition_.entity));
    }
    for (const std::string& name : expression->parameters) {
      if (!definition_.parameters.contains(to_upper(name)) &&
          !variable_position(definition_, name)) {
        throw UsageError("unbound-parameter", fmt::format("parameter '{}' has no value", name));
      }
    }
  }
  for (const CompiledExpression& selected : definition_.select) {
    const std::size_t at = columns_.size();
    const bool is_named = at < definition_.names.size() && !definition_.names[at].empty();
    columns_.push_back(is_named ? definition_.names[at] : selected.expression.text);
  }
  if (columns_.empty()) {
    columns_ =
        entity == no_id ? numbered_columns(shapes) : attribute_columns(*model.schema(), entity);
    for (const EachElement& each : definition_.each) {
      columns_.push_back(each.name);
    }
  }
}

Query& Query::bind(std::string_view parameter, Value value) {
  const auto bound = definition_.parameters.find(to_upper(parameter));
  if (bound == definition_.parameters.end()) {
    throw UsageError("unknown-parameter",
                     fmt::format("the query has no parameter '{}'", parameter));
  }
  detail::require_own_instances(model_.link(), value);
  bound->second = std::move(value);
  return *this;
}

bool Query::has_instance_rows() const {
  return !is_grouped(definition_) && !definition_.distinct;
}

void Query::for_each(const std::function<void(Instance, std::span<const Value>)>& visit) const try {
  Search(*this).run(true, [&](FoundRow& row) {
    for (Value& value : row.values) {
      detail::ValueOrigin::set(value, detail::origin_of(model_.link()));
    }
    visit(Instance(model_.link(), row.id), row.values);
  });
} catch (const UsageError& error) {
  if (error.code() != "changed-during-scan") {
    throw;
  }
  throw UsageError("changed-during-query", "the model cannot be changed within Query::for_each; "
                                           "loop over Query::instances to change it");
}

Extent<Instance> Query::instances() const {
  std::vector<InstanceId> ids;
  Search(*this).run(false, [&](FoundRow& row) { ids.push_back(row.id); });
  return {model_.link(), std::move(ids)};
}

std::uint64_t Query::count() const {
  return Search(*this).count();
}

std::string Query::explain() const {
  return Search(*this).explain();
}

} // namespace expressdb
