#pragma once

#include "core/system/memory.hpp"
#include "runtime/store/key.hpp"

#include <map>
#include <optional>
#include <span>
#include <vector>

namespace expressdb::detail {

/// What a transaction has changed in one table: the recent changes in memory, and the earlier ones
/// in sorted layers in temporary files. A later change to a key hides an earlier one.
template <class Position, class Content, class View = Content>
class Changes {
public:
  struct Change {
    Position key{};
    View value{};
  };

  /// Goes through the changes by their keys. Any change ends it.
  class Cursor {
  public:
    Cursor(const Changes& changes, const Position& from)
        : changes_(changes), recent_(changes.recent_.lower_bound(from)) {
      if (!changes.layers_.empty()) {
        enter_layers(0, from);
      }
      choose();
    }

    explicit operator bool() const { return has_current_; }
    const Change* operator->() const { return &current_; }
    void advance() {
      if (recent_ != changes_.recent_.end() && recent_->first == current_.key) {
        ++recent_;
      }
      if (!rests_.empty()) {
        advance_layers();
      }
      choose();
    }

  private:
    friend class Changes;

    /// Of the layers from `first_layer` on, without the recent changes.
    Cursor(std::size_t first_layer, const Changes& changes);
    void enter_layers(std::size_t first_layer, const Position& from);
    void advance_layers();
    void choose() {
      has_current_ = recent_ != changes_.recent_.end();
      if (has_current_) {
        current_ = {recent_->first, recent_->second};
      }
      for (const std::span<const Change> rest : rests_) {
        if (!rest.empty() && (!has_current_ || rest.front().key < current_.key)) {
          current_ = rest.front();
          has_current_ = true;
        }
      }
    }

    const Changes& changes_;
    typename std::map<Position, Content>::const_iterator recent_;
    /// The newest first.
    std::vector<std::span<const Change>> rests_;
    Change current_;
    bool has_current_ = false;
    std::size_t steps_ = 0;
  };

  [[nodiscard]] bool empty() const { return recent_.empty() && layers_.empty(); }
  [[nodiscard]] Cursor from(const Position& first) const { return {*this, first}; }
  [[nodiscard]] std::optional<View> find(const Position& key) const;

  /// The recent change of the key, which is made if need be.
  [[nodiscard]] Content& entry(const Position& key);
  [[nodiscard]] bool is_recent(const Position& key) const { return recent_.contains(key); }
  [[nodiscard]] std::size_t recent_count() const { return recent_.size(); }

  /// Moves the recent changes to a file. If that throws, the changes are what they were.
  void spill();
  [[nodiscard]] std::uint64_t spilled_bytes() const { return spilled_bytes_; }
  void clear() { *this = Changes(); }

private:
  struct Layer {
    Mapping file;
    /// How many rounds of merging it comes from.
    unsigned level = 0;

    [[nodiscard]] std::span<const Change> changes() const {
      return {reinterpret_cast<const Change*>(file.data()), file.size() / sizeof(Change)};
    }
  };

  void merge_layers();
  void release_pages() const;

  std::map<Position, Content> recent_;
  /// Kept for one more round, so that a record that is being changed stays where it is.
  std::map<Position, Content> retired_;
  /// The oldest first.
  std::vector<Layer> layers_;
  /// What the views in the layers point to.
  std::vector<Mapping> texts_;
  std::uint64_t spilled_bytes_ = 0;
};

/// An empty record erases.
using RecordChanges = Changes<std::uint64_t, std::string, std::string_view>;
/// Whether the entry is there.
using IndexChanges = Changes<Triple, bool>;

extern template class Changes<std::uint64_t, std::string, std::string_view>;
extern template class Changes<Triple, bool>;

} // namespace expressdb::detail
