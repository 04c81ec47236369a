#include "part21/structure_parser.hpp"

#include "part21/cause.hpp"
#include "part21/statement.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::part21 {
namespace {

struct HeaderEntity {
  std::string_view name;
  std::size_t value_count;
};

/// The first three are required.
constexpr std::array<HeaderEntity, 7> header_entities{{{"FILE_DESCRIPTION", 2},
                                                       {"FILE_NAME", 7},
                                                       {"FILE_SCHEMA", 1},
                                                       {"FILE_POPULATION", 3},
                                                       {"SECTION_LANGUAGE", 2},
                                                       {"SECTION_CONTEXT", 2},
                                                       {"SCHEMA_POPULATION", 1}}};

/// Passes a word that may have hyphens, in any case, if it comes next.
bool accept_word(Scanner& scanner, std::string_view word) {
  scanner.peek();
  const Scanner::Mark start = scanner.mark();
  if (!starts_word(start.at, word)) {
    return false;
  }
  scanner.move_to(start, start.at + word.size());
  if (std::string_view(start.at, word.size()) != word) {
    scanner.deviations.push_back({Deviation::lower_case, start.at});
  }
  return true;
}

bool starts_header_entity(const char* at) {
  return std::ranges::any_of(header_entities,
                             [&](const HeaderEntity& each) { return starts_word(at, each.name); });
}

/// The `;` behind a section's word, which has no other meaning where the next line goes on.
void end_word(Scanner& scanner) {
  const Scanner::Mark behind = scanner.mark();
  if (scanner.accept(';')) {
    return;
  }
  const char* const next = scanner.mark().at;
  if (!starts_instance(next) && !starts_section_word(next) && !starts_header_entity(next) &&
      !starts_word(next, "HEADER")) {
    scanner.fail_expecting("';'");
  }
  scanner.deviations.push_back({Deviation::missing_semicolon, behind.at});
}

std::vector<Value> parameter_values(Scanner& scanner) {
  ValueWriter out;
  scanner.parameters(out);
  const ValueSequence values = out.values();
  return {values.begin(), values.end()};
}

Value single_value(Scanner& scanner) {
  ValueWriter out;
  scanner.value(out);
  return out.value();
}

std::string without_brackets(std::string_view resource) {
  return std::string(resource.substr(1, resource.size() - 2));
}

} // namespace

std::optional<std::uint32_t> StructureParser::section() const {
  return within_ == Within::data
             ? std::optional(static_cast<std::uint32_t>(header_.sections.size() - 1))
             : std::nullopt;
}

bool StructureParser::is_edition_3() const {
  const HeaderEntry* description = header_.find("FILE_DESCRIPTION");
  return description != nullptr && !description->values.empty() &&
         description->values.back().kind() == ValueKind::string &&
         description->values.back().as_string().starts_with("4;");
}

void StructureParser::warn(Diagnostics& warnings, std::string code, std::string message,
                           std::uint64_t line) const {
  warnings.add({Severity::warning, std::move(code), std::move(message), {settings_.file, line}});
}

void StructureParser::check_header(Diagnostics& warnings) const {
  for (const HeaderEntity& required : std::span(header_entities).first(3)) {
    if (header_.find(required.name) == nullptr) {
      warn(warnings, "header-entity", fmt::format("the header lacks {}", required.name), 1);
    }
  }
  for (const HeaderEntry& entry : header_.entries) {
    const auto* known = std::ranges::find(header_entities, entry.name, &HeaderEntity::name);
    if (known == header_entities.end() && !entry.name.starts_with('!')) {
      warn(warnings, "header-entity",
           fmt::format("{0} is no header entity of the standard; one's own is written !{0}",
                       abbreviated(entry.name, 100)),
           entry.line);
    } else if (known != header_entities.end() && known->value_count != entry.values.size()) {
      warn(warnings, "header-entity",
           fmt::format("{} has {}, not {}", entry.name, counted(known->value_count, "attribute"),
                       entry.values.size()),
           entry.line);
    }
  }
}

void StructureParser::enter(Within next, std::uint64_t line, Diagnostics& warnings) {
  if (within_ == Within::nothing_yet) {
    warn(warnings, "syntax-structure", "the file should start with ISO-10303-21;", line);
  } else if (within_ != Within::file && next != Within::file) {
    warn(warnings, "syntax-structure", "ENDSEC; is missing before this line", line);
  }
  if (within_ == Within::header) {
    check_header(warnings);
  }
  if (!std::exchange(had_header_, true) && next != Within::header) {
    warn(warnings, "syntax-structure", "the file has no HEADER section", line);
  }
  within_ = next;
}

