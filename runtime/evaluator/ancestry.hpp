#pragma once

#include "runtime/evaluator/memos.hpp"
#include "runtime/evaluator/preparer.hpp"

// Schemas of geometry ask of every instance what uses it, through any depth of users of certain
// types: all those users, those that use any of them in one role, or whether one of the latter is
// in an inverse attribute. As written, each question takes a walk over all ancestors.
//
// Where references form no cycle, the answer for an instance is made of the answers for its direct
// users, in the order that the walk would give, and is mostly the very same set.
namespace expressdb::evaluator {

class Frame;

class Ancestry {
public:
  /// Null unless the function has one of the three forms.
  [[nodiscard]] static std::unique_ptr<Ancestry> of(const Routine& routine, Evaluator& evaluator);

  /// What the function gives for these arguments, of which the first is an instance. Nothing if it
  /// must be run after all.
  [[nodiscard]] std::optional<Datum> answer(const Frame& arguments, Evaluator& evaluator);
  /// To call once the model has changed.
  void forget();

private:
  struct Known {
    InstanceId id = 0;
    Datum gathered{};
  };

  /// A set; `?` on a cycle or a very long chain.
  Datum gather(InstanceId id, unsigned depth, Evaluator& evaluator);
  bool passes_filter(const ShapedReferrer& user, Evaluator& evaluator);
  void keep(InstanceId id, const Datum& gathered);

  /// The QUERY that picks the users to go on through.
  Term* filter_ = nullptr;
  /// With none, the users themselves are gathered.
  std::optional<Role> role_;
  AttributeId inverse_ = no_id;

  /// By the number of a shape.
  std::vector<std::optional<bool>> passes_;
  /// By the low bits of the id. Large sets are kept apart, where their weight is watched.
  std::vector<Known> known_ = std::vector<Known>(64);
  std::size_t kept_ = 0;
  Memos large_;
  /// The users still to go through, of all levels.
  std::vector<InstanceId> waiting_;
  Datum nothing_ = Datum::of_aggregate(TypeKind::set);
};

} // namespace expressdb::evaluator
