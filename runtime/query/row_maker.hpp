#pragma once

#include "runtime/evaluator/evaluator.hpp"

#include <expressdb/runtime/query.hpp>

namespace expressdb {

[[nodiscard]] inline bool is_grouped(const QueryDefinition& definition) {
  return !definition.group_by.empty() || !definition.summaries.empty();
}

/// A row on its way from the thread that made it.
struct FoundRow {
  InstanceId id = 0;
  std::vector<Value> values{};
  /// Of `order_by`, as `append_key` makes it.
  std::string order{};
  /// Equal for the rows of one group, or for rows that are not distinct.
  std::string identity{};
};

/// What one group's rows come to in one summary.
struct Total {
  std::uint64_t count = 0;
  std::int64_t whole = 0;
  /// What is not in `whole`.
  std::optional<long double> real{};
  Value extreme{};
  std::string extreme_key{};

  /// `later` is of rows that follow.
  void merge(Total later, SummaryKind kind);
  [[nodiscard]] Value result(SummaryKind kind) const;
};

struct Group {
  /// Its first row: the instance, and the elements of `each`.
  InstanceId id = 0;
  std::vector<Value> elements{};
  std::vector<Total> totals{};
};

/// By their `identity`, and so in the order of their keys.
using Groups = std::map<std::string, Group>;

/// A part of the condition that an index can answer.
struct Lookup {
  AttributeId attribute = no_id;
  std::vector<Value> values{};
};

/// Evaluates the expressions of a query. Each thread needs its own.
class RowMaker {
public:
  /// What is wanted of a row beside its instance.
  struct Wanted {
    bool values = false;
    bool order = false;
    /// Whether the instances are yet to be tested.
    bool test = true;
  };

  RowMaker(Model model, const QueryDefinition& definition, std::size_t column_count);

  [[nodiscard]] std::optional<Lookup> lookup(std::span<const Shape* const> shapes);
  /// Appends the rows of an instance.
  void make_rows(InstanceId id, Wanted wanted, std::vector<FoundRow>& rows);
  void add_to_groups(InstanceId id, Groups& groups);
  [[nodiscard]] FoundRow row_of(const Group& group);

private:
  struct Prepared {
    const CompiledExpression* source = nullptr;
    evaluator::Term* term = nullptr;
    /// The slots of its frame that take one of `variables_`, and which.
    std::vector<std::pair<std::uint32_t, std::size_t>> variables{};
  };

  Prepared prepare(const CompiledExpression& compiled);
  evaluator::Datum evaluate(const Prepared& prepared, InstanceId id);
  Value value_of(const evaluator::Datum& datum, const Prepared& prepared, InstanceId id);
  template <class Visit>
  void visit_rows(InstanceId id, bool test, std::size_t level, const Visit& visit);
  bool matches(InstanceId id);
  void fill(FoundRow& row, Wanted wanted);
  void fill_attributes(FoundRow& row);
  void add_to_total(Total& total, std::size_t summary, const evaluator::Datum& datum,
                    InstanceId id);

  Model model_;
  const QueryDefinition& definition_;
  std::size_t column_count_;
  std::optional<evaluator::Evaluator> evaluator_;
  std::optional<Prepared> where_;
  std::vector<Prepared> each_, selected_, ordering_, grouping_, summarised_;
  /// The elements of `each`, then the summaries.
  std::vector<evaluator::Datum> variables_;
  /// The columns when nothing is selected.
  std::vector<Member> slots_;
  std::string key_;
};

} // namespace expressdb
