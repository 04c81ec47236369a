#pragma once

#include <expressdb/core/schema.hpp>
#include <expressdb/core/value.hpp>

#include <stdexcept>
#include <utility>

namespace expressdb::evaluator {

/// An evaluation cannot go on: the schema is defective, or a budget is spent.
class Failure : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

class BudgetSpent : public Failure {
public:
  using Failure::Failure;
};

enum class Kind : std::uint8_t {
  indeterminate,
  integer,
  real,
  logical,
  string,
  binary, ///< a text of `0` and `1`
  enumeration,
  instance, ///< of the model
  constructed,
  aggregate
};

/// What several data may hold together. The count is not atomic: each thread has its own data.
struct Shared {
  std::uint32_t owners = 1;
};

struct SharedText : Shared {
  std::string text;
};

class Aggregate;
struct Constructed;
struct Layout;

/// A value during evaluation. Simple values, and text that the model or the schema holds, take no
/// allocation. The rest is shared, and copied only when a holder changes it.
class Datum {
public:
  static constexpr DefinedTypeId untyped = UINT16_MAX;

  /// `?`
  Datum() = default;
  Datum(Logical value) : Datum(Kind::logical, static_cast<std::int64_t>(value)) {}
  // GCC stops inlining by itself in a unit as large as the evaluator.
  [[gnu::always_inline]] Datum(const Datum& other) : head_(other.head_), payload_(other.payload_) {
    if (head_.is_shared) {
      ++payload_.shared->owners;
    }
  }
  [[gnu::always_inline]] Datum(Datum&& other) noexcept
      : head_(std::exchange(other.head_, {})), payload_(other.payload_) {}
  [[gnu::always_inline]] Datum& operator=(Datum other) noexcept {
    std::swap(head_, other.head_);
    std::swap(payload_, other.payload_);
    return *this;
  }
  [[gnu::always_inline]] ~Datum() {
    if (head_.is_shared && --payload_.shared->owners == 0) {
      destroy(head_.kind, payload_.shared);
    }
  }

  static Datum of_bool(bool value) { return value ? Logical::true_ : Logical::false_; }
  static Datum of_integer(std::int64_t value) { return {Kind::integer, value}; }
  static Datum of_size(std::size_t value) { return of_integer(static_cast<std::int64_t>(value)); }
  static Datum of_real(double value) { return {Kind::real, std::bit_cast<std::int64_t>(value)}; }
  static Datum of_instance(InstanceId id) {
    return {Kind::instance, static_cast<std::int64_t>(id)};
  }
  /// The text must outlive the datum.
  static Datum viewing(Kind kind, std::string_view text) {
    Datum datum(kind, 0);
    datum.head_.size = static_cast<std::uint32_t>(text.size());
    datum.payload_.characters = text.data();
    return datum;
  }
  static Datum owning(Kind kind, std::string text);
  /// With no elements. The kind `aggregate` is that of an initializer, which fits any other.
  static Datum of_aggregate(TypeKind kind);
  /// With no attribute set.
  static Datum of_entity(const Layout& layout);

  [[nodiscard]] Kind kind() const { return head_.kind; }
  [[nodiscard]] bool is(Kind kind) const { return head_.kind == kind; }
  [[nodiscard]] bool exists() const { return !is(Kind::indeterminate); }
  [[nodiscard]] bool is_number() const { return is(Kind::integer) || is(Kind::real); }
  [[nodiscard]] bool is_entity() const { return is(Kind::instance) || is(Kind::constructed); }
  [[nodiscard]] bool has_characters() const { return is(Kind::string) || is(Kind::binary); }

  /// The most specific defined type that the value is known to have.
  [[nodiscard]] DefinedTypeId type() const { return head_.type; }
  void set_type(DefinedTypeId type) { head_.type = static_cast<std::uint16_t>(type); }
  /// Whether it came from a select, where the type is part of the value.
  [[nodiscard]] bool is_selected() const { return head_.is_selected; }
  void set_selected() { head_.is_selected = true; }
  /// Whether it is a string that TYPEOF or ROLESOF gave, which equals others in any letter case.
  [[nodiscard]] bool is_name() const { return head_.is_name; }
  void set_name() { head_.is_name = true; }

  // These expect the right kind, except that all but a logical is UNKNOWN.
  [[nodiscard]] Logical logical() const {
    return is(Kind::logical) ? static_cast<Logical>(payload_.number) : Logical::unknown;
  }
  [[nodiscard]] bool is_true() const { return logical() == Logical::true_; }
  [[nodiscard]] std::int64_t integer() const { return payload_.number; }
  [[nodiscard]] double real() const {
    return is(Kind::integer) ? static_cast<double>(integer()) : std::bit_cast<double>(integer());
  }
  [[nodiscard]] InstanceId id() const { return static_cast<InstanceId>(payload_.number); }
  [[nodiscard]] std::string_view text() const {
    return head_.is_shared ? std::string_view(static_cast<SharedText*>(payload_.shared)->text)
                           : std::string_view(payload_.characters, head_.size);
  }
  [[nodiscard]] const Aggregate& aggregate() const;
  [[nodiscard]] const Constructed& constructed() const;

