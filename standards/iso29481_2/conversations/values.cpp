#include "standards/iso29481_2/conversations/values.hpp"

#include "core/system/process.hpp"
#include "core/text/text.hpp"

#include <fmt/core.h>

namespace expressdb::interaction {
namespace {

std::string_view example_of(const BaseType& type) {
  static const std::map<std::string_view, std::string_view> examples{
      {"BOOLEAN", "true or false"}, {"INTEGER", "12"},    {"DECIMAL", "12.50"},
      {"DATE", "2025-03-01"},       {"TIME", "09:30:00"}, {"DATETIME", "2025-03-01T09:30:00Z"}};
  return examples.contains(type.name) ? examples.at(type.name) : "https://example.org/plan";
}

} // namespace

std::string ValueChecker::fault(const Slot& slot, const std::string& text) {
  const BaseType& base = *slot.type;
  if (base.name != "STRING") {
    if (!xml::is_value_of(base.xsd, trim(text))) {
      return fmt::format("it is no {}, such as {}", base.xsd, example_of(base));
    }
    if (stored_value(base, trim(text)).is_unset()) {
      return "it is out of range";
    }
  }
  const ValueType* type =
      slot.element != nullptr ? &classes_.value_types.at(slot.element->type) : nullptr;
  if (type == nullptr || type->facets.empty()) {
    return {};
  }
  if (!validators_.contains(type)) {
    validators_.emplace(type, facet_validator(base, type->facets));
  }
  const std::vector<Diagnostic> errors =
      validators_.at(type).validate({.name = "value", .text = text}, {}, {});
  constexpr std::string_view preamble = "Element 'value': ";
  if (errors.empty()) {
    return {};
  }
  const std::string& said = errors.front().message;
  return said.substr(said.starts_with(preamble) ? preamble.size() : 0);
}

std::string filler_for(const Slot& slot) {
  if (slot.type->name.starts_with("DATE")) {
    return utc_timestamp().substr(0, slot.type->name == "DATE" ? 10 : 20);
  }
  return slot.name == "state" ? "active" : "";
}

} // namespace expressdb::interaction
