#include "part21/instance_parser.hpp"

#include "part21/cause.hpp"
#include "part21/decimal_commas.hpp"
#include "part21/statement.hpp"

#include <fmt/core.h>

namespace expressdb::part21 {
namespace {

/// Below 1024.
std::size_t place_of_name(std::string_view name, std::uint32_t value_count) {
  // Entity names tend to start alike, and to differ in their length and ending.
  std::uint64_t ending = 0;
  if (name.size() >= sizeof ending) {
    ending = load<std::uint64_t>(&name.back() - 7) + load<std::uint32_t>(&name[3]);
  } else {
    std::memcpy(&ending, name.data(), name.size());
  }
  return ((ending + (name.size() << 20) + value_count) * 0x9E3779B97F4A7C15U) >> 54;
}

/// A call of `memcmp` would take longer than these few words.
[[gnu::always_inline]] inline bool is_same_name(std::string_view left, std::string_view right) {
  constexpr std::size_t word = sizeof(std::uint64_t);
  if (left.size() != right.size() || left.size() < word) {
    return left == right;
  }
  const auto difference_at = [&](std::size_t at) {
    at = std::min(at, left.size() - word);
    return load<std::uint64_t>(&left[at]) ^ load<std::uint64_t>(&right[at]);
  };
  return (difference_at(0) | difference_at(word) | difference_at(2 * word)) == 0 &&
         (left.size() <= 3 * word || left == right);
}

} // namespace

bool InstanceParser::is_skipped(std::string_view name) {
  KnownName& known = recent_names_[place_of_name(name, 0)];
  if (!is_same_name(known.name, name)) {
    const EntityId entity = settings_.schema->find_entity(name);
    known = {std::string(name), entity != no_id && settings_.is_skipped[entity]};
  }
  return known.is_skipped;
}

[[gnu::always_inline]] inline const Shape& InstanceParser::simple_shape(std::string_view name,
                                                                        std::uint32_t value_count) {
  KnownShape& known = recent_[place_of_name(name, value_count)];
  if (!is_same_name(known.key, name) || known.value_count != value_count) [[unlikely]] {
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

void InstanceParser::settle_doubts(Scanner& scanner, const Shape*& shape, const char* start) {
  scanner.has_doubts = false;
  if (settings_.schema == nullptr) {
    return;
  }
  if (!shape->fits && !shape->is_complex && !scanner.deviations.empty()) {
    DeviationAt& last = scanner.deviations.back();
    if (last.kind == Deviation::omitted_value && last.at + 1 == scanner.mark().at) {
      const ShapePart& part = shape->parts.front();
      if (const Shape& shorter = simple_shape(part.name, part.value_count - 1); shorter.fits) {
        last.kind = Deviation::surplus_comma;
        ByteBuffer& values = batch.values().buffer();
        values.truncate(values.size() - 1);
        shape = &shorter;
      }
    }
  }
  if (shape->id >= may_show_decimal_commas_.size()) {
    may_show_decimal_commas_.resize(shape->id + 1);
  }
  std::optional<bool>& may_show = may_show_decimal_commas_[shape->id];
  if (!may_show) {
    may_show = may_show_decimal_commas(*settings_.schema, *shape);
  }
  if (*may_show) {
    const std::string found = find_decimal_commas(*settings_.schema, *shape, batch.unadded());
    if (!found.empty()) {
      scanner.deviations.push_back({Deviation::likely_decimal_commas, start,
                                    fmt::format("{}: {}", subject_of(start), found)});
    }
  }
}

void InstanceParser::skip_record(Scanner& scanner) {
  if (!scanner.skip_plain_record()) {
    scanner.parameters(batch.values());
    scanner.has_doubts = false;
    scanner.end_record();
    batch.discard();
  }
}

void InstanceParser::instance(Scanner& scanner, std::uint64_t line, std::uint32_t section) {
  batch.discard();
  const char* const start = scanner.mark().at;
  scanner.expect('#', "an instance or ENDSEC");
  const InstanceId id = scanner.instance_number();
  scanner.expect('=', "'='");
  const Shape* shape = nullptr;
  if (const std::string_view name = scanner.keyword(name_); !name.empty()) {
    if (!recent_names_.empty() && is_skipped(name)) [[unlikely]] {
      skip_record(scanner);
      return;
    }
    shape = &simple_shape(name, scanner.parameters(batch.values()));
  } else if (scanner.peek() == '&') {
    throw SyntaxFault{scanner.mark().at, "the scopes of edition 1 (&SCOPE) are not supported"};
  } else {
    scanner.expect('(', "an entity's name");
    shape = &complex_record(scanner);
  }
  if (scanner.has_doubts) {
    settle_doubts(scanner, shape, start);
  }
  scanner.end_record();
  batch.add(id, *shape, line, {}, section);
}

bool InstanceParser::parse(const Chunk& chunk, Scanner& scanner, std::uint32_t section) {
  bool is_finished = true;
  for (;;) {
    scanner.pass_plain_line_end();
    Scanner::Mark start = scanner.mark();
    try {
      const char first = scanner.peek();
      start = scanner.mark();
      if (first != '#') {
        // A keyword is for the caller, unless it is rubbish to get past.
        if (scanner.at_end() ||
            (is_letter(first) && (!settings_.recover || starts_section_word(start.at)))) {
          break;
        }
        if (scanner.accept(';')) {
          log_.add(chunk, {Deviation::surplus_semicolon, start.at});
          continue;
        }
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
      if (!settings_.recover) {
        log_.move_to(warnings);
        throw InputError(describe(fault, chunk, start.at, settings_.file));
      }
      const auto starts = [](const char* at) {
        return starts_instance(at) || starts_section_word(at);
      };
      skip_unreadable(chunk, scanner, start, fault, starts, warnings);
    }
  }
  log_.move_to(warnings);
  return is_finished;
}

} // namespace expressdb::part21
