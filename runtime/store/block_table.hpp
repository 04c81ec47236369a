#pragma once

#include "runtime/store/store.hpp"

#include <atomic>

namespace expressdb::detail {

/// A reader that several threads share, begun when first needed.
class SharedReader {
public:
  explicit SharedReader(Environment& environment)
      : environment_(environment), is_steady_(environment.file().has_lock_file()) {}

  [[nodiscard]] Environment& environment() const { return environment_; }
  /// If not, a writer may overwrite what is being read: see `require_not_overtaken`.
  [[nodiscard]] bool is_steady() const { return is_steady_; }
  void require_not_overtaken() const {
    if (!is_steady_ && reader_) {
      reader_->require_not_overtaken();
    }
  }
  /// Tells a block that a writer has overwritten from one that is damaged.
  [[nodiscard]] std::string_view checked_payload(const SealedBlock& block) const;

  template <class Action>
  auto use(const Action& action) {
    const std::scoped_lock lock(mutex_);
    if (!reader_) {
      reader_.emplace(environment_);
    }
    return action(*reader_);
  }
  /// Ends it, with all that was read through it. The next use sees the latest commit.
  void release() { reader_.reset(); }

private:
  Environment& environment_;
  bool is_steady_;
  std::mutex mutex_;
  std::optional<StoreReader> reader_;
};

struct Block {
  Triple last;
  /// Empty if there is no such block.
  std::string_view payload;

  explicit operator bool() const { return !payload.empty(); }
};

/// Finds the checked blocks of one table, for any number of threads. A few look-ups go through
/// LMDB; for more, it lists the blocks once and searches the list without a lock.
class BlockTable {
public:
  BlockTable(SharedReader& reader, ModelNumber model, Table table)
      : reader_(reader), table_{model, table} {}

  /// The first block that ends at or after `position`.
  [[nodiscard]] Block seek(const Triple& position) const;
  [[nodiscard]] Block after(const Block& block) const {
    return block.last.next() == Triple{} ? Block{} : seek(block.last.next());
  }
  /// Unchecked.
  [[nodiscard]] const std::vector<SealedBlock>& all() const;
  [[nodiscard]] Key key(const Triple& last) const { return {table_.model, table_.table, last}; }
  /// For a reader that is not steady: `visit`, which may take long, and a check after each call.
  template <class Result, class... Arguments>
  [[nodiscard]] std::function<Result(Arguments...)>
  watched(const std::function<Result(Arguments...)>& visit) const {
    return [this, &visit](Arguments... arguments) {
      if constexpr (std::is_void_v<Result>) {
        visit(arguments...);
        reader_.require_not_overtaken();
      } else {
        const Result result = visit(arguments...);
        reader_.require_not_overtaken();
        return result;
      }
    };
  }
  [[nodiscard]] bool is_steady() const { return reader_.is_steady(); }
  /// For when the reader is released.
  void forget();

private:
  static constexpr unsigned direct_look_ups = 48;

  SharedReader& reader_;
  Key table_;
  mutable std::atomic<unsigned> look_ups_ = 0;
  mutable std::atomic<bool> listed_ = false;
  mutable std::vector<SealedBlock> blocks_;
  /// Of each block's last position, packed for the search.
  mutable std::vector<std::uint64_t> majors_;
  mutable std::vector<std::atomic<bool>> checked_;
};

} // namespace expressdb::detail
