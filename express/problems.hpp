#pragma once

#include "express/syntax/source.hpp"

#include <set>
#include <tuple>

namespace expressdb::express {

/// In the order of the table in problems.cpp, which gives each its code and severity.
enum class Problem : std::uint8_t {
  invalid_character,
  unterminated_remark,
  unterminated_string,
  invalid_literal,
  syntax_error,
  too_deep,
  no_schema,
  duplicate_declaration,
  unknown_schema,
  unknown_interface_item,
  unknown_type,
  unknown_supertype,
  wrong_kind,
  circular_definition,
  invalid_type,
  invalid_bounds,
  invalid_extension,
  invalid_redeclaration,
  invalid_inverse,
  legacy_encoding,
  file_padding,
  duplicate_schema,
  reserved_word,
  assumed_type,
  duplicate_attribute,
  duplicate_item,
  duplicate_label,
  duplicate_variable,
  name_clash,
  irregular_interface,
  invalid_constraint,
  widened_redeclaration,
  irregular_inverse,
  inverse_mismatch,
  undefined_name,
  undefined_attribute,
  undefined_item,
  irregular_item,
  ambiguous_attribute,
  argument_count,
  misused_name,
  misplaced_statement,
  type_mismatch,
  unknown_type_name,
  precedence
};

/// Collects the compiler's diagnostics.
class Reporter {
public:
  /// `note` is shown at `related`, or without a place. Throws `InputError` once there are so many
  /// errors that more would not help.
  void report(Problem problem, Span span, std::string message, std::string note = {},
              Span related = {});

  /// From now on nothing is recorded, as when the same text is resolved a second time.
  void mute() { muted_ = true; }
  /// False for a problem that shows only the second time, when declarations are left out.
  [[nodiscard]] bool is_real(Problem problem, Span span) const {
    return !muted_ || reported_.contains({span.source, span.offset, problem});
  }
  /// Whether a search for "did you mean" is worth its time.
  [[nodiscard]] bool wants_hints() const;

  [[nodiscard]] bool has_errors() const { return errors_ != 0; }
  /// By file and place.
  [[nodiscard]] std::vector<Diagnostic> sorted() const;

private:
  std::vector<Diagnostic> diagnostics_;
  std::set<std::tuple<const SourceText*, std::uint32_t, Problem>> reported_;
  std::size_t errors_ = 0;
  std::size_t warnings_ = 0;
  bool muted_ = false;
};

} // namespace expressdb::express
