#pragma once

#include <expressdb/core/diagnostics.hpp>
#include <expressdb/core/schema.hpp>

#include <array>
#include <functional>

// The expressions of a query: EXPRESS, and what people type beside it. docs/queries.md lists that.
namespace expressdb::express {

/// A function from outside the schema. It takes SELF before its parameters, and its calls are
/// `Op::call` with a number that follows those of the schema's algorithms.
struct OuterFunction {
  std::string name;
  std::size_t parameter_count = 0;
};

/// In the order of the runtime's `SummaryKind`.
inline constexpr std::array summary_functions{"COUNT", "SUM", "MIN", "MAX", "AVG"};

/// `SUM(x)` within an expression, which becomes a parameter of that very name.
struct SummaryCall {
  std::string name;
  /// In upper case.
  std::string function;
  /// `*` for COUNT(*).
  std::string argument;
};

struct QueryScope {
  const Schema& schema;
  EntityId self = no_id;
  std::vector<std::string> parameters{};
  std::vector<OuterFunction> functions{};
  Diagnostics* warnings = nullptr;
};

/// `#12` becomes a parameter of that name. Summaries are appended to `summaries`; without that
/// they are errors.
[[nodiscard]] CompiledExpression compile_query_expression(const QueryScope& scope,
                                                          std::string_view text,
                                                          std::vector<SummaryCall>* summaries);

/// Takes `AS name` off the end of a column, and returns the name or nothing.
[[nodiscard]] std::string take_alias(std::string& text);

/// The schema with the functions, procedures and constants of `text` added. `name` stands for the
/// file in messages.
[[nodiscard]] SchemaPtr with_functions(const Schema& schema, std::string_view text,
                                       const std::string& name);

} // namespace expressdb::express
