#pragma once

#include "runtime/model/model_use.hpp"
#include "runtime/query/row_maker.hpp"

namespace expressdb {

/// One run of a query: which rows it finds, and in which order.
class Search {
public:
  using Visit = std::function<void(FoundRow&)>;

  explicit Search(const Query& query);

  /// Visits the rows up to the limit, on the calling thread.
  void run(bool wants_values, const Visit& visit);
  /// Visits the rows of instances that `run` has found, in this order. Not for groups or
  /// `distinct`.
  void run_over(std::vector<InstanceId> found, const Visit& visit);
  [[nodiscard]] std::uint64_t count();
  [[nodiscard]] std::string explain() const;

private:
  /// Replaces its argument by the next instances. False at the end.
  using Source = std::function<bool(std::vector<InstanceId>&)>;
  struct Piece;
  class Worker;
  enum class TakenBy : std::uint8_t { caller, any_thread };

  [[nodiscard]] Source candidates() const;
  /// Has `work` go through the instances on all cores, and passes the pieces in order to `take`
  /// while that returns true.
  void scan(const Source& source, TakenBy taker,
            const std::function<void(RowMaker&, InstanceId, Piece&)>& work,
            const std::function<bool(Piece&)>& take);
  void scan_rows(const Source& source, TakenBy taker, RowMaker::Wanted wanted,
                 const std::function<bool(FoundRow&)>& take);
  void scan_groups(const std::function<bool(FoundRow&)>& take);

  Model model_;
  detail::ModelVisit steady_;
  const QueryDefinition& definition_;
  std::size_t column_count_;
  std::vector<const Shape*> shapes_;
  std::deque<RowMaker> makers_;
  std::optional<Lookup> lookup_;
};

} // namespace expressdb