void StructureParser::open_section(Scanner& scanner, Diagnostics& warnings) {
  const Scanner::Mark start = scanner.mark();
  const auto open = [&](Within section) {
    end_word(scanner);
    enter(section, start.line, warnings);
  };
  if (within_ == Within::nothing_yet && accept_word(scanner, "ISO-10303-21")) {
    end_word(scanner);
    within_ = Within::file;
  } else if (!had_header_ && accept_word(scanner, "HEADER")) {
    open(Within::header);
  } else if (!had_header_ && starts_header_entity(start.at)) {
    enter(Within::header, start.line, warnings);
    warn(warnings, "syntax-structure", "HEADER; is missing before this line", start.line);
  } else if (accept_word(scanner, "DATA")) {
    std::vector<Value> parameters =
        scanner.peek() == '(' ? parameter_values(scanner) : std::vector<Value>();
    open(Within::data);
    header_.sections.push_back(std::move(parameters));
  } else if (starts_instance(start.at) && (within_ != Within::nothing_yet || settings_.recover)) {
    enter(Within::data, start.line, warnings);
    warn(warnings, "syntax-structure", "DATA; is missing before this line", start.line);
    header_.sections.resize(std::max<std::size_t>(header_.sections.size(), 1));
  } else if (within_ == Within::nothing_yet) {
    scanner.fail_expecting("ISO-10303-21; at the start of a Part 21 file");
  } else if (accept_word(scanner, "ANCHOR")) {
    open(Within::anchors);
  } else if (accept_word(scanner, "REFERENCE")) {
    open(Within::references);
  } else if (accept_word(scanner, "ENDSEC")) {
    end_word(scanner);
    if (within_ == Within::file) {
      warn(warnings, "syntax-structure", "this ENDSEC ends no section", start.line);
    }
    enter(Within::file, start.line, warnings);
  } else if (accept_word(scanner, "END-ISO-10303-21")) {
    if (scanner.at_end()) {
      warn(warnings, "syntax-structure", "the last ';' is missing", start.line);
      enter(Within::trailer, start.line, warnings);
    } else {
      open(Within::trailer);
    }
  } else {
    scanner.fail_expecting(had_header_ ? "DATA or END-ISO-10303-21" : "HEADER");
  }
}

void StructureParser::header_entry(Scanner& scanner) {
  std::string spelling;
  HeaderEntry entry{.line = scanner.mark().line};
  entry.name = scanner.keyword(spelling);
  if (entry.name.empty()) {
    scanner.fail_expecting("a header entity or ENDSEC");
  }
  entry.values = parameter_values(scanner);
  scanner.end_record();
  header_.entries.push_back(std::move(entry));
}

void StructureParser::anchor(Scanner& scanner) {
  Anchor read{without_brackets(scanner.resource())};
  scanner.expect('=', "'='");
  read.value = single_value(scanner);
  while (scanner.accept('{')) {
    scanner.peek();
    const Scanner::Mark start = scanner.mark();
    const char* const behind = pass_word(start.at);
    if (behind == start.at) {
      scanner.fail_expecting("the name of a tag");
    }
    scanner.move_to(start, behind);
    scanner.expect(':', "':'");
    read.tags.push_back({{start.at, behind}, {single_value(scanner)}});
    scanner.expect('}', "'}'");
  }
  scanner.expect(';', "';'");
  header_.anchors.push_back(std::move(read));
}

void StructureParser::reference(Scanner& scanner) {
  ExternalReference read{std::string(scanner.occurrence_name())};
  scanner.expect('=', "'='");
  read.uri = without_brackets(scanner.resource());
  scanner.expect(';', "';'");
  header_.references.push_back(std::move(read));
}

void StructureParser::statement(Scanner& scanner, Diagnostics& warnings) {
  const char* const start = scanner.mark().at;
  if (within_ != Within::nothing_yet && scanner.accept(';')) {
    scanner.deviations.push_back({Deviation::surplus_semicolon, start});
  } else if (within_ == Within::nothing_yet || within_ == Within::file ||
             starts_section_word(start) || (within_ == Within::header && starts_instance(start))) {
    open_section(scanner, warnings);
  } else if (within_ == Within::anchors) {
    anchor(scanner);
  } else if (within_ == Within::references) {
    reference(scanner);
  } else if (within_ == Within::data) {
    scanner.fail_expecting("an instance or ENDSEC");
  } else {
    header_entry(scanner);
  }
}

