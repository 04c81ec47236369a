#include "query/typed/column_filling.hpp"
#include "query/typed/expression_type.hpp"
#include "runtime/query/search.hpp"

#include <expressdb/query/query.hpp>
#include <expressdb/query/typed_rows.hpp>

#include <algorithm>

namespace expressdb {
namespace {

/// The rows of a query, a piece at a time. It holds their instances' numbers, and nothing of the
/// model.
class QueryPieces {
public:
  explicit QueryPieces(Query query) : query_(std::move(query)) {}

  /// Null at the end. It lasts until the next call.
  const std::vector<FoundRow>* next() {
    if (!unchanged_) {
      begin();
    }
    unchanged_->require();
    if (piece_ == piece_count_) {
      return nullptr;
    }
    if (piece_count_ != 1 || rows_.empty()) {
      read_piece();
    }
    ++piece_;
    return &rows_;
  }

  /// A single piece is not read again.
  void rewind() {
    piece_ = 0;
    rows_before_ = 0;
  }

private:
  static constexpr std::size_t instances_in_piece = 65'536;

  /// Groups, distinct rows and an order of elements are known only once all is read.
  [[nodiscard]] bool is_gathered() const {
    const QueryDefinition& definition = query_.definition();
    return !query_.has_instance_rows() ||
           (!definition.each.empty() && !definition.order_by.empty());
  }

  void begin() {
    const detail::ModelVisit steady(query_.model().link());
    if (!is_gathered()) {
      Search(query_).run(false, [&](const FoundRow& row) {
        if (found_.empty() || found_.back() != row.id) {
          found_.push_back(row.id);
        }
      });
      piece_count_ = (found_.size() + instances_in_piece - 1) / instances_in_piece;
    }
    unchanged_.emplace(query_.model());
  }

  void read_piece() {
    rows_.clear();
    const std::uint64_t limit = query_.definition().limit.value_or(UINT64_MAX);
    const auto keep = [&](FoundRow& row) {
      if (rows_before_ + rows_.size() < limit) {
        rows_.push_back(std::move(row));
      }
    };
    if (is_gathered()) {
      Search(query_).run(true, keep);
    } else {
      const auto rest = std::span(found_).subspan(piece_ * instances_in_piece);
      const auto piece = rest.first(std::min(rest.size(), instances_in_piece));
      Search(query_).run_over({piece.begin(), piece.end()}, keep);
    }
    rows_before_ += rows_.size();
  }

  Query query_;
  std::optional<UnchangedModel> unchanged_;
  std::vector<InstanceId> found_;
  std::size_t piece_count_ = 1;
  std::size_t piece_ = 0;
  std::uint64_t rows_before_ = 0;
  std::vector<FoundRow> rows_;
};

constexpr std::size_t id_column = SIZE_MAX;
constexpr std::size_t type_column = SIZE_MAX - 1;

/// With only the expressions that `sources` names, which it renumbers.
Query narrowed(const Query& query, std::vector<std::size_t>& sources) {
  QueryDefinition definition = query.definition();
  if (definition.select.empty() || definition.distinct) {
    return query;
  }
  const std::vector<CompiledExpression> all = std::exchange(definition.select, {});
  definition.names.clear();
  for (std::size_t& source : sources) {
    if (source < type_column) {
      definition.select.push_back(all[source]);
      source = definition.select.size() - 1;
    }
  }
  return {query.model(), std::move(definition)};
}

void type_by_values(QueryPieces& pieces, const std::vector<std::size_t>& sources,
                    const std::vector<std::size_t>& unsettled,
                    std::vector<report::TypedColumn>& columns) {
  std::vector<TypeSurvey> surveys(unsettled.size());
  while (const std::vector<FoundRow>* rows = pieces.next()) {
    for (const FoundRow& row : *rows) {
      for (std::size_t at = 0; at < unsettled.size(); ++at) {
        surveys[at].add(row.values[sources[unsettled[at]]]);
      }
    }
  }
  pieces.rewind();
  for (std::size_t at = 0; at < unsettled.size(); ++at) {
    columns[unsettled[at]].type = surveys[at].column_type();
  }
}

} // namespace

report::TypedRows typed_rows(const Query& query, const std::vector<report::WantedColumn>& wanted) {
  const std::vector<std::string> names = row_columns(query);
  const std::size_t own_count = names.size() - query.columns().size();
  const std::vector<TypeSurvey> declared = declared_types(query);
  std::vector<report::TypedColumn> all;
  for (std::size_t at = 0; at < names.size(); ++at) {
    const report::ColumnType own{at == 0 ? report::ColumnKind::integer : report::ColumnKind::text};
    all.push_back({names[at], at < own_count ? own : declared[at - own_count].column_type()});
  }
  const report::ColumnChoice choice = report::choose_columns(all, wanted);
  std::vector<report::TypedColumn> columns = choice.columns;
  // For each of those, its place among the query's values.
  std::vector<std::size_t> sources;
  std::vector<std::size_t> unsettled;
  std::vector<Logicals> logicals;
  for (const std::size_t at : choice.positions) {
    if (at >= own_count && !declared[at - own_count].is_settled() &&
        (wanted.empty() || !wanted[sources.size()].type)) {
      unsettled.push_back(sources.size());
    }
    const bool is_text = at >= own_count && declared[at - own_count].kinds == TypeSurvey::text;
    logicals.push_back(is_text ? Logicals::as_items : Logicals::plain);
    sources.push_back(at >= own_count ? at - own_count : at == 0 ? id_column : type_column);
  }
  const auto pieces =
      std::make_shared<QueryPieces>(wanted.empty() ? query : narrowed(query, sources));
  if (!unsettled.empty()) {
    type_by_values(*pieces, sources, unsettled, columns);
  }
  return {columns, [pieces, sources, columns, logicals,
                    link = query.model().link()](report::RowBatch& batch) {
            const detail::ModelVisit steady(link);
            const std::vector<FoundRow>* rows = pieces->next();
            for (std::size_t at = 0; rows != nullptr && at < sources.size(); ++at) {
              for (const FoundRow& row : *rows) {
                const Instance instance(link, row.id);
                if (sources[at] == id_column) {
                  batch[at].add(report::InstanceNumber{row.id});
                } else if (sources[at] == type_column) {
                  batch[at].add_text(instance.type_name());
                } else {
                  add_value(batch[at], row.values[sources[at]], instance, columns[at].name,
                            logicals[at]);
                }
              }
            }
            return rows != nullptr;
          }};
}

} // namespace expressdb
