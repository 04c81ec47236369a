#pragma once

#include "standards/ids/matching/value_matcher.hpp"

#include <expressdb/ifc/property.hpp>

namespace expressdb::ids {

/// One value of a model, with what it takes to read it.
struct Datum {
  ValueView value;
  /// As the schema declares it, which a file's `42` for a real does not change.
  TypeKind kind = TypeKind::generic;
  const ifc::Unit* unit = nullptr;

  /// Unset, an empty text or list, or UNKNOWN.
  [[nodiscard]] bool is_empty() const;
  /// Numbers are compared in SI. Lists and references match only where there is no constraint.
  [[nodiscard]] bool meets(ValueMatcher& matcher) const;
  /// `'REI 60'`, `0.75 m (750 mm)`.
  [[nodiscard]] std::string words() const;
};

} // namespace expressdb::ids
