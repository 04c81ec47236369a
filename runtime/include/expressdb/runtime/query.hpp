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

struct QueryFunction {
  std::string name{};
  std::vector<std::string> parameters{};
  std::function<Value(Instance self, std::span<const Value> arguments)> call{};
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
};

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
  /// Visits the instances found, each with a value for every column, as soon as they are known.
  /// `visit` must not change the model; a loop over `instances` may.
  void for_each(const std::function<void(Instance, std::span<const Value>)>& visit) const;
  [[nodiscard]] Extent<Instance> instances() const;
  [[nodiscard]] std::uint64_t count() const;
  /// How the instances are found, a step a line.
  [[nodiscard]] std::string explain() const;

private:
  Model model_;
  QueryDefinition definition_;
  std::vector<std::string> columns_;
};

} // namespace expressdb
