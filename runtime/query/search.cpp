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
constexpr std::size_t largest_round = 64 * largest_piece;
/// Threads are not worth starting for fewer instances.
constexpr std::size_t fewest_to_share = 256;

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
  using Step = std::function<void(Piece&)>;

  Worker(std::function<bool(Piece&)> next, Step work, Step deliver)
      : next_(std::move(next)), work_(std::move(work)), deliver_(std::move(deliver)) {}

  bool take() override {
    piece_ = {};
    return next_(piece_);
  }
  void work() override {
    try {
      work_(piece_);
    } catch (...) {
      piece_.failure = std::current_exception();
    }
  }
  void deliver() override { deliver_(piece_); }

private:
  std::function<bool(Piece&)> next_;
  Step work_;
  Step deliver_;
  Piece piece_;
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

void Search::scan(const Source& source, TakenBy taker,
                  const std::function<void(RowMaker&, InstanceId, Piece&)>& work,
                  const std::function<bool(Piece&)>& take) {
  std::vector<InstanceId> waiting;
  std::size_t used = 0;
  std::size_t handed_out = 0;
  std::size_t round_end = 0;
  std::atomic<bool> is_over = false;
  const auto next_piece = [&](Piece& piece) {
    const std::size_t size = std::clamp<std::size_t>(handed_out / 8, 1, largest_piece);
    while (!is_over && handed_out < round_end && piece.ids.size() < size) {
      if (used == waiting.size()) {
        used = 0;
        if (!source(waiting)) {
          break;
        }
      }
      const auto part = std::span(waiting).subspan(
          used, std::min(waiting.size() - used, size - piece.ids.size()));
      piece.ids.insert(piece.ids.end(), part.begin(), part.end());
      used += part.size();
    }
    handed_out += piece.ids.size();
    return !piece.ids.empty();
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
  const auto pass_on = [&](Piece& piece) {
    is_over = is_over || !take(piece);
    if (!is_over && piece.failure) {
      std::rethrow_exception(piece.failure);
    }
  };
  // The caller gets its pieces between rounds. A round of one piece starts no thread.
  std::vector<Piece> round;
  const auto deliver = [&](Piece& piece) {
    taker == TakenBy::caller ? round.push_back(std::move(piece)) : pass_on(piece);
  };
  while (!is_over && handed_out >= round_end) {
    round_end = handed_out < fewest_to_share ? handed_out + 1
                : taker == TakenBy::any_thread
                    ? SIZE_MAX
                    : handed_out + std::min(4 * handed_out, largest_round);
    run_pipeline([&] { return std::make_unique<Worker>(next_piece, work_on, deliver); },
                 WorkerWeight::light);
    std::ranges::for_each(round, pass_on);
    round.clear();
  }
}

void Search::scan_rows(const Source& source, TakenBy taker, RowMaker::Wanted wanted,
                       const std::function<bool(FoundRow&)>& take) {
  scan(
      source, taker,
      [&](RowMaker& maker, InstanceId id, Piece& piece) {
        maker.make_rows(id, wanted, piece.rows);
      },
      [&](Piece& piece) { return std::ranges::all_of(piece.rows, take); });
}

void Search::scan_groups(const std::function<bool(FoundRow&)>& take) {
  Groups groups;
  scan(
      candidates(), TakenBy::any_thread,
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
  // Where an instance has one row, only those that are kept need their columns.
  const bool defers_values =
      is_ordered && !is_grouped(definition_) && !definition_.distinct && definition_.each.empty();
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
  if (is_grouped(definition_)) {
    scan_groups(take);
  } else {
    scan_rows(candidates(), is_ordered ? TakenBy::any_thread : TakenBy::caller,
              {(wants_values && !defers_values) || definition_.distinct, is_ordered}, take);
  }
  keep_first(kept, limit);
  if (!defers_values || !wants_values) {
    std::ranges::for_each(kept, visit);
    return;
  }
  std::vector<InstanceId> ids;
  std::ranges::transform(kept, std::back_inserter(ids), &FoundRow::id);
  auto ordered = kept.begin();
  run_over(std::move(ids), [&](FoundRow& row) {
    row.order = std::move((ordered++)->order);
    visit(row);
  });
}

void Search::run_over(std::vector<InstanceId> found, const Visit& visit) {
  // Only some of an instance's elements may meet the condition.
  scan_rows(all_at_once(std::move(found)), TakenBy::caller,
            {.values = true, .test = !definition_.each.empty()}, [&](FoundRow& row) {
              visit(row);
              return true;
            });
}

std::uint64_t Search::count() {
  const std::uint64_t limit = definition_.limit.value_or(UINT64_MAX);
  std::uint64_t count = 0;
  if (definition_.distinct || is_grouped(definition_)) {
    run(false, [&](FoundRow&) { ++count; });
  } else if (!definition_.where && definition_.each.empty()) {
    count = model_.count(definition_.entity);
  } else if (limit != 0) {
    const auto count_rows = [](RowMaker& maker, InstanceId id, Piece& piece) {
      maker.make_rows(id, {}, piece.rows);
      piece.count += piece.rows.size();
      piece.rows.clear();
    };
    scan(candidates(), TakenBy::any_thread, count_rows,
         [&](Piece& piece) { return (count += piece.count) < limit; });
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
