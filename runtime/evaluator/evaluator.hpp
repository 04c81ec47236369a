#pragma once

#include "runtime/evaluator/preparer.hpp"
#include "runtime/evaluator/type_names.hpp"
#include "runtime/evaluator/visited_set.hpp"

#include <array>

namespace expressdb::evaluator {

inline constexpr std::uint64_t default_step_budget = 20'000'000;

/// How far a value takes on the type of the place that it is put in.
enum class Fit : std::uint8_t {
  variable,  ///< its kind of aggregate and, for an array, its bounds
  argument,  ///< likewise, but a set stays a set and an array keeps its bounds
  attribute, ///< as a variable, with computed bounds left until it is read
  bounds     ///< as a variable, with the bounds of every aggregate
};

/// The variables of one running algorithm or expression. It is the evaluator's innermost frame
/// from `enter` until it ends.
class Frame {
public:
  Frame(Evaluator& evaluator, std::uint32_t size, AlgorithmId algorithm = no_id);
  Frame(const Frame&) = delete;
  Frame& operator=(const Frame&) = delete;
  ~Frame();

  void enter();
  [[nodiscard]] std::span<Datum> slots() const { return slots_; }
  Datum& operator[](std::uint32_t slot) const {
    if (slot >= slots_.size()) {
      throw_no_slot();
    }
    return slots_[slot];
  }
  /// This frame or the nearest caller's that runs the algorithm.
  Frame& enclosing(AlgorithmId algorithm);

  Datum self;
  /// What RETURN gave.
  Datum result;

private:
  [[noreturn]] static void throw_no_slot();

  Evaluator& evaluator_;
  Frame* caller_;
  AlgorithmId algorithm_;
  std::array<Datum, 8> few_;
  std::vector<Datum> many_;
  std::span<Datum> slots_;
};

/// Stands, while a condition is evaluated, for every instance of an entity that the evaluation
/// does not come across, and gathers those that it does. See narrowing.cpp.
struct Stranger {
  InstanceId id = 0;
  EntityId entity = no_id;
  std::vector<InstanceId> met{};
  bool is_conclusive = true;
};

/// Evaluates the expressions of a schema on a model. Each thread needs its own.
class Evaluator {
public:
  /// `extended` is the model's schema with more algorithms and constants.
  explicit Evaluator(Model model, const Schema* extended = nullptr);
  Evaluator(const Evaluator&) = delete;
  Evaluator& operator=(const Evaluator&) = delete;

  [[nodiscard]] const Schema& schema() const { return schema_; }
  ModelReader& reader() { return reader_; }
  TypeNames& type_names() { return type_names_; }
  Preparer& preparer() { return preparer_; }

  /// Starts a piece of work with a fresh budget. Call it before anything that evaluates.
  void begin(std::uint64_t steps = default_step_budget);
  /// To call once the model has changed.
  void forget();

  /// An expression outside algorithms.
  Datum evaluate(Term& root, Datum self);
  /// `?` unless the value is an entity with the attribute of that first declaration.
  Datum attribute(const Datum& entity, AttributeId original);
  Datum read(const Datum& entity, const Access& access);
  Datum call(const Routine& routine, std::span<Term* const> arguments);
  Datum used_in(const Datum& entity, Role role);
  /// A copy of an entity that can be changed.
  Datum constructed_from(const Datum& entity);

  void conform(Datum& value, TypeId type, Fit fit) {
    if (type != no_id && value.exists() && !value.is_entity()) {
      conform_value(value, reader_.typing(type), fit);
    }
  }
  /// Evaluated in the innermost frame.
  std::optional<std::int64_t> value_of(const Bound& bound);

  [[nodiscard]] Frame& frame() const { return *frame_; }
  void spend(std::uint64_t steps) {
    if (steps > steps_left_) {
      throw_steps_spent();
    }
    steps_left_ -= steps;
  }
  /// For copying or passing over elements, which is quicker than evaluating.
  void spend_on_elements(std::size_t count) { spend(count / 4); }
  void check_depth() const;

  /// Gives `?` for an operation that has no result, such as a division by zero, and notes it.
  Datum error(const char* what) {
    last_error_ = what;
    ++error_count_;
    return {};
  }
  /// Since `begin`.
  [[nodiscard]] std::uint64_t error_count() const { return error_count_; }
  [[nodiscard]] const char* last_error() const { return last_error_; }
  /// Whether there were any since the count was this.
  bool take_back_errors(std::uint64_t count) { return std::exchange(error_count_, count) != count; }

  /// Of the innermost call that records them, or null.
  Searches* searches = nullptr;
  Stranger* stranger = nullptr;
  /// A number that no instance and no earlier stranger has.
  InstanceId next_stranger_id() { return --last_stranger_id_; }

private:
  friend class Frame;

  struct MemoKey {
    enum class Of : std::uint8_t { nothing, attribute, call, walk, role };
    Of of = Of::nothing;
    std::uint32_t subject = 0;
    std::array<InstanceId, 2> instances{};

    friend bool operator==(const MemoKey&, const MemoKey&) = default;
  };
  struct Memo {
    MemoKey key{};
    Datum value{};
  };

  template <class Compute>
  Datum remembered(const MemoKey& key, Compute compute);
  Memo& memo_for(const MemoKey& key);
  void remember(const MemoKey& key, Datum value, std::size_t weight);
  Datum walk(const Routine& routine, Frame& frame);
  Datum compute(const Datum& entity, const Access& access);
  Datum run(const Routine& routine, Frame& frame);
  void conform_value(Datum& value, const Typing& typing, Fit fit);
  [[noreturn]] void throw_steps_spent() const;

  ModelReader reader_;
  const Schema& schema_;
  TypeNames type_names_;
  Preparer preparer_;
  Frame* frame_ = nullptr;
  std::uint64_t budget_ = 0;
  std::uint64_t steps_left_ = 0;
  std::uintptr_t stack_limit_ = 0;
  std::uint64_t error_count_ = 0;
  const char* last_error_ = "";
  InstanceId last_stranger_id_ = UINT64_MAX;
  /// Results that depend on stored instances alone. A newer one displaces an older.
  std::vector<Memo> memos_;
  std::size_t memos_made_ = 0;
  /// Roughly, the elements that the memos have taken in since they were last dropped.
  std::size_t memo_weight_ = 0;
};

inline Frame::Frame(Evaluator& evaluator, std::uint32_t size, AlgorithmId algorithm)
    : evaluator_(evaluator), caller_(evaluator.frame_), algorithm_(algorithm),
      many_(size > few_.size() ? size : 0),
      slots_(size > few_.size() ? many_.data() : few_.data(), size) {}

inline Frame::~Frame() {
  evaluator_.frame_ = caller_;
}

inline void Frame::enter() {
  evaluator_.frame_ = this;
}

} // namespace expressdb::evaluator
