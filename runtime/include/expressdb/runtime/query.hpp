#pragma once

#include <expressdb/runtime/model.hpp>

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace expressdb {

struct Ordering {
  CompiledExpression key{};
  bool descending = false;
};

/// A function from outside the schema. One with no parameters is written like an attribute.
struct QueryFunction {
  std::string name{};
  std::vector<std::string> parameters{};
  /// Gives an unset value where there is no answer. Several threads call it at once.
  std::function<Value(Instance self, std::span<const Value> arguments)> call{};
  /// If all its answers are of one kind, any value of that kind. It gives a column its type.
  Value typical_result{};
};

/// Gives an instance a row for each element, which later expressions have as the parameter `name`.
struct EachElement {
  std::string name{};
  CompiledExpression aggregate{};
};

enum class SummaryKind : std::uint8_t { count, sum, min, max, average };

/// What the rows of a group come to, which columns and orders have as the parameter `name`.
struct Summary {
  std::string name{};
  SummaryKind kind = SummaryKind::count;
  CompiledExpression argument{};
};

/// A query with its expressions compiled. `<expressdb/query/query.hpp>` makes one from text.
struct QueryDefinition {
  /// Subtypes count. In a model with no schema, the exact type.
  std::string entity{};
  /// An instance is found if this is TRUE.
  std::optional<CompiledExpression> where{};
  /// If empty, the explicit attributes of the entity.
  std::vector<CompiledExpression> select{};
  /// Unset keys come last, and ties go by instance number.
  std::vector<Ordering> order_by{};
  std::optional<std::uint64_t> limit{};
  /// A value for each parameter of the expressions, by name in any letter case.
  std::map<std::string, Value> parameters{};
  /// For each of `select`, a name in place of its text, or nothing.
  std::vector<std::string> names{};
  std::vector<EachElement> each{};
  /// With these or with summaries there is a row for each group, in the order of the keys.
  std::vector<CompiledExpression> group_by{};
  std::vector<Summary> summaries{};
  /// Leaves out a row that equals an earlier one.
  bool distinct = false;
  std::vector<QueryFunction> functions{};
  /// What the expressions were compiled for, if that is the model's schema with more functions.
  SchemaPtr schema{};
};

/// The position of a parameter's name among the definition's `each` and then its `summaries`.
[[nodiscard]] std::optional<std::size_t> variable_position(const QueryDefinition& definition,
                                                           std::string_view name);

/// A question to a model, answered afresh by each call, for as long as the transaction lasts.
/// The calls throw `InputError` if an expression cannot be evaluated.
class Query {
public:
  /// Throws `UsageError` for an unknown entity, a parameter with no value, or an expression on a
  /// model with no schema.
  Query(Model model, QueryDefinition definition);

  /// Gives a parameter another value. Throws `UsageError` if there is none of that name.
  Query& bind(std::string_view parameter, Value value);

  /// The selected expressions as written, or the attributes' names. With no schema, `1`, `2`...
  [[nodiscard]] const std::vector<std::string>& columns() const { return columns_; }
  /// False if a row stands for several instances, as with groups or `distinct`.
  [[nodiscard]] bool has_instance_rows() const;
  /// Visits the rows in their order, on the calling thread, each with its instance or the first of
  /// them. `visit` must not change the model; a loop over `instances` may.
  void for_each(const std::function<void(Instance, std::span<const Value>)>& visit) const;
  /// One for each row.
  [[nodiscard]] Extent<Instance> instances() const;
  /// The number of rows.
  [[nodiscard]] std::uint64_t count() const;
  /// How the instances are found, a step a line.
  [[nodiscard]] std::string explain() const;

  [[nodiscard]] Model model() const { return model_; }
  [[nodiscard]] const QueryDefinition& definition() const { return definition_; }

private:
  Model model_;
  QueryDefinition definition_;
  std::vector<std::string> columns_;
};

} // namespace expressdb
