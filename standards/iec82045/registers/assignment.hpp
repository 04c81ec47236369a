#pragma once

#include "standards/iec82045/registers/register_file.hpp"
#include "standards/iec82045/xml/annex_b.hpp"

namespace expressdb::documents {

/// The values that a cell gives, where it may give several.
[[nodiscard]] std::vector<std::string> values_of(const RegisterCell& cell);
/// Whether the values include all that the cell gives or, if `exactly`, are no more than that.
[[nodiscard]] bool states(const std::vector<std::string>& values, const RegisterCell& cell,
                          bool exactly);

struct Assignment {
  /// A correction clears the values that a cell does not give, and its Status takes the place of
  /// the present one. Otherwise a Status follows it.
  bool is_correction = false;
  /// Of a Status that follows and has no Date.
  std::string today{};
  /// What other rows say of the same document, and so must stay.
  std::span<const RegisterRow> siblings{};
};

/// Makes a version of a Document element say what the cells do, whose dates are ISO 8601.
/// Returns the cells that give fewer values than there are things to describe.
std::vector<const RegisterCell*> assign(Node& document, std::string_view version,
                                        std::span<const RegisterCell> cells, const Assignment& how);

} // namespace expressdb::documents
