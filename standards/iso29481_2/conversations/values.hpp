#pragma once

#include "standards/iso29481_2/conversations/document.hpp"

namespace expressdb::interaction {

/// Checks single values as the XSD of the classes would.
class ValueChecker {
public:
  explicit ValueChecker(const ClassTable& classes) : classes_(classes) {}

  /// Why the text cannot stand in the slot; empty if it can.
  [[nodiscard]] std::string fault(const Slot& slot, const std::string& text);

private:
  const ClassTable& classes_;
  std::map<const ValueType*, xml::XsdValidator> validators_;
};

/// For a required attribute of a template that nobody has given a value.
[[nodiscard]] std::string filler_for(const Slot& slot);

} // namespace expressdb::interaction
