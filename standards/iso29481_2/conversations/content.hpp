#pragma once

#include "standards/iso29481_2/conversations/document.hpp"

// What a message may hold: its rows, the values it must keep, and its appendices.
namespace expressdb::interaction {

/// The element conditions at one step.
class EditingRules {
public:
  EditingRules(const Framework& framework, const Step& step);

  /// For a value taken over from the previous message, within the complex elements of `path`.
  [[nodiscard]] Editing editing(const Refs<ComplexElement>& path, const SimpleElement* field) const;

  /// The condition that says so, or null if none does.
  [[nodiscard]] const ElementCondition* deciding(const Refs<ComplexElement>& path,
                                                 const SimpleElement* field) const;

  /// Each FIXED value that `message` does not keep from `previous`.
  [[nodiscard]] std::vector<Diagnostic> changes(const Document& document, const Item& message,
                                                const Item& previous) const;

  /// Copies the rows that both have a slot for, and blanks their EMPTY values.
  void take_over(Item& message, const Item& previous) const;

private:
  struct Comparison;
  void compare(Comparison& comparison, const Cell& now, const Cell& before) const;
  [[nodiscard]] bool fixes_any(Refs<ComplexElement>& path, const std::vector<Item>& rows) const;
  void blank(Refs<ComplexElement>& path, std::vector<Item>& rows) const;

  Refs<ElementCondition> conditions_;
};

/// Refuses the document if a table has too few or too many rows.
void check_row_counts(const Document& document, const Item& item);

/// Empty if any will do.
[[nodiscard]] const Refs<Definition>& allowed_appendices(const Step& step);

/// Refuses the document if it has an appendix that the step does not allow, or lacks one.
void check_appendices(const Document& document, const Item& message, const Step& step);

} // namespace expressdb::interaction
