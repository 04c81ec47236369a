#pragma once

#include <expressdb/core/value.hpp>

#include <atomic>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <memory>
#include <span>
#include <vector>

namespace expressdb {

/// Not for programs to use: these may change in any release.
namespace detail {

class ModelState;
struct Lifeline;

/// Leads to a model while its transaction lasts, and throws `UsageError` afterwards.
struct ModelLink {
  Lifeline* lifeline = nullptr;
  std::uint64_t generation = 0;

  [[nodiscard]] ModelState& state() const;
  friend bool operator==(const ModelLink&, const ModelLink&) = default;
  friend std::strong_ordering operator<=>(const ModelLink&, const ModelLink&) = default;
};

/// Instance numbers, of which the later ones may be read only when they are asked for.
class IdList {
public:
  [[nodiscard]] static std::shared_ptr<const IdList> of(std::vector<InstanceId> ids);
  virtual ~IdList() = default;

  [[nodiscard]] std::size_t size() const { return size_; }
  /// The first `count` numbers. Throws `UsageError` if there are fewer.
  [[nodiscard]] std::span<const InstanceId> first(std::size_t count) const {
    if (count > ready_.load(std::memory_order_acquire)) {
      read_up_to(count);
    }
    return {data_, count};
  }

protected:
  virtual void read_up_to(std::size_t count) const = 0;

  const InstanceId* data_ = nullptr;
  std::size_t size_ = 0;
  mutable std::atomic<std::size_t> ready_ = 0;
};
using IdListPtr = std::shared_ptr<const IdList>;

/// Joins a generated entity class to the handles; see typed.hpp.
template <class Entity>
struct Typed;

} // namespace detail

/// Some instances of a model: a random-access range of handles, cheap to copy. It holds those
/// there were when it was made, so a loop may create and erase instances. A long one is read only
/// as far as it is used.
template <class Handle>
class Extent {
public:
  class Iterator {
  public:
    using value_type = Handle;
    using difference_type = std::ptrdiff_t;
    using iterator_category = std::input_iterator_tag;
    using iterator_concept = std::random_access_iterator_tag;
    using reference = Handle;
    using pointer = void;

    Iterator() = default;
    Iterator(detail::ModelLink link, const detail::IdList* ids, difference_type index)
        : link_(link), ids_(ids), index_(index) {}

    Handle operator*() const { return (*this)[0]; }
    Handle operator[](difference_type offset) const {
      return Handle(link_, ids_->first(static_cast<std::size_t>(index_ + offset) + 1).back());
    }
    Iterator& operator+=(difference_type offset) {
      index_ += offset;
      return *this;
    }
    Iterator& operator-=(difference_type offset) { return *this += -offset; }
    Iterator& operator++() { return *this += 1; }
    Iterator& operator--() { return *this += -1; }
    Iterator operator++(int) { return {link_, ids_, index_++}; }
    Iterator operator--(int) { return {link_, ids_, index_--}; }
    friend Iterator operator+(Iterator at, difference_type offset) { return at += offset; }
    friend Iterator operator+(difference_type offset, Iterator at) { return at += offset; }
    friend Iterator operator-(Iterator at, difference_type offset) { return at -= offset; }
    difference_type operator-(const Iterator& other) const { return index_ - other.index_; }
    bool operator==(const Iterator& other) const { return index_ == other.index_; }
    std::strong_ordering operator<=>(const Iterator& other) const {
      return index_ <=> other.index_;
    }

  private:
    detail::ModelLink link_;
    const detail::IdList* ids_ = nullptr;
    difference_type index_ = 0;
  };

  Extent() = default;
  Extent(detail::ModelLink link, std::vector<InstanceId> ids)
      : link_(link), ids_(detail::IdList::of(std::move(ids))) {}
  Extent(detail::IdListPtr ids, detail::ModelLink link) : link_(link), ids_(std::move(ids)) {}

  [[nodiscard]] std::span<const InstanceId> ids() const {
    return ids_ ? ids_->first(size()) : std::span<const InstanceId>();
  }
  [[nodiscard]] Iterator begin() const { return {link_, ids_.get(), 0}; }
  [[nodiscard]] Iterator end() const { return begin() + static_cast<std::ptrdiff_t>(size()); }
  [[nodiscard]] std::size_t size() const { return ids_ ? ids_->size() : 0; }
  [[nodiscard]] bool empty() const { return size() == 0; }
  /// These throw `UsageError` if there is no such element.
  [[nodiscard]] Handle operator[](std::size_t index) const;
  [[nodiscard]] Handle front() const { return (*this)[0]; }
  [[nodiscard]] Handle back() const { return (*this)[size() - 1]; }

private:
  detail::ModelLink link_;
  detail::IdListPtr ids_;
};

namespace detail {
[[noreturn]] void throw_out_of_range(std::size_t index, std::size_t size);
} // namespace detail

template <class Handle>
Handle Extent<Handle>::operator[](std::size_t index) const {
  if (index >= size()) {
    detail::throw_out_of_range(index, size());
  }
  return Handle(link_, ids_->first(index + 1).back());
}

} // namespace expressdb
