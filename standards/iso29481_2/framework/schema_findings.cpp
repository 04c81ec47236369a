#include "standards/iso29481_2/framework/schema_findings.hpp"

#include "core/text/text.hpp"
#include "standards/iso29481_2/framework/base_types.hpp"
#include "standards/iso29481_2/framework/definitions.hpp"

#include <expressdb/runtime/validation.hpp>

#include <fmt/core.h>

#include <charconv>

namespace expressdb::interaction {
namespace {

/// An XML file shows no instance numbers, so `#12` becomes the id it has there.
std::string with_text_ids(std::string text, Model framework) {
  for (std::size_t at = 0; (at = text.find('#', at)) != std::string::npos; ++at) {
    InstanceId number = 0;
    const auto [end, failure] = std::from_chars(&text[at + 1], text.data() + text.size(), number);
    const std::optional<Instance> instance = framework.find(number);
    if (failure == std::errc() && instance && !instance->text_id().empty()) {
      const std::string id = "'" + instance->text_id() + "'";
      text.replace(at, end - &text[at], id);
      at += id.size() - 1;
    }
  }
  return text;
}

Diagnostic schema_breach(Model framework, const Finding& found, std::string advice) {
  const std::string message = found.instance
                                  ? fmt::format("{} #{} breaks {}: {}", found.type, *found.instance,
                                                found.rule, found.message)
                                  : expressdb::to_string(found);
  return {.code = "invalid-framework",
          .message = with_text_ids(message, framework),
          .place = {source_name(framework), found.line},
          .notes = {{.message = std::move(advice)}}};
}

/// To EXPRESS a date is any string.
void check_dates(Model framework, const Record& record, std::vector<Diagnostic>& findings) {
  const Schema& schema = *framework.schema();
  auto slot = record.shape->slots.begin();
  for (const ValueView value : record.values) {
    const AttributeId id = slot == record.shape->slots.end() ? no_id : (slot++)->effective;
    if (id == no_id || value.kind() != ValueKind::string) {
      continue;
    }
    const Attribute& attribute = schema.attributes[id];
    const BaseType* type = find_base_type(schema.describe(attribute.type));
    if (type != nullptr && type->name.starts_with("DATE") &&
        !xml::is_value_of(type->xsd, trim(value.as_string()))) {
      findings.push_back(schema_breach(
          framework,
          {.rule = record.shape->name + "." + attribute.name,
           .instance = record.id,
           .type = record.shape->name,
           .line = record.line,
           .message = fmt::format("'{}' is no {}", abbreviated(value.as_string(), 40), type->xsd)},
          type->name == "DATE" ? "write it as 2025-03-01" : "write it as 2025-03-01T09:30:00Z"));
    }
  }
}

} // namespace

std::vector<Diagnostic> schema_findings(Model framework, const Diagnostics* reader_diagnostics) {
  const std::string advice = "mend it to fit the schema " + framework.schema_name();
  std::vector<Diagnostic> findings;
  if (reader_diagnostics != nullptr) {
    findings = reader_diagnostics->all();
  }
  for (Diagnostic& said : findings) {
    if (said.code.starts_with("syntax-")) {
      said.severity = Severity::error;
      said.notes.push_back({.message = advice});
    }
  }
  const ValidationReport report = validate(framework);
  for (const Finding& found : report.findings) {
    findings.push_back(schema_breach(
        framework, found, found.rule_text.empty() ? advice : "the schema has " + found.rule_text));
  }
  framework.scan([&](const Record& record) { check_dates(framework, record, findings); });
  return findings;
}

} // namespace expressdb::interaction
