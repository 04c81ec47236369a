#pragma once

#include "core/values/value_writer.hpp"

#include <expressdb/runtime/shape.hpp>

#include <unordered_map>

namespace expressdb::detail {

/// Whether values have the form that their types ask for. Bounds, widths and rules are left to
/// validation. Any number of threads may use it.
class TypeCheck {
public:
  explicit TypeCheck(const Schema& schema);

  /// The declaration whose type gives a stored value its form: the one in force, except that a
  /// select narrowed to a defined type is still written as a select, with the type's name.
  [[nodiscard]] const Attribute& form_giver(Member member) const;
  /// Does not look at what references lead to.
  [[nodiscard]] bool fits(TypeId type, std::string_view value) const {
    return takes_outright(type, value) || fits_by_content(type, value);
  }
  /// Whether a reference somewhere in a value of the type may lead to such an instance.
  [[nodiscard]] bool admits(TypeId type, const Shape& target) const;
  /// Writes a value with its integers as reals where the type asks for those.
  void write_as(TypeId type, ValueView value, ValueWriter& out) const;

private:
  struct Form {
    /// The kinds that fit whatever their content, as bits.
    std::uint16_t kinds = 0;
    const Type* resolved = nullptr;
  };

  [[nodiscard]] bool takes_outright(TypeId type, std::string_view value) const {
    return (forms_[type].kinds >> static_cast<unsigned>(value_format::kind_of(value)) & 1) != 0;
  }
  [[nodiscard]] bool fits_by_content(TypeId type, std::string_view value) const;
  /// The type under a name that the select takes, or `no_id`.
  [[nodiscard]] TypeId selected(const Type& select, std::string_view name) const;

  const Schema& schema_;
  std::vector<Form> forms_;
  std::unordered_map<std::string_view, DefinedTypeId> types_by_name_;
};

/// `IfcWall.Name`, for messages.
[[nodiscard]] std::string slot_name(const Schema* schema, const Shape& shape,
                                    std::uint32_t position);

} // namespace expressdb::detail
