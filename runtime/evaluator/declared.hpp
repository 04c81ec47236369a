#pragma once

#include <expressdb/core/schema.hpp>

// What declarations say of a term's value. Values cannot tell all: an empty list does not show what
// it would hold, nor an instance the select that it came through.
namespace expressdb::evaluator {

class Datum;
struct Term;

/// `levels` aggregates around a `type` or, with none, around what `leaf` says.
struct Declared {
  enum class Leaf : std::uint8_t { unknown, simple, entity };

  unsigned levels = 0;
  TypeId type = no_id;
  Leaf leaf = Leaf::unknown;
  /// Of a leaf that is an entity, if known.
  EntityId entity = no_id;
};

[[nodiscard]] Declared declared_of(const Term& term, const Schema& schema);

/// Whether the value may be or hold entities.
[[nodiscard]] bool may_hold_entities(const Declared& declared, const Schema& schema);

/// The entities that the value, or its innermost elements, are declared to be one of.
[[nodiscard]] std::vector<EntityId> declared_entities(const Declared& declared,
                                                      const Schema& schema);

/// Which operand of `+` or `-` between two aggregates is one element of the other.
class Joining {
public:
  enum class Element : std::uint8_t { neither, left, right };

  Joining(const Declared& left, const Declared& right, const Schema& schema);

  [[nodiscard]] Element element_among(const Datum& left, const Datum& right) const;

private:
  struct Side {
    unsigned levels = 0;
    /// If not, the value may have more.
    bool is_exact = false;
    /// The select that its innermost elements are of, or null.
    const DefinedType* select = nullptr;
  };

  Side left_;
  Side right_;
};

} // namespace expressdb::evaluator
