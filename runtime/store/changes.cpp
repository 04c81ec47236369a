#include "runtime/store/changes.hpp"

#include <algorithm>
#include <ranges>

namespace expressdb::detail {
namespace {

/// So many layers of one level become one of the next, which keeps look-ups logarithmic.
constexpr std::size_t layers_a_level = 4;
/// After so many steps a cursor gives back the pages that it has passed.
constexpr std::size_t steps_between_releases = std::size_t{1} << 16;

class SpillFile {
public:
  void append(std::string_view bytes) {
    buffer_.append(bytes);
    if (buffer_.size() >= std::size_t{256} << 10) {
      flush();
    }
  }
  template <class Change>
  void append_change(const Change& change) {
    append({reinterpret_cast<const char*>(&change), sizeof change});
  }
  /// Something must have been appended.
  [[nodiscard]] Mapping finish() {
    flush();
    return {file_, false};
  }

private:
  void flush() {
    write_fully(file_.get(), buffer_.view(), temporary_file_name);
    buffer_.clear();
  }

  FileDescriptor file_ = open_temporary_file();
  ByteBuffer buffer_;
};

template <class Change, class Position>
std::span<const Change> changes_from(std::span<const Change> all, const Position& key) {
  return all.back().key <= key
             ? all.last(all.back().key == key ? 1 : 0)
             : std::span(std::ranges::lower_bound(all, key, {}, &Change::key), all.end());
}

} // namespace

template <class Position, class Content>
void Changes<Position, Content>::Cursor::enter_leaves(const Position& from) {
  leaf_ = changes_.leaf_for(from);
  if (leaf_ != changes_.leaves_.size()) {
    in_leaf_ = changes_from<Change>(changes_.leaves_[leaf_], from);
  }
}

template <class Position, class Content>
void Changes<Position, Content>::Cursor::enter_layers(std::size_t first_layer,
                                                      const Position& from) {
  for (std::size_t layer = changes_.layers_.size(); layer-- > first_layer;) {
    if (const auto rest = changes_from(changes_.layers_[layer].changes(), from); !rest.empty()) {
      in_layers_.push_back(rest);
    }
  }
  choose();
}

template <class Position, class Content>
void Changes<Position, Content>::Cursor::choose() {
  current_ = in_leaf_.empty() ? nullptr : in_leaf_.data();
  for (const std::span<const Change> rest : in_layers_) {
    if (!rest.empty() && (current_ == nullptr || rest.front().key < current_->key)) {
      current_ = rest.data();
    }
  }
}

template <class Position, class Content>
void Changes<Position, Content>::Cursor::advance() {
  for (std::span<const Change>& rest : in_layers_) {
    if (!rest.empty() && rest.front().key == current_->key) {
      rest = rest.subspan(1);
    }
  }
  if (current_ == in_leaf_.data()) {
    in_leaf_ = in_leaf_.subspan(1);
    if (in_leaf_.empty()) {
      in_leaf_ =
          ++leaf_ < changes_.leaves_.size() ? changes_.leaves_[leaf_] : std::span<const Change>();
    }
  }
  if (++steps_ % steps_between_releases == 0) {
    changes_.release_pages();
  }
  choose();
}

template <class Position, class Content>
std::size_t Changes<Position, Content>::leaf_for(const Position& key) const {
  // Most often it is a new instance.
  const std::size_t count = leaf_ends_.size();
  const std::size_t first = count > 1 && leaf_ends_[count - 2] < key ? count - 1 : 0;
  return static_cast<std::size_t>(
      std::lower_bound(leaf_ends_.data() + first, leaf_ends_.data() + count, key) -
      leaf_ends_.data());
}

template <class Position, class Content>
std::optional<Content> Changes<Position, Content>::find(const Position& key) const {
  const auto find_in = [&](std::span<const Change> all) -> std::optional<Content> {
    const auto rest = key < all.front().key ? all.first(0) : changes_from(all, key);
    return !rest.empty() && rest.front().key == key ? std::optional(rest.front().value)
                                                    : std::nullopt;
  };
  const std::size_t leaf = leaf_for(key);
  std::optional<Content> found = leaf != leaves_.size() ? find_in(leaves_[leaf]) : std::nullopt;
  for (auto layer = layers_.rbegin(); !found && layer != layers_.rend(); ++layer) {
    found = find_in(layer->changes());
  }
  return found;
}

template <class Position, class Content>
void Changes<Position, Content>::split(std::size_t leaf, std::size_t start) {
  // All that can fail comes first.
  std::vector<Change> later;
  later.reserve(leaf_capacity);
  if (leaves_.size() == std::min(leaves_.capacity(), leaf_ends_.capacity())) {
    leaves_.reserve(2 * leaves_.size());
    leaf_ends_.reserve(2 * leaves_.size());
  }
  std::vector<Change>& earlier = leaves_[leaf];
  later.assign(earlier.begin() + static_cast<std::ptrdiff_t>(start), earlier.end());
  earlier.resize(start);
  leaf_ends_.insert(leaf_ends_.begin() + static_cast<std::ptrdiff_t>(leaf), earlier.back().key);
  leaves_.insert(leaves_.begin() + static_cast<std::ptrdiff_t>(leaf) + 1, std::move(later));
}

template <class Position, class Content>
void Changes<Position, Content>::set(const Position& key, Content value) {
  if (leaves_.empty()) {
    leaf_ends_.reserve(1);
    leaves_.push_back({{key, value}});
    leaf_ends_.push_back(key);
    return;
  }
  std::size_t leaf = std::min(leaf_for(key), leaves_.size() - 1);
  if (leaves_[leaf].size() == leaf_capacity) {
    // Ascending keys fill their leaves.
    split(leaf, leaf_ends_[leaf] <= key ? leaf_capacity - 1 : leaf_capacity / 2);
    leaf += leaf_ends_[leaf] < key ? 1 : 0;
  }
  std::vector<Change>& changes = leaves_[leaf];
  const auto place = changes.end() - std::ssize(changes_from<Change>(changes, key));
  if (place != changes.end() && place->key == key) {
    place->value = value;
  } else {
    changes.insert(place, {key, value});
    leaf_ends_[leaf] = changes.back().key;
  }
}

template <class Position, class Content>
void Changes<Position, Content>::spill() {
  if (leaves_.empty()) {
    return;
  }
  constexpr bool has_texts = std::is_same_v<Content, std::string_view>;
  const char* text = nullptr;
  if constexpr (has_texts) {
    SpillFile texts;
    for (const Change& change : std::views::join(leaves_)) {
      texts.append(change.value);
    }
    // An empty file cannot be mapped.
    texts.append(" ");
    text = texts_.emplace_back(texts.finish()).data();
    spilled_bytes_ += texts_.back().size();
  }
  SpillFile layer;
  for (Change change : std::views::join(leaves_)) {
    if constexpr (has_texts) {
      change.value = {std::exchange(text, text + change.value.size()), change.value.size()};
    }
    layer.append_change(change);
  }
  spilled_bytes_ += layers_.emplace_back(Layer{layer.finish()}).file.size();
  leaves_.clear();
  leaf_ends_.clear();
  merge_layers();
  release_pages();
}

template <class Position, class Content>
void Changes<Position, Content>::merge_layers() {
  while (layers_.size() >= layers_a_level &&
         layers_[layers_.size() - layers_a_level].level == layers_.back().level) {
    const std::size_t first = layers_.size() - layers_a_level;
    SpillFile file;
    for (Cursor cursor(first, *this); cursor; cursor.advance()) {
      file.append_change(*cursor.current_);
    }
    layers_[first] = {file.finish(), layers_.back().level + 1};
    layers_.erase(layers_.begin() + static_cast<std::ptrdiff_t>(first) + 1, layers_.end());
  }
}

template <class Position, class Content>
void Changes<Position, Content>::release_pages() const {
  for (const Layer& layer : layers_) {
    layer.file.release_pages();
  }
  std::ranges::for_each(texts_, &Mapping::release_pages);
}

template class Changes<std::uint64_t, std::string_view>;
template class Changes<Triple, bool>;

} // namespace expressdb::detail
