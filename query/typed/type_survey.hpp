#pragma once

#include <expressdb/report/typed_rows.hpp>
#include <expressdb/runtime/model.hpp>

namespace expressdb {

/// Finds the one type of column that holds several types of a schema, or several values.
struct TypeSurvey {
  enum Kind : unsigned {
    boolean = 1,
    integer = 2,
    real = 4,
    text = 8,
    reference = 16,
    unknown = 32
  };

  void add(const TypeSurvey& other);
  void add(const Schema& schema, TypeId type, unsigned depth = 0);
  void add(ValueView value, unsigned depth = 0);
  void add_leaf(Kind kind, unsigned depth = 0);

  [[nodiscard]] TypeSurvey of_elements() const;
  [[nodiscard]] TypeSurvey of_list() const;
  [[nodiscard]] bool is_settled() const { return kinds != 0 && (kinds & unknown) == 0; }
  [[nodiscard]] bool is_only(unsigned allowed) const {
    return kinds != 0 && (kinds & ~allowed) == 0 && deepest == 0;
  }
  /// Text where no other will do.
  [[nodiscard]] report::ColumnType column_type() const;

  /// Of what is no list.
  unsigned kinds = 0;
  /// Within how many lists those are.
  unsigned shallowest = UINT32_MAX;
  unsigned deepest = 0;
};

} // namespace expressdb
