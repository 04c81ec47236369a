#include "runtime/validation/header_check.hpp"

#include "core/text/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::validation {
namespace {

/// Every attribute of the header is a string or an aggregate of one or more.
struct HeaderField {
  std::string_view name{};
  bool is_aggregate = false;
  std::size_t width = SIZE_MAX;
  bool is_optional = false;
  bool is_unique = false;
  /// A list of lists, whose strings are not checked.
  bool is_nested = false;
};

struct HeaderEntity {
  std::string name{};
  std::vector<HeaderField> fields{};
};

/// The first entities of every header, in this order.
constexpr std::size_t required_header_entities = 3;

std::vector<HeaderEntity> header_entities() {
  const HeaderField section{.name = "section", .is_optional = true};
  return {
      {"FILE_DESCRIPTION", {{"description", true, 256}, {"implementation_level", false, 256}}},
      {"FILE_NAME",
       {{"name", false, 256},
        {"time_stamp", false, 256},
        {"author", true, 256},
        {"organization", true, 256},
        {"preprocessor_version", false, 256},
        {"originating_system", false, 256},
        {"authorization", false, 256}}},
      {"FILE_SCHEMA", {{"schema_identifiers", true, 1024, false, true}}},
      {"FILE_POPULATION",
       {{"governing_schema", false, 1024},
        {"determination_method"},
        {"governed_sections", true, SIZE_MAX, true, true}}},
      {"SCHEMA_POPULATION", {{.name = "external_file_identifications", .is_nested = true}}},
      {"SECTION_LANGUAGE", {section, {"default_language"}}},
      {"SECTION_CONTEXT", {section, {"context_identifiers", true}}},
  };
}

std::string fault_of_string(ValueView value, const HeaderField& field) {
  if (value.kind() != ValueKind::string) {
    return "expected a string, found " + abbreviated(to_string(value), 60);
  }
  const std::size_t length = count_characters(value.as_string());
  return length <= field.width
             ? ""
             : fmt::format("has {} characters, and at most {} are allowed", length, field.width);
}

std::string fault_of_field(ValueView value, const HeaderField& field) {
  if (value.is_unset() && field.is_optional) {
    return {};
  }
  if (field.is_nested) {
    return value.kind() == ValueKind::list ? "" : "expected a list";
  }
  if (!field.is_aggregate) {
    return fault_of_string(value, field);
  }
  if (value.kind() != ValueKind::list || value.as_list().empty()) {
    return "expected a list of one or more strings, found " + abbreviated(to_string(value), 60);
  }
  std::vector<std::string_view> texts;
  for (const ValueView element : value.as_list()) {
    if (std::string fault = fault_of_string(element, field); !fault.empty()) {
      return fault;
    }
    texts.push_back(element.as_string());
  }
  std::ranges::sort(texts);
  const auto repeated = std::ranges::adjacent_find(texts);
  return field.is_unique && repeated != texts.end()
             ? fmt::format("has '{}' twice", abbreviated(*repeated, 60))
             : "";
}

} // namespace

void check_header(const FileHeader& header, FindingLog& log) {
  const auto add = [&](std::string rule, std::uint64_t line, std::string message) {
    log.add({.kind = FindingKind::header,
             .rule = std::move(rule),
             .line = line,
             .message = std::move(message)});
  };
  const std::vector<HeaderEntity> entities = header_entities();
  std::size_t expected_position = 0;
  for (const HeaderEntity& entity : std::span(entities).first(required_header_entities)) {
    const HeaderEntry* entry = header.find(entity.name);
    if (entry == nullptr) {
      add(entity.name, 0, "the header lacks it");
    } else if (entry != &header.entries[expected_position++]) {
      add(entity.name, entry->line, "a header begins FILE_DESCRIPTION, FILE_NAME, FILE_SCHEMA");
    } else if (std::ranges::count(header.entries, entity.name, &HeaderEntry::name) > 1) {
      add(entity.name, entry->line, "the header has it more than once");
    }
  }
  for (const HeaderEntry& entry : header.entries) {
    const auto entity = std::ranges::find(entities, entry.name, &HeaderEntity::name);
    if (entity == entities.end()) {
      if (!entry.name.starts_with('!')) {
        add(entry.name, entry.line, "is no header entity of the standard; one's own begin with !");
      }
      continue;
    }
    if (entry.values.size() != entity->fields.size()) {
      add(entry.name, entry.line,
          fmt::format("has {} in place of {}", counted(entry.values.size(), "value"),
                      entity->fields.size()));
    }
    for (std::size_t at = 0; at < std::min(entry.values.size(), entity->fields.size()); ++at) {
      if (std::string fault = fault_of_field(entry.values[at], entity->fields[at]);
          !fault.empty()) {
        add(fmt::format("{}.{}", entry.name, entity->fields[at].name), entry.line,
            std::move(fault));
      }
    }
  }
}

} // namespace expressdb::validation
