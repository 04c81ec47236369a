#include "part28/reading/arrangement.hpp"

#include "part28/binding/lexical.hpp"
#include "part28/binding/mapping.hpp"

#include <algorithm>
#include <charconv>

namespace expressdb::part28 {
namespace {

/// A document could otherwise ask for any amount of memory with one number.
constexpr std::size_t max_unset_elements = std::size_t{1} << 20;

struct PlacedItem {
  std::span<const std::int64_t> position;
  ValueView value;
};

void write_by_position(ValueWriter& out, std::span<const PlacedItem> items, std::size_t level,
                       std::size_t depth) {
  const std::size_t start = out.begin_list();
  std::size_t count = 0;
  for (; !items.empty(); ++count) {
    std::size_t size = 1;
    if (level + 1 == depth) {
      out.copy(items.front().value);
    } else {
      while (size < items.size() && items[size].position[level] == items[0].position[level]) {
        ++size;
      }
      write_by_position(out, items.first(size), level + 1, depth);
    }
    items = items.subspan(size);
  }
  out.end_list(start, count);
}

void write_by_size(ValueWriter& out, ValueSequence::Iterator& next,
                   std::span<const std::int64_t> sizes) {
  const std::size_t start = out.begin_list();
  for (std::int64_t index = 0; index < sizes.front(); ++index) {
    if (sizes.size() == 1) {
      out.copy(*next++);
    } else {
      write_by_size(out, next, sizes.subspan(1));
    }
  }
  out.end_list(start, static_cast<std::size_t>(sizes.front()));
}

bool write_sparse(ValueWriter& out, std::span<const PlacedItem> items, std::int64_t first,
                  std::size_t size) {
  // Some writers count from 0 whatever the lower bound.
  if (!items.empty() && items.front().position[0] == 0 && first > 0) {
    first = 0;
  }
  std::vector<ValueView> elements;
  for (const PlacedItem& item : items) {
    const std::size_t index =
        static_cast<std::size_t>(item.position[0]) - static_cast<std::size_t>(first);
    if (index < elements.size() || index > items.size() + max_unset_elements) {
      return false;
    }
    elements.resize(index);
    elements.push_back(item.value);
  }
  if (size > items.size() + max_unset_elements) {
    return false;
  }
  elements.resize(std::max(size, elements.size()));
  const std::size_t start = out.begin_list();
  for (const ValueView element : elements) {
    out.copy(element);
  }
  out.end_list(start, elements.size());
  return true;
}

} // namespace

bool Arrangement::is_plain() const {
  return depth == 1 && !type.optional_elements && std::ranges::is_sorted(positions);
}

bool Arrangement::write(ValueWriter& out, ValueSequence items) const {
  std::vector<std::int64_t> sizes;
  if (!append_integers(sizes, array_size) || sizes.size() != depth) {
    sizes.clear();
    for (const Type* level = &type; sizes.size() < depth; level = &schema.resolve(level->target)) {
      sizes.push_back(static_cast<std::int64_t>(fixed_size(*level)));
    }
  }
  const std::size_t count = items.size();
  if (positions.size() == count * depth) {
    std::vector<PlacedItem> placed;
    for (const ValueView item : items) {
      placed.push_back({positions.subspan(placed.size() * depth, depth), item});
    }
    std::ranges::stable_sort(placed, [](const PlacedItem& left, const PlacedItem& right) {
      return std::ranges::lexicographical_compare(left.position, right.position);
    });
    if (depth == 1 && type.optional_elements) {
      return write_sparse(out, placed, first_index(type), static_cast<std::size_t>(sizes.front()));
    }
    write_by_position(out, placed, 0, depth);
    return true;
  }
  auto outer = static_cast<std::int64_t>(count);
  for (const std::int64_t size : std::span(sizes).subspan(1)) {
    if (size <= 0 || outer % size != 0) {
      return false;
    }
    outer /= size;
  }
  sizes.front() = outer;
  ValueSequence::Iterator next = items.begin();
  write_by_size(out, next, sizes);
  return true;
}

bool append_integers(std::vector<std::int64_t>& out, std::string_view text) {
  for (std::string_view word = take_word(text); !word.empty(); word = take_word(text)) {
    const char* end = word.data() + word.size();
    const auto result = std::from_chars(word.data(), end, out.emplace_back());
    if (result.ec != std::errc() || result.ptr != end) {
      return false;
    }
  }
  return true;
}

} // namespace expressdb::part28
