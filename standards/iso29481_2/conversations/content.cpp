#include "standards/iso29481_2/conversations/content.hpp"

#include "core/text/text.hpp"

#include <fmt/core.h>

namespace expressdb::interaction {
namespace {

/// How closely a condition names a field, by VISI's weights; negative if it names another.
int match_score(const ElementCondition& condition, const Refs<ComplexElement>& path,
                const SimpleElement* field) {
  if (condition.simple_element != nullptr && condition.simple_element != field) {
    return -1;
  }
  const int score = (condition.step != nullptr ? 8 : 0) + (condition.simple_element != nullptr);
  const Refs<ComplexElement>& named = condition.complex_elements;
  if (named.empty()) {
    return score;
  }
  const auto outer = std::ranges::find(path, named.front());
  if (outer == path.end()) {
    return -1;
  }
  if (named.size() == 1) {
    return score + (outer != path.begin() && outer + 1 == path.end() ? 2 : 4);
  }
  return std::find(outer + 1, path.end(), named.back()) != path.end() ? score + 6 : -1;
}

/// The rows that the previous message has for a slot, or null.
const Cell* earlier_rows(const Item& previous, const Slot& slot) {
  for (std::size_t index = 0; index < previous.cells.size(); ++index) {
    if (slot.kind == SlotKind::rows && previous.type->slots[index].target == slot.target &&
        !previous.cells[index].rows.empty()) {
      return &previous.cells[index];
    }
  }
  return nullptr;
}

const ComplexElement* element_of(const Slot& slot) {
  return &slot.target->defined_by<ComplexElement>();
}

void check_row_count(const Document& document, const ComplexElement& element, std::size_t rows,
                     std::uint64_t line) {
  const auto count = static_cast<std::int64_t>(rows);
  if (count < element.min_rows || count > element.max_rows.value_or(count)) {
    const bool few = count < element.min_rows;
    document.refuse("row-count",
                    fmt::format("'{}' has {}, and must have at {} {}", element.id,
                                counted(rows, "row"), few ? "least" : "most",
                                few ? element.min_rows : *element.max_rows),
                    line);
  }
}

} // namespace

struct EditingRules::Comparison {
  const Document& document;
  const Item& previous;
  /// Of the item whose rows are compared.
  std::uint64_t line = 0;
  Refs<ComplexElement> path{};
  std::vector<Diagnostic> changes{};
};

EditingRules::EditingRules(const Framework& framework, const Step& step) {
  for (const ElementCondition& condition : framework.element_conditions) {
    if (condition.editing && (condition.step == nullptr || condition.step == &step)) {
      conditions_.push_back(&condition);
    }
  }
}

const ElementCondition* EditingRules::deciding(const Refs<ComplexElement>& path,
                                               const SimpleElement* field) const {
  const ElementCondition* closest = nullptr;
  int best = -1;
  for (const ElementCondition* condition : conditions_) {
    if (const int score = match_score(*condition, path, field); score > best) {
      best = score;
      closest = condition;
    }
  }
  return closest;
}

Editing EditingRules::editing(const Refs<ComplexElement>& path, const SimpleElement* field) const {
  const ElementCondition* condition = deciding(path, field);
  return condition != nullptr ? *condition->editing : Editing::fixed;
}

std::vector<Diagnostic> EditingRules::changes(const Document& document, const Item& message,
                                              const Item& previous) const {
  Comparison comparison{document, previous};
  for (std::size_t index = 0; index < message.cells.size(); ++index) {
    const Slot& slot = message.type->slots[index];
    if (const Cell* before = earlier_rows(previous, slot)) {
      comparison.line = message.line;
      comparison.path = {element_of(slot)};
      compare(comparison, message.cells[index], *before);
    }
  }
  return std::move(comparison.changes);
}

bool EditingRules::fixes_any(Refs<ComplexElement>& path, const std::vector<Item>& rows) const {
  bool fixed = std::ranges::any_of(path.back()->simple_elements, [&](const SimpleElement* field) {
    return editing(path, field) == Editing::fixed;
  });
  for (const Item& row : rows) {
    for (std::size_t index = 0; !fixed && index < row.cells.size(); ++index) {
      if (row.type->slots[index].kind == SlotKind::rows) {
        path.push_back(element_of(row.type->slots[index]));
        fixed = fixes_any(path, row.cells[index].rows);
        path.pop_back();
      }
    }
  }
  return fixed;
}

void EditingRules::compare(Comparison& comparison, const Cell& now, const Cell& before) const {
  Refs<ComplexElement>& path = comparison.path;
  if (now.rows.size() != before.rows.size()) {
    if (fixes_any(path, before.rows)) {
      comparison.changes.push_back(comparison.document.problem(
          "fixed-element",
          fmt::format("'{}' holds FIXED values, so it must keep the {} of message '{}', and has {}",
                      path.back()->id, counted(before.rows.size(), "row"), comparison.previous.id,
                      now.rows.size()),
          now.line != 0 ? now.line : comparison.line));
    }
    return;
  }
  for (std::size_t row = 0; row < now.rows.size(); ++row) {
    for (std::size_t index = 0; index < now.rows[row].cells.size(); ++index) {
      const Slot& slot = now.rows[row].type->slots[index];
      const Cell& cell = now.rows[row].cells[index];
      const Cell& earlier = before.rows[row].cells[index];
      if (slot.kind == SlotKind::rows) {
        comparison.line = now.rows[row].line;
        path.push_back(element_of(slot));
        compare(comparison, cell, earlier);
        path.pop_back();
      } else if (editing(path, slot.element) == Editing::fixed &&
                 !xml::same_value(slot.type->xsd, cell.text.value_or(""),
                                  earlier.text.value_or(""))) {
        comparison.changes.push_back(comparison.document.problem(
            "fixed-element",
            fmt::format("'{}' of '{}' is FIXED: message '{}' has '{}', and this has '{}'",
                        slot.element->id, path.back()->id, comparison.previous.id,
                        abbreviated(earlier.text.value_or(""), 80),
                        abbreviated(cell.text.value_or(""), 80)),
            cell.line));
      }
    }
  }
}

void EditingRules::take_over(Item& message, const Item& previous) const {
  for (std::size_t index = 0; index < message.cells.size(); ++index) {
    const Slot& slot = message.type->slots[index];
    if (const Cell* before = earlier_rows(previous, slot)) {
      Refs<ComplexElement> path{element_of(slot)};
      blank(path, message.cells[index].rows = before->rows);
    }
  }
}

void EditingRules::blank(Refs<ComplexElement>& path, std::vector<Item>& rows) const {
  for (Item& row : rows) {
    for (std::size_t index = 0; index < row.cells.size(); ++index) {
      const Slot& slot = row.type->slots[index];
      if (slot.kind == SlotKind::rows) {
        path.push_back(element_of(slot));
        blank(path, row.cells[index].rows);
        path.pop_back();
      } else if (editing(path, slot.element) == Editing::empty) {
        row.cells[index].text = "";
      }
    }
  }
}

void check_row_counts(const Document& document, const Item& item) {
  for (std::size_t index = 0; index < item.cells.size(); ++index) {
    const Slot& slot = item.type->slots[index];
    if (slot.kind != SlotKind::rows) {
      continue;
    }
    const std::vector<Item>& rows = item.cells[index].rows;
    check_row_count(document, *element_of(slot), rows.size(), item.line_of(slot.name));
    for (const Item& row : rows) {
      check_row_counts(document, row);
    }
    // Leaving out a whole block must not get round a table that it has to have.
    if (rows.empty() && !item.type->is_row()) {
      for (const ComplexElement* table : element_of(slot)->complex_elements) {
        check_row_count(document, *table, 0, item.line);
      }
    }
  }
}

const Refs<Definition>& allowed_appendices(const Step& step) {
  return !step.appendix_types.empty()            ? step.appendix_types
         : !step.message->appendix_types.empty() ? step.message->appendix_types
                                                 : step.transaction->appendix_types;
}

void check_appendices(const Document& document, const Item& message, const Step& step) {
  const Refs<Definition>& allowed = allowed_appendices(step);
  const Refs<Item> appendices = document.of_kind("Appendix");
  for (const Item* appendix : appendices) {
    if (&document.follow(*appendix, "message") == &message && !allowed.empty() &&
        !lists(allowed, appendix->type->definition)) {
      document.refuse("appendix-type",
                      fmt::format("'{}' takes no appendix of type '{}', only {}", step.id,
                                  appendix->type->name, quoted_ids(allowed)),
                      appendix->line);
    }
  }
  if (appendices.empty() && step.message->appendix_mandatory) {
    document.refuse("appendix-missing",
                    fmt::format("a '{}' must have an appendix", step.message->id), message.line);
  }
}

} // namespace expressdb::interaction
