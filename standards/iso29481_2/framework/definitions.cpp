#include "standards/iso29481_2/framework/definitions.hpp"

#include <fmt/core.h>

namespace expressdb::interaction {
namespace {

std::string property_of(Model model, const std::string& key) {
  const auto found = model.properties().find(key);
  return found == model.properties().end() ? "" : found->second;
}

} // namespace

void Framework::require_complete() const {
  if (!gaps.empty()) {
    throw InputError(gaps);
  }
}

Diagnostic finding(Severity severity, std::string code, const Definition& subject,
                   const std::string& problem, std::string advice) {
  return {.severity = severity,
          .code = std::move(code),
          .message = fmt::format("{} '{}' {}", subject.entity, subject.id, problem),
          .place = subject.place,
          .notes = {{.message = std::move(advice)}}};
}

std::string source_name(Model model) {
  return property_of(model, "source");
}

std::string document_namespace(Model model) {
  return property_of(model, "xml-namespace");
}

} // namespace expressdb::interaction
