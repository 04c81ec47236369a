#include "part21/structure_parser.hpp"

#include "core/text/text.hpp"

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
  const std::string_view found(start.at, word.size());
  const char next = start.at[word.size()];
  if (!equal_ignoring_case(found, word) || is_letter(next) || is_digit(next) || next == '_') {
    return false;
  }
  scanner.move_to(start, start.at + word.size());
  if (found != word) {
    scanner.deviations.push_back({Deviation::lower_case, start.at});
  }
  return true;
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

void StructureParser::open_section(Scanner& scanner, Diagnostics& warnings) {
  const std::uint64_t line = scanner.mark().line;
  const auto enter = [&](Within section) {
    scanner.expect(';', "';'");
    if (within_ == Within::nothing_yet) {
      warn(warnings, "syntax-structure", "the file should start with ISO-10303-21;", line);
    }
    if (!std::exchange(had_header_, true) && section != Within::header) {
      warn(warnings, "syntax-structure", "the file has no HEADER section", line);
    }
    within_ = section;
  };
  if (within_ == Within::nothing_yet && accept_word(scanner, "ISO-10303-21")) {
    scanner.expect(';', "';'");
    within_ = Within::file;
  } else if (!had_header_ && accept_word(scanner, "HEADER")) {
    enter(Within::header);
  } else if (accept_word(scanner, "DATA")) {
    std::vector<Value> parameters =
        scanner.peek() == '(' ? parameter_values(scanner) : std::vector<Value>();
    enter(Within::data);
    header_.sections.push_back(std::move(parameters));
  } else if (within_ == Within::nothing_yet) {
    scanner.fail_expecting("ISO-10303-21; at the start of a Part 21 file");
  } else if (accept_word(scanner, "ANCHOR")) {
    enter(Within::anchors);
  } else if (accept_word(scanner, "REFERENCE")) {
    enter(Within::references);
  } else if (accept_word(scanner, "END-ISO-10303-21")) {
    if (scanner.at_end()) {
      warn(warnings, "syntax-structure", "the last ';' is missing", line);
      within_ = Within::trailer;
    } else {
      enter(Within::trailer);
    }
  } else {
    scanner.fail_expecting(had_header_ ? "DATA or END-ISO-10303-21" : "HEADER");
  }
}

void StructureParser::anchor(Scanner& scanner) {
  Anchor read{without_brackets(scanner.resource())};
  scanner.expect('=', "'='");
  read.value = single_value(scanner);
  while (scanner.accept('{')) {
    scanner.peek();
    const Scanner::Mark start = scanner.mark();
    const char* behind = start.at;
    while (is_letter(*behind) || is_digit(*behind) || *behind == '_') {
      ++behind;
    }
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
  if (within_ == Within::nothing_yet || within_ == Within::file) {
    open_section(scanner, warnings);
  } else if (accept_word(scanner, "ENDSEC")) {
    scanner.expect(';', "';'");
    if (std::exchange(within_, Within::file) == Within::header) {
      check_header(warnings);
    }
  } else if (within_ == Within::anchors) {
    anchor(scanner);
  } else if (within_ == Within::references) {
    reference(scanner);
  } else if (within_ == Within::data) {
    scanner.fail_expecting("an instance or ENDSEC");
  } else {
    std::string spelling;
    HeaderEntry entry{.line = scanner.mark().line};
    entry.name = scanner.keyword(spelling);
    if (entry.name.empty()) {
      scanner.fail_expecting("a header entity or ENDSEC");
    }
    entry.values = parameter_values(scanner);
    scanner.expect(';', "';'");
    header_.entries.push_back(std::move(entry));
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

bool StructureParser::parse(const Chunk& chunk, Scanner& scanner, Diagnostics& warnings) {
  // Whether raw UTF-8 is in order shows only once the header is read.
  DeviationLog log(settings_.file, true);
  Scanner::Mark start = scanner.mark();
  try {
    do {
      start = scanner.mark();
      if (scanner.at_end()) {
        break;
      }
      start = scanner.mark();
      if (within_ == Within::trailer) {
        trailer(chunk, scanner, warnings);
      } else {
        read_statement(chunk, scanner, log, [&](Scanner& source) { statement(source, warnings); });
      }
    } while (within_ != Within::data);
  } catch (const SyntaxFault& fault) {
    log.move_to(warnings);
    if (fault.reached_end && !chunk.is_last) {
      scanner.move_to(start, start.at);
      return false;
    }
    Diagnostic error = describe(fault, chunk, settings_.file, {});
    const std::string_view rest(start.at, scanner.end());
    if (!settings_.recover || header_.sections.empty() || !chunk.is_last ||
        rest.find('#') != std::string_view::npos) {
      throw InputError(std::move(error));
    }
    // Only the closing words are damaged.
    error.severity = Severity::warning;
    warnings.add(std::move(error));
    scanner.move_to(start, scanner.end());
    within_ = Within::trailer;
  }
  log.move_to(warnings);
  return true;
}

FileHeader StructureParser::finish(const Chunk& chunk, Diagnostics& warnings) {
  if (within_ != Within::trailer) {
    const std::string_view text = chunk.text();
    const SyntaxFault fault{text.data() + (text.find_last_not_of(" \t\r\n") + 1),
                            within_ == Within::nothing_yet ? "the file is empty"
                            : within_ == Within::file ? "the file ends without END-ISO-10303-21"
                                                      : "the file ends within a section",
                            true};
    Diagnostic error = describe(fault, chunk, settings_.file, {});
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
