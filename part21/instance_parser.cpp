#include "part21/instance_parser.hpp"

#include "core/text/text.hpp"

#include <fmt/core.h>

namespace expressdb::part21 {
namespace {

/// `#12` if the statement starts so, or nothing.
std::string_view instance_name_at(const char* start) {
  const char* behind = start + 1;
  while (*start == '#' && is_digit(*behind) && behind - start < 24) {
    ++behind;
  }
  return behind - start > 1 ? std::string_view(start, behind) : std::string_view();
}

bool ends_section(const char* at) {
  return equal_ignoring_case({at, 6}, "ENDSEC");
}

} // namespace

const Shape& InstanceParser::simple_shape(std::string_view name, std::uint32_t value_count) {
  // Entity names tend to start alike, and to differ in their length and ending.
  std::uint64_t ending = 0;
  if (name.size() >= sizeof ending) {
    ending = load<std::uint64_t>(&name.back() - 7) + load<std::uint32_t>(&name[3]);
  } else {
    std::memcpy(&ending, name.data(), name.size());
  }
  KnownShape& known =
      recent_[((ending + (name.size() << 20) + value_count) * 0x9E3779B97F4A7C15U) >> 54];
  if (known.key != name || known.value_count != value_count) {
    const ShapePart part{std::string(name), value_count};
    const Shape& shape = settings_.find_shape({&part, 1}, false);
    known = {shape.parts.front().name, value_count, &shape};
  }
  return *known.shape;
}

const Shape& InstanceParser::complex_record(Scanner& scanner) {
  complex_key_.clear();
  std::size_t count = 0;
  do {
    const std::string_view name = scanner.keyword(name_);
    if (name.empty()) {
      scanner.fail_expecting(count == 0 ? "an entity's name" : "an entity's name or ')'");
    }
    parts_.resize(std::max(parts_.size(), count + 1));
    ShapePart& part = parts_[count++];
    part.name = name;
    part.value_count = scanner.parameters(batch.values());
    complex_key_.append(name).append(1, '(').append(std::to_string(part.value_count)) += ')';
  } while (!scanner.accept(')'));
  const Shape*& shape = complex_shapes_[complex_key_];
  if (shape == nullptr) {
    shape = &settings_.find_shape({parts_.data(), count}, true);
  }
  return *shape;
}

void InstanceParser::instance(Scanner& scanner, std::uint64_t line, std::uint32_t section) {
  batch.discard();
  scanner.expect('#', "an instance or ENDSEC");
  const InstanceId id = scanner.instance_number();
  scanner.expect('=', "'='");
  const Shape* shape = nullptr;
  if (const std::string_view name = scanner.keyword(name_); !name.empty()) {
    shape = &simple_shape(name, scanner.parameters(batch.values()));
  } else if (scanner.peek() == '&') {
    throw SyntaxFault{scanner.mark().at, "the scopes of edition 1 (&SCOPE) are not supported"};
  } else {
    scanner.expect('(', "an entity's name");
    shape = &complex_record(scanner);
  }
  scanner.expect(';', "';'");
  batch.add(id, *shape, line, {}, section);
}

void InstanceParser::skip_unreadable(Scanner& scanner, const Scanner::Mark& start,
                                     Diagnostic fault) {
  // Quotes may be what is wrong, so they do not count in the search for the next statement.
  const char* next = start.at;
  for (bool may_start = false; next != scanner.end(); ++next) {
    if (may_start && !is_space(*next) && (starts_instance(next) || ends_section(next))) {
      break;
    }
    may_start = *next == ';' || *next == '\n' || *next == '\r' || (may_start && is_space(*next));
  }
  scanner.move_to(start, next);
  fault.severity = Severity::warning;
  fault.message += "; it is left out";
  constexpr std::size_t most_listed = 1000;
  if (warnings.all().size() < most_listed) {
    warnings.add(std::move(fault));
  } else {
    warnings.add_summed(std::move(fault));
  }
}

bool InstanceParser::parse(const Chunk& chunk, Scanner& scanner, std::uint32_t section) {
  bool is_finished = true;
  for (;;) {
    Scanner::Mark start = scanner.mark();
    try {
      const char first = scanner.peek();
      start = scanner.mark();
      // A keyword is for the caller, unless it is rubbish to get past.
      if (first != '#' && (scanner.at_end() ||
                           (is_letter(first) && (!settings_.recover || ends_section(start.at))))) {
        break;
      }
      read_statement(chunk, scanner, log_,
                     [&](Scanner& source) { instance(source, start.line, section); });
    } catch (const SyntaxFault& fault) {
      batch.discard();
      if (fault.reached_end && !chunk.is_last) {
        scanner.move_to(start, start.at);
        is_finished = false;
        break;
      }
      Diagnostic error = describe(fault, chunk, settings_.file, instance_name_at(start.at));
      if (!settings_.recover) {
        log_.move_to(warnings);
        throw InputError(std::move(error));
      }
      skip_unreadable(scanner, start, std::move(error));
    }
  }
  log_.move_to(warnings);
  return is_finished;
}

} // namespace expressdb::part21
