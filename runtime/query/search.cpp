#include "runtime/query/search.hpp"

#include "core/system/parallel.hpp"
#include "core/text/text.hpp"
#include "runtime/model/model_state.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

namespace expressdb {
namespace {

/// Pieces start small, so that the first rows come at once, and grow to this.
constexpr std::size_t largest_piece = 2048;
constexpr std::size_t most_pieces_in_round = 64;

/// Keeps the first `limit` by their `order`; ties stay as they came.
void keep_first(std::vector<FoundRow>& rows, std::uint64_t limit) {
  std::ranges::stable_sort(rows, {}, &FoundRow::order);
  rows.resize(std::min<std::uint64_t>(rows.size(), limit));
}

auto all_at_once(std::vector<InstanceId> all) {
  return [all = std::move(all)](std::vector<InstanceId>& ids) mutable {
    ids = std::exchange(all, {});
    return !ids.empty();
  };
}

} // namespace

struct Search::Piece {
  std::vector<InstanceId> ids{};
  std::vector<FoundRow> rows{};
  Groups groups{};
  std::uint64_t count = 0;
  /// It counts only if the rows before it are not enough.
  std::exception_ptr failure{};
};

class Search::Worker final : public PipelineWorker {
public:
  Worker(std::function<Piece*()> next, std::function<void(Piece&)> work)
      : next_(std::move(next)), work_(std::move(work)) {}

