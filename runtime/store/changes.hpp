#pragma once

#include "core/system/memory.hpp"
#include "runtime/store/key.hpp"

#include <optional>
#include <span>
#include <vector>

namespace expressdb::detail {

/// What a transaction has changed in one table: the recent changes in memory, and the earlier ones
/// in sorted layers in temporary files. A later change to a key hides an earlier one.
template <class Position, class Content>
class Changes {
public:
  struct Change {
    Position key{};
    Content value{};
  };

  /// Goes through the changes by their keys. Any change ends it.
  class Cursor {
  public:
    Cursor(const Changes& changes, const Position& from) : changes_(changes) {
      if (!changes.empty()) {
        enter_leaves(from);
        enter_layers(0, from);
      }
    }

    explicit operator bool() const { return current_ != nullptr; }
    const Change* operator->() const { return current_; }
    void advance();

  private:
    friend class Changes;

    /// Of the layers from `first_layer` on, without the recent changes.
    Cursor(std::size_t first_layer, const Changes& changes) : changes_(changes) {
      enter_layers(first_layer, {});
    }
    void enter_leaves(const Position& from);
    void enter_layers(std::size_t first_layer, const Position& from);
    void choose();

    const Changes& changes_;
    std::size_t leaf_ = 0;
    std::span<const Change> in_leaf_;
    /// The newest first.
    std::vector<std::span<const Change>> in_layers_;
    const Change* current_ = nullptr;
    std::size_t steps_ = 0;
  };

  [[nodiscard]] bool empty() const { return leaves_.empty() && layers_.empty(); }
  [[nodiscard]] Cursor from(const Position& first) const { return {*this, first}; }
  [[nodiscard]] std::optional<Content> find(const Position& key) const;

  /// A text must last until the next `spill`.
  void set(const Position& key, Content value);
  /// The memory that the recent changes take, texts aside.
  [[nodiscard]] std::size_t recent_bytes() const {
    return leaves_.size() * leaf_capacity * sizeof(Change);
  }

  /// Moves the recent changes to a file. If that throws, the changes are what they were.
  void spill();
  [[nodiscard]] std::uint64_t spilled_bytes() const { return spilled_bytes_; }
  void clear() { *this = Changes(); }

private:
  static constexpr std::size_t leaf_capacity = 64;

  struct Layer {
    Mapping file;
    /// How many rounds of merging it comes from.
    unsigned level = 0;

    [[nodiscard]] std::span<const Change> changes() const {
      return {reinterpret_cast<const Change*>(file.data()), file.size() / sizeof(Change)};
    }
  };

  /// The first that ends at or after the key, or their number.
  [[nodiscard]] std::size_t leaf_for(const Position& key) const;
  /// Moves the changes of a leaf from `start` on to a new one behind it.
  void split(std::size_t leaf, std::size_t start);
  void merge_layers();
  void release_pages() const;

  /// The recent changes, in short sorted arrays: the nodes of a tree would miss the cache.
  std::vector<std::vector<Change>> leaves_;
  std::vector<Position> leaf_ends_;
  /// The oldest first.
  std::vector<Layer> layers_;
  /// What the texts in the layers point to.
  std::vector<Mapping> texts_;
  std::uint64_t spilled_bytes_ = 0;
};

/// An empty record erases.
using RecordChanges = Changes<std::uint64_t, std::string_view>;
/// Whether the entry is there.
using IndexChanges = Changes<Triple, bool>;

extern template class Changes<std::uint64_t, std::string_view>;
extern template class Changes<Triple, bool>;

} // namespace expressdb::detail
