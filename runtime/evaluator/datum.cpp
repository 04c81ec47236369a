#include "runtime/evaluator/datum.hpp"

#include "runtime/evaluator/comparison.hpp"
#include "runtime/evaluator/model_reader.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace expressdb::evaluator {
namespace {

/// Objects that a thread has finished with, kept with the room of their vectors. It has no
/// destructor, so that data may still be released while the thread ends.
template <class Object>
struct Spares {
  std::array<Object*, 64> objects{};
  std::size_t count = 0;
  /// From the first object that the thread makes until it ends.
  bool is_open = false;

  static Spares& of_thread() {
    thread_local Spares spares;
    return spares;
  }

  Object* take() { return count != 0 ? objects[--count] : make(); }

  void give(Object* object, std::size_t room) {
    if (!is_open || count == objects.size() || room > 256) {
      delete object;
    } else {
      object->owners = 1;
      objects[count++] = object;
    }
  }

  Object* make() {
    struct Closer {
      Closer() { of_thread().is_open = true; }
      ~Closer() {
        Spares& spares = of_thread();
        spares.is_open = false;
        while (spares.count != 0) {
          delete spares.objects[--spares.count];
        }
      }
    };
    thread_local const Closer closer;
    return new Object;
  }
};

void release_now(Kind kind, Shared* shared) {
  if (kind == Kind::aggregate) {
    auto* aggregate = static_cast<Aggregate*>(shared);
    aggregate->edit().clear();
    Spares<Aggregate>::of_thread().give(aggregate, aggregate->elements().capacity());
  } else if (kind == Kind::constructed) {
    auto* constructed = static_cast<Constructed*>(shared);
    constructed->values.clear();
    Spares<Constructed>::of_thread().give(constructed, constructed->values.capacity());
  } else {
    delete static_cast<SharedText*>(shared);
  }
}

} // namespace

void Datum::destroy(Kind kind, Shared* shared) noexcept {
  // A loop can nest values without limit, so the deep ones wait for the outermost release.
  using Waiting = std::vector<std::pair<Kind, Shared*>>;
  thread_local unsigned depth = 0;
  thread_local Waiting* waiting = nullptr;
  if (depth > 100) {
    waiting->emplace_back(kind, shared);
    return;
  }
  Waiting own;
  if (depth++ == 0) {
    waiting = &own;
  }
  release_now(kind, shared);
  while (!own.empty()) {
    const auto next = own.back();
    own.pop_back();
    release_now(next.first, next.second);
  }
  if (--depth == 0) {
    waiting = nullptr;
  }
}

Datum Datum::holding(Kind kind, Shared* shared) {
  Datum datum(kind, 0);
  datum.head_.is_shared = true;
  datum.payload_.shared = shared;
  return datum;
}

Datum Datum::owning(Kind kind, std::string text) {
  return holding(kind, new SharedText{{}, std::move(text)});
}

Datum Datum::of_aggregate(TypeKind kind) {
  Aggregate* aggregate = Spares<Aggregate>::of_thread().take();
  aggregate->kind = kind;
  aggregate->lower.reset();
  aggregate->upper.reset();
  return holding(Kind::aggregate, aggregate);
}

Datum Datum::of_entity(const Layout& layout) {
  Constructed* constructed = Spares<Constructed>::of_thread().take();
  Datum datum = holding(Kind::constructed, constructed);
  constructed->layout = &layout;
  constructed->is_constant = false;
  constructed->values.resize(layout.shape->slots.size());
  return datum;
}

void Datum::unshare_aggregate() {
  Datum copy = of_aggregate(aggregate().kind);
  auto& target = *static_cast<Aggregate*>(copy.payload_.shared);
  target.lower = aggregate().lower;
  target.upper = aggregate().upper;
  target.edit() = aggregate().elements();
  std::swap(payload_, copy.payload_);
}

Constructed& Datum::own_constructed() {
  if (has_other_owners()) {
    Datum copy = of_entity(*constructed().layout);
    static_cast<Constructed*>(copy.payload_.shared)->values = constructed().values;
    std::swap(payload_, copy.payload_);
  }
  return *static_cast<Constructed*>(payload_.shared);
}

std::optional<std::int64_t> Datum::whole_of_real() const {
  if (is(Kind::real) && std::trunc(real()) == real() && std::fabs(real()) < 0x1p63) {
    return static_cast<std::int64_t>(real());
  }
  return std::nullopt;
}

std::uint32_t& Aggregate::table_entry(const Datum& element) const {
  const std::size_t mask = table_.size() - 1;
  std::size_t at = hash_of(element) & mask;
  while (table_[at] != 0 && !is_same(elements_[table_[at] - 1], element)) {
    at = (at + 1) & mask;
  }
  return table_[at];
}

void Aggregate::extend_table() const {
  if (table_.size() < size() * 2) {
    table_.assign(std::bit_ceil(size() * 3), 0);
    hashed_ = 0;
  }
  for (; hashed_ < size(); ++hashed_) {
    hashed_name_ = hashed_name_ || elements_[hashed_].is_name();
    if (!elements_[hashed_].exists()) {
      hashed_indeterminate_ = true;
    } else if (std::uint32_t& entry = table_entry(elements_[hashed_]); entry == 0) {
      entry = hashed_ + 1;
    }
  }
}

std::size_t Aggregate::search(const Datum& element) const {
  searches_ += size() > most_to_scan && searches_ < 3 ? 1 : 0;
  if (searches_ == 3 && !element.is_name()) {
    extend_table();
    // A hash follows the letter case, which names ignore.
    if (!hashed_name_) {
      const std::uint32_t entry = table_entry(element);
      return entry == 0 ? size() : entry - 1;
    }
  }
  std::size_t position = 0;
  while (position < size() && !is_same(elements_[position], element)) {
    ++position;
  }
  return position;
}

bool Aggregate::holds_indeterminate() const {
  return hashed_indeterminate_ || !std::all_of(elements_.begin() + hashed_, elements_.end(),
                                               [](const Datum& held) { return held.exists(); });
}

} // namespace expressdb::evaluator
