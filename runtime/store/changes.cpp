#include "runtime/store/changes.hpp"

#include <algorithm>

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

} // namespace

template <class Position, class Content, class View>
Changes<Position, Content, View>::Cursor::Cursor(std::size_t first_layer, const Changes& changes)
    : changes_(changes), recent_(changes.recent_.end()) {
  enter_layers(first_layer, {});
  choose();
}

template <class Position, class Content, class View>
void Changes<Position, Content, View>::Cursor::enter_layers(std::size_t first_layer,
                                                            const Position& from) {
  for (std::size_t layer = changes_.layers_.size(); layer-- > first_layer;) {
    const std::span<const Change> all = changes_.layers_[layer].changes();
    if (from <= all.back().key) {
      rests_.emplace_back(std::ranges::lower_bound(all, from, {}, &Change::key), all.end());
    }
  }
}

template <class Position, class Content, class View>
void Changes<Position, Content, View>::Cursor::advance_layers() {
  for (std::span<const Change>& rest : rests_) {
    if (!rest.empty() && rest.front().key == current_.key) {
      rest = rest.subspan(1);
    }
  }
  if (++steps_ % steps_between_releases == 0) {
    changes_.release_pages();
  }
}

template <class Position, class Content, class View>
std::optional<View> Changes<Position, Content, View>::find(const Position& key) const {
  if (!recent_.empty()) {
    // Most often it is the one that was just made.
    const auto last = std::prev(recent_.end());
    if (const auto found = last->first <= key ? last : recent_.lower_bound(key);
        found->first == key) {
      return found->second;
    }
  }
  for (auto layer = layers_.rbegin(); layer != layers_.rend(); ++layer) {
    const std::span<const Change> all = layer->changes();
    if (all.front().key <= key && key <= all.back().key) {
      if (const auto found = std::ranges::lower_bound(all, key, {}, &Change::key);
          found->key == key) {
        return found->value;
      }
    }
  }
  return std::nullopt;
}

template <class Position, class Content, class View>
Content& Changes<Position, Content, View>::entry(const Position& key) {
  return !recent_.empty() && recent_.rbegin()->first == key
             ? recent_.rbegin()->second
             : recent_.try_emplace(recent_.end(), key)->second;
}

template <class Position, class Content, class View>
void Changes<Position, Content, View>::spill() {
  if (recent_.empty()) {
    return;
  }
  constexpr bool has_texts = std::is_same_v<View, std::string_view>;
  const char* text = nullptr;
  if constexpr (has_texts) {
    SpillFile texts;
    for (const auto& [key, content] : recent_) {
      texts.append(content);
    }
    // An empty file cannot be mapped.
    texts.append(" ");
    text = texts_.emplace_back(texts.finish()).data();
    spilled_bytes_ += texts_.back().size();
  }
  SpillFile layer;
  for (const auto& [key, content] : recent_) {
    if constexpr (has_texts) {
      layer.append_change(
          Change{key, {std::exchange(text, text + content.size()), content.size()}});
    } else {
      layer.append_change(Change{key, content});
    }
  }
  spilled_bytes_ += layers_.emplace_back(Layer{layer.finish()}).file.size();
  if constexpr (has_texts) {
    retired_.swap(recent_);
  }
  recent_.clear();
  merge_layers();
  release_pages();
}

template <class Position, class Content, class View>
void Changes<Position, Content, View>::merge_layers() {
  while (layers_.size() >= layers_a_level &&
         layers_[layers_.size() - layers_a_level].level == layers_.back().level) {
    const std::size_t first = layers_.size() - layers_a_level;
    SpillFile file;
    for (Cursor cursor(first, *this); cursor; cursor.advance()) {
      file.append_change(cursor.current_);
    }
    layers_[first] = {file.finish(), layers_.back().level + 1};
    layers_.erase(layers_.begin() + static_cast<std::ptrdiff_t>(first) + 1, layers_.end());
  }
}

template <class Position, class Content, class View>
void Changes<Position, Content, View>::release_pages() const {
  for (const Layer& layer : layers_) {
    layer.file.release_pages();
  }
  std::ranges::for_each(texts_, &Mapping::release_pages);
}

template class Changes<std::uint64_t, std::string, std::string_view>;
template class Changes<Triple, bool>;

} // namespace expressdb::detail