  bool take() override { return (piece_ = next_()) != nullptr; }
  void work() override {
    try {
      work_(*piece_);
    } catch (...) {
      piece_->failure = std::current_exception();
    }
  }
  void deliver() override {}

private:
  std::function<Piece*()> next_;
  std::function<void(Piece&)> work_;
  Piece* piece_ = nullptr;
};

Search::Search(const Query& query)
    : model_(query.model()), steady_(model_.link()), definition_(query.definition()),
      column_count_(query.columns().size()), shapes_(model_.shapes(definition_.entity)),
      lookup_(makers_.emplace_back(model_, definition_, column_count_).lookup(shapes_)) {}

Search::Source Search::candidates() const {
  if (!lookup_) {
    const detail::ModelLink link = model_.link();
    return [link, cursor = detail::ExtentCursor(link.state(), shapes_)](
               std::vector<InstanceId>& ids) mutable { return cursor.next(link.state(), ids); };
  }
  std::vector<InstanceId> ids;
  for (const Value& value : lookup_->values) {
    if (!value.is_unset()) {
      std::ranges::copy(model_.find_by_value(lookup_->attribute, value), std::back_inserter(ids));
    }
  }
  std::ranges::sort(ids);
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  std::erase_if(ids, [&](InstanceId id) {
    return std::ranges::find(shapes_, &model_.at(id).shape()) == shapes_.end();
  });
  return all_at_once(std::move(ids));
}

void Search::scan(const Source& source,
                  const std::function<void(RowMaker&, InstanceId, Piece&)>& work,
                  const std::function<bool(Piece&)>& take) {
  std::vector<InstanceId> waiting;
  std::size_t used = 0;
  std::size_t piece_size = 1;
  std::size_t round_size = 1;
  std::deque<Piece> round;
  const auto next_piece = [&]() -> Piece* {
    std::vector<InstanceId> ids;
    while (round.size() < round_size && ids.size() < piece_size) {
      if (used == waiting.size()) {
        used = 0;
        if (!source(waiting)) {
          break;
        }
      }
      const auto part = std::span(waiting).subspan(
          used, std::min(waiting.size() - used, piece_size - ids.size()));
      ids.insert(ids.end(), part.begin(), part.end());
      used += part.size();
    }
    return ids.empty() ? nullptr : &round.emplace_back(Piece{std::move(ids)});
  };
  // A maker is costly, so each thread keeps to one and only then are more made.
  std::mutex lending;
  std::vector<RowMaker*> idle;
  for (RowMaker& maker : makers_) {
    idle.push_back(&maker);
  }
  const auto work_on = [&](Piece& piece) {
    const detail::ModelVisit steady(model_.link());
    std::unique_lock lock(lending);
    if (idle.empty()) {
      idle.push_back(&makers_.emplace_back(model_, definition_, column_count_));
    }
    RowMaker& maker = *idle.back();
    idle.pop_back();
    lock.unlock();
    for (const InstanceId id : piece.ids) {
      work(maker, id, piece);
    }
    lock.lock();
    idle.push_back(&maker);
  };
  do {
    round.clear();
    run_pipeline([&] { return std::make_unique<Worker>(next_piece, work_on); },
                 WorkerWeight::light);
    for (Piece& piece : round) {
      if (!take(piece)) {
        return;
      }
      if (piece.failure) {
        std::rethrow_exception(piece.failure);
      }
    }
    // Threads are not worth starting for the first few hundred.
    round_size = piece_size < 64
                     ? 1
                     : std::min(std::max<std::size_t>(round_size, 4) * 2, most_pieces_in_round);
    piece_size = std::min(piece_size * 2, largest_piece);
  } while (!round.empty());
}

void Search::scan_rows(const Source& source, RowMaker::Wanted wanted,
                       const std::function<bool(FoundRow&)>& take) {
  scan(
      source,
      [&](RowMaker& maker, InstanceId id, Piece& piece) {
        maker.make_rows(id, wanted, piece.rows);
      },
      [&](Piece& piece) { return std::ranges::all_of(piece.rows, take); });
}

void Search::scan_groups(const std::function<bool(FoundRow&)>& take) {
  Groups groups;
  scan(
      candidates(),
      [](RowMaker& maker, InstanceId id, Piece& piece) { maker.add_to_groups(id, piece.groups); },
      [&](Piece& piece) {
        // What is left in the piece belongs to groups that were there before.
        groups.merge(piece.groups);
        for (auto& [key, later] : piece.groups) {
          std::vector<Total>& totals = groups[key].totals;
          for (std::size_t at = 0; at < later.totals.size(); ++at) {
            totals[at].merge(std::move(later.totals[at]), definition_.summaries[at].kind);
          }
        }
        return true;
      });
  if (groups.empty() && definition_.group_by.empty()) {
    groups[""].totals.resize(definition_.summaries.size());
  }
  for (const auto& [key, group] : groups) {
    if (FoundRow row = makers_.front().row_of(group); !take(row)) {
      return;
    }
  }
}

void Search::run(bool wants_values, const Visit& visit) {
  const std::uint64_t limit = definition_.limit.value_or(UINT64_MAX);
  if (limit == 0) {
    return;
  }
  const bool is_ordered = !definition_.order_by.empty();
  const bool is_grouped = !definition_.group_by.empty() || !definition_.summaries.empty();
  // Where an instance has one row, only those that are kept need their columns.
  const bool defers_values =
      is_ordered && !is_grouped && !definition_.distinct && definition_.each.empty();
  std::unordered_set<std::string> seen;
  std::vector<FoundRow> kept;
  std::uint64_t left = limit;
  const auto take = [&](FoundRow& row) {
    if (definition_.distinct && !seen.insert(std::move(row.identity)).second) {
      return true;
    }
    if (!is_ordered) {
      visit(row);
      return --left != 0;
    }
    kept.push_back(std::move(row));
    if (kept.size() / 2 > std::max<std::uint64_t>(limit, 64)) {
      keep_first(kept, limit);
    }
    return true;
  };
  if (is_grouped) {
    scan_groups(take);
  } else {
    scan_rows(candidates(), {(wants_values && !defers_values) || definition_.distinct, is_ordered},
              take);
  }
  keep_first(kept, limit);
  if (!defers_values || !wants_values) {
    std::ranges::for_each(kept, visit);
    return;
  }
  std::vector<InstanceId> ids;
  std::ranges::transform(kept, std::back_inserter(ids), &FoundRow::id);
  auto ordered = kept.begin();
  scan_rows(all_at_once(std::move(ids)), {.values = true, .test = false}, [&](FoundRow& row) {
    row.order = std::move((ordered++)->order);
    visit(row);
    return true;
  });
}

std::uint64_t Search::count() {
  const std::uint64_t limit = definition_.limit.value_or(UINT64_MAX);
  std::uint64_t count = 0;
  if (definition_.distinct || !definition_.group_by.empty() || !definition_.summaries.empty()) {
    run(false, [&](FoundRow&) { ++count; });
  } else if (!definition_.where && definition_.each.empty()) {
    count = model_.count(definition_.entity);
  } else if (limit != 0) {
    const auto count_rows = [](RowMaker& maker, InstanceId id, Piece& piece) {
      maker.make_rows(id, {}, piece.rows);
      piece.count += piece.rows.size();
      piece.rows.clear();
    };
    scan(candidates(), count_rows, [&](Piece& piece) { return (count += piece.count) < limit; });
  }
  return std::min(count, limit);
}

std::string Search::explain() const {
  std::string text;
  if (lookup_) {
    const Attribute& attribute = model_.schema()->attributes[lookup_->attribute];
    text =
        fmt::format("look up {} in the index of {}.{}\n", counted(lookup_->values.size(), "value"),
                    model_.schema()->entities[attribute.owner].name, attribute.name);
  } else {
    text = fmt::format("scan {} of {}\n", counted(model_.count(definition_.entity), "instance"),
                       definition_.entity);
  }
  for (const EachElement& each : definition_.each) {
    text += fmt::format("take each {} in {}\n", each.name, each.aggregate.expression.text);
  }
  if (definition_.where) {
    text += fmt::format("keep where {}\n", definition_.where->expression.text);
  }
  for (const CompiledExpression& key : definition_.group_by) {
    text += fmt::format("group by {}\n", key.expression.text);
  }
  text += definition_.distinct ? "keep distinct rows\n" : "";
  for (const Ordering& ordering : definition_.order_by) {
    text += fmt::format("order by {}{}\n", ordering.key.expression.text,
                        ordering.descending ? " DESC" : "");
  }
  if (definition_.limit) {
    text += fmt::format("stop after {}\n", *definition_.limit);
  }
  return text;
}

} // namespace expressdb