void StructureParser::trailer(const Chunk& chunk, Scanner& scanner, Diagnostics& warnings) {
  if (!chunk.is_last) {
    throw SyntaxFault{scanner.end(), "", true};
  }
  const Scanner::Mark start = scanner.mark();
  if (accept_word(scanner, "SIGNATURE")) {
    scanner.accept(';');
    const std::string_view rest(scanner.mark().at, scanner.end());
    const std::size_t size = rest.find("ENDSEC;");
    if (size == std::string_view::npos) {
      throw SyntaxFault{start.at, "the file ends within this signature", true};
    }
    header_.signatures.emplace_back(trim(rest.substr(0, size)));
    scanner.move_to(start, rest.data() + size + 7);
    return;
  }
  const std::string_view rest(start.at, scanner.end());
  for (std::size_t at = rest.find('#'); at != std::string_view::npos; at = rest.find('#', at + 1)) {
    if (!settings_.recover && starts_instance(&rest[at])) {
      throw SyntaxFault{&rest[at], "this instance comes after END-ISO-10303-21"};
    }
  }
  // Old systems fill the last block with zeros, or end it with Ctrl-Z.
  if (rest.find_first_not_of(std::string_view("\0\x1A \t\r\n", 6)) != std::string_view::npos) {
    warn(warnings, "syntax-structure", "the text after END-ISO-10303-21 is left out", start.line);
  }
  scanner.move_to(start, scanner.end());
}

void StructureParser::get_past(const Chunk& chunk, Scanner& scanner, const Scanner::Mark& start,
                               const SyntaxFault& fault, Diagnostics& warnings) {
  if (!first_error_) {
    first_error_ = describe(fault, chunk, start.at, settings_.file);
  }
  if (!settings_.recover) {
    throw InputError(*first_error_);
  }
  const auto starts = [&](const char* at) {
    return within_ != Within::trailer &&
           (starts_section_word(at) || starts_instance(at) || starts_header_entity(at) ||
            starts_word(at, "HEADER") || starts_word(at, "ISO-10303-21") ||
            (within_ == Within::anchors && *at == '<'));
  };
  skip_unreadable(chunk, scanner, start, fault, starts, warnings);
  // The data would lose their schema along with this entry, so its first name is saved.
  constexpr std::string_view entry = "FILE_SCHEMA";
  if (starts_word(start.at, entry) && header_.find(entry) == nullptr) {
    const char* const name = std::find_if(start.at + entry.size(), scanner.mark().at, is_letter);
    if (name != scanner.mark().at) {
      const std::vector<Value> names{std::string_view(name, pass_word(name))};
      header_.entries.push_back({std::string(entry), {Value::list(names)}, start.line});
    }
  }
}

bool StructureParser::parse(const Chunk& chunk, Scanner& scanner, Diagnostics& warnings) {
  // Whether raw UTF-8 is in order shows only once the header is read.
  DeviationLog log(settings_, true);
  do {
    Scanner::Mark start = scanner.mark();
    try {
      if (scanner.at_end()) {
        break;
      }
      start = scanner.mark();
      if (within_ == Within::trailer) {
        trailer(chunk, scanner, warnings);
      } else {
        read_statement(chunk, scanner, log, [&](Scanner& source) { statement(source, warnings); });
      }
    } catch (const SyntaxFault& fault) {
      log.move_to(warnings);
      if (fault.reached_end && !chunk.is_last) {
        scanner.move_to(start, start.at);
        return false;
      }
      get_past(chunk, scanner, start, fault, warnings);
    }
  } while (within_ != Within::data);
  log.move_to(warnings);
  return true;
}

FileHeader StructureParser::finish(const Chunk& chunk, Diagnostics& warnings) {
  if (first_error_ && header_.sections.empty()) {
    throw InputError(std::move(*first_error_));
  }
  if (within_ != Within::trailer) {
    const std::string_view text = chunk.text();
    const SyntaxFault fault{text.data() + (text.find_last_not_of(" \t\r\n") + 1),
                            within_ == Within::nothing_yet ? "the file is empty"
                            : within_ == Within::file ? "the file ends without END-ISO-10303-21"
                                                      : "the file ends within a section",
                            true};
    Diagnostic error = describe(fault, chunk, fault.at, settings_.file);
    if (!settings_.recover || header_.sections.empty()) {
      throw InputError(std::move(error));
    }
    error.severity = Severity::warning;
    warnings.add(std::move(error));
  }
  if (header_.sections.size() == 1 && header_.sections.front().empty()) {
    header_.sections.clear();
  }
  return std::move(header_);
}

} // namespace expressdb::part21
