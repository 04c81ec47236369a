#pragma once

#include "runtime/evaluator/ancestry.hpp"
#include "runtime/evaluator/preparer.hpp"
#include "runtime/evaluator/type_names.hpp"
#include "runtime/evaluator/visited_set.hpp"

#include <array>

namespace expressdb::evaluator {

inline constexpr std::uint64_t default_step_budget = 20'000'000;

/// How far a value takes on the type of the place that it is put in.
enum class Fit : std::uint8_t {
  variable,  ///< its kind of aggregate and, for an array, its bounds
  argument,  ///< likewise, but an array keeps its bounds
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
  EntityId entity = no_id;
  std::vector<InstanceId> met{};
  bool is_conclusive = true;

  /// A number that no instance has.
  [[nodiscard]] InstanceId id() const { return UINT64_MAX - 1 - entity; }
};

/// Evaluates the expressions of a schema on a model. Each thread needs its own.
class Evaluator {
public:
  /// `extended` is the model's schema with more algorithms and constants.
  explicit Evaluator(Model model, const Schema* extended = nullptr, bool optimises = true);
  Evaluator(const Evaluator&) = delete;
  Evaluator& operator=(const Evaluator&) = delete;

  [[nodiscard]] const Schema& schema() const { return schema_; }
  /// If not, nothing is folded, reordered, narrowed, cut short or remembered.
  [[nodiscard]] bool optimises() const { return optimises_; }
  ModelReader& reader() { return reader_; }
  TypeNames& type_names() { return type_names_; }
  Preparer& preparer() { return preparer_; }

  /// Starts a piece of work with a fresh budget. Call it before anything that evaluates.
  void begin(std::uint64_t steps = default_step_budget, std::uint64_t spent_before = 0);
  /// With those that `begin` was told of.
  [[nodiscard]] std::uint64_t steps_spent() const { return budget_ - steps_left_; }
  /// To call once the model has changed.
  void forget();

  /// An expression outside algorithms.
  Datum evaluate(Term& root, Datum self);
  /// A variable where it is, until anything else is evaluated; any other term put into `made`.
  const Datum& borrow(Term& term, Datum& made) {
    return term.op == Op::variable && term.action != take_variable ? frame()[term.id]
                                                                   : (made = term(*this));
  }
  /// `?` unless the value is an entity with the attribute of that first declaration.
  Datum attribute(const Datum& entity, AttributeId original);
  Datum read(const Datum& entity, const Access& access);
  Datum call(const Routine& routine, std::span<Term* const> arguments);
  Datum used_in(const Datum& entity, Role role);
  /// A copy of an entity that can be changed.
  Datum constructed_from(const Datum& entity);

  [[gnu::always_inline]] void conform(Datum& value, TypeId type, Fit fit) {
    if (type != no_id && value.exists() && !value.is_entity()) {
      const Typing& typing = reader_.typing(type);
      if (!value.is(Kind::aggregate) || value.aggregate().kind != typing.resolved->kind ||
          typing.resolved->kind == TypeKind::array || typing.is_nested ||
          typing.name != Datum::untyped || fit == Fit::bounds) {
        conform_value(value, typing, fit);
      }
    }
  }
  /// For an aggregate variable whose elements before `first` conform already.
  void conform_from(std::size_t first, Datum& aggregate, TypeId type);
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

private:
  friend class Frame;

  Ancestry* ancestry_of(const Routine& routine);
  Datum call_remembered(const Routine& routine, Frame& frame, const MemoKey& key);
  Datum call_procedure(const Routine& routine, Frame& frame, std::span<Term* const> arguments);
  Datum walk(const Routine& routine, Frame& frame);
  Datum compute(const Datum& entity, const Access& access);
  Datum run(const Routine& routine, Frame& frame);
  void conform_elements(Datum& aggregate, std::size_t first, TypeId element_type, Fit fit);
  void conform_value(Datum& value, const Typing& typing, Fit fit);
  [[noreturn]] void throw_steps_spent();

  bool optimises_;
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
  Memos memos_;
  /// By algorithm, once it has been looked for.
  std::vector<std::optional<std::unique_ptr<Ancestry>>> ancestries_;
};

[[gnu::always_inline]] inline Frame::Frame(Evaluator& evaluator, std::uint32_t size,
                                           AlgorithmId algorithm)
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