  [[nodiscard]] bool has_other_owners() const { return payload_.shared->owners > 1; }
  /// These copy first if there are other owners.
  Aggregate& own_aggregate();
  Constructed& own_constructed();

  /// An integer, or a real with no fraction.
  [[nodiscard]] std::optional<std::int64_t> whole() const {
    return is(Kind::integer) ? integer() : whole_of_real();
  }

private:
  struct Head {
    Kind kind = Kind::indeterminate;
    bool is_shared : 1 = false;
    bool is_selected : 1 = false;
    bool is_name : 1 = false;
    std::uint16_t type = untyped;
    std::uint32_t size = 0;
  };
  union Payload {
    std::int64_t number = 0;
    const char* characters;
    Shared* shared;
  };

  Datum(Kind kind, std::int64_t number) : head_{.kind = kind}, payload_{number} {}
  static Datum holding(Kind kind, Shared* shared);
  static void destroy(Kind kind, Shared* shared) noexcept;
  void unshare_aggregate();
  [[nodiscard]] std::optional<std::int64_t> whole_of_real() const;

  Head head_;
  Payload payload_;
};

/// An entity value that an expression made.
struct Constructed : Shared {
  const Layout* layout = nullptr;
  /// One for each slot of the layout's shape.
  std::vector<Datum> values;
  /// Whether it belongs to a CONSTANT, and so is the same instance wherever it is met.
  mutable bool is_constant = false;
};

class Aggregate : public Shared {
public:
  TypeKind kind = TypeKind::aggregate;
  /// As declared.
  std::optional<std::int64_t> lower;
  std::optional<std::int64_t> upper;

  [[nodiscard]] const std::vector<Datum>& elements() const { return elements_; }
  [[nodiscard]] std::size_t size() const { return elements_.size(); }
  [[nodiscard]] bool is_unordered() const { return kind == TypeKind::set || kind == TypeKind::bag; }
  [[nodiscard]] std::int64_t first_index() const {
    return kind == TypeKind::array ? lower.value_or(1) : 1;
  }
  /// Where the element of an EXPRESS index stands; `size()` or more if there is none.
  [[nodiscard]] std::uint64_t offset_of(std::int64_t index) const {
    return static_cast<std::uint64_t>(index) - static_cast<std::uint64_t>(first_index());
  }

  /// The position of the first element that is instance equal, or `size()`. Repeated searches of a
  /// large aggregate use a hash table.
  [[nodiscard]] std::size_t find(const Datum& element) const {
    if (!element.is(Kind::instance) || size() > most_to_scan) {
      return search(element);
    }
    std::size_t position = 0;
    while (position < size() &&
           (elements_[position].id() != element.id() || !elements_[position].is(Kind::instance))) {
      ++position;
    }
    return position;
  }
  [[nodiscard]] bool contains(const Datum& element) const { return find(element) != size(); }
  [[nodiscard]] bool holds_indeterminate() const;

  void add(Datum element) { elements_.push_back(std::move(element)); }
  /// Keeps the hash table if it can. A simple value must stay equal to what it was.
  void refine(std::size_t position, Datum element) {
    (position < hashed_ && element.is(Kind::aggregate) ? edit() : elements_)[position] =
        std::move(element);
  }
  /// For any other change.
  std::vector<Datum>& edit() {
    table_.clear();
    hashed_ = 0;
    searches_ = 0;
    hashed_indeterminate_ = hashed_name_ = false;
    return elements_;
  }

private:
  static constexpr std::size_t most_to_scan = 24;

  [[nodiscard]] std::size_t search(const Datum& element) const;
  void extend_table() const;
  [[nodiscard]] std::uint32_t& table_entry(const Datum& element) const;

  std::vector<Datum> elements_;
  /// Open addressing over the first `hashed_` elements: a position plus one, or 0.
  mutable std::vector<std::uint32_t> table_;
  mutable std::uint32_t hashed_ = 0;
  mutable std::uint32_t searches_ = 0;
  mutable bool hashed_indeterminate_ = false;
  mutable bool hashed_name_ = false;
};

inline const Aggregate& Datum::aggregate() const {
  return *static_cast<const Aggregate*>(payload_.shared);
}

inline const Constructed& Datum::constructed() const {
  return *static_cast<const Constructed*>(payload_.shared);
}

inline Aggregate& Datum::own_aggregate() {
  if (has_other_owners()) {
    unshare_aggregate();
  }
  return *static_cast<Aggregate*>(payload_.shared);
}

[[nodiscard]] constexpr Logical negated(Logical value) {
  return static_cast<Logical>(2 - static_cast<int>(value));
}

[[nodiscard]] constexpr std::uint64_t mixed(std::uint64_t number) {
  number *= 0x9E3779B97F4A7C15;
  return number ^ (number >> 32);
}

} // namespace expressdb::evaluator
