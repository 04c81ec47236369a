#include "part21/statement.hpp"

#include "core/text/text.hpp"
#include "part21/cause.hpp"
#include "part21/string_decoder.hpp"

namespace expressdb::part21 {
namespace {

/// Whether a line starts behind `at` with an instance, which ends a statement that lacks its `;`.
bool precedes_instance_line(const char* at) {
  return is_line_end(*at) && at[1] == '#' && starts_instance(at + 1);
}

/// The place behind the statement, or null if it has no line break or no end.
const char* copy_unbroken(const char* start, const char* end, std::string& copy) {
  const char* at = start;
  while (at != nullptr && at != end && *at != ';' && !precedes_instance_line(at)) {
    at = *at == '\''                  ? string_end(at + 1, end)
         : *at == '/' && at[1] == '*' ? comment_end(at, end)
                                      : at + 1;
  }
  if (at == nullptr || *at != ';') {
    return nullptr;
  }
  copy.assign(start, at + 1);
  return std::erase_if(copy, is_line_end) == 0 ? nullptr : at + 1;
}

/// Whether what follows a quote is what follows a value, rather than more text.
bool ends_value(const char* at) {
  at = pass_white_space(at);
  const char* next = pass_white_space(at + (*at == '\0' ? 0 : 1));
  if (*at == ')') {
    return is_one_of(*next, ",);") || (next == at + 1 && is_letter(*next));
  }
  const char* const word_end = pass_word(next);
  return (at[0] == '/' && at[1] == '*') ||
         (*at == ',' &&
          (is_one_of(*next, "$*#'(\".+-,)/") ||
           (word_end != next && is_one_of(*word_end, is_digit(*next) ? ".,)" : "("))));
}

/// Copies the string behind the quote at `at`, and returns its closing quote. Null if a missing
/// quote or comma is as likely as an apostrophe that is not doubled.
const char* copy_string(const char* at, const char* end, std::string& copy, const char*& first) {
  const char* const opening = at;
  for (++at; at != end && !ends_statement(at) && !precedes_instance_line(at); ++at) {
    copy += *at;
    if (*at != '\'' || std::string_view(opening, at).ends_with("\\S\\")) {
      continue;
    }
    if (ends_value(at + 1)) {
      return at;
    }
    if (is_one_of(behind_last_token(at)[-1], ",(") ||
        (at[1] != '\'' && *pass_white_space(at + 1) == '\'')) {
      return nullptr;
    }
    copy += '\'';
    if (at[1] == '\'' && !ends_value(at + 2)) {
      ++at;
    } else if (first == nullptr) {
      first = at;
    }
  }
  return nullptr;
}

/// The place behind the statement, or null. `first` becomes the first apostrophe that was doubled.
const char* copy_doubling_apostrophes(const char* at, const char* end, std::string& copy,
                                      const char*& first) {
  copy.clear();
  while (at != nullptr && at != end && !precedes_instance_line(at)) {
    if (at[0] == '/' && at[1] == '*') {
      at = comment_end(at, end);
      continue;
    }
    copy += *at;
    if (*at == ';') {
      return first == nullptr ? nullptr : at + 1;
    }
    at = *at == '\'' ? copy_string(at, end, copy, first) : at;
    at = at == nullptr ? at : at + 1;
  }
  return nullptr;
}

} // namespace

bool read_mended(const Chunk& chunk, Scanner& scanner, const Scanner::Mark& start,
                 const SyntaxFault& fault, const std::function<void(Scanner&)>& read) {
  std::string text;
  const auto read_copy = [&](const char* behind) {
    if (behind == nullptr) {
      return false;
    }
    Chunk copy;
    copy.append(text);
    copy.line = start.line;
    Scanner again(copy, scanner.settings());
    try {
      read(again);
    } catch (const SyntaxFault&) {
      return false;
    }
    if (!again.at_end()) {
      return false;
    }
    scanner.move_to(start, behind);
    for (DeviationAt& deviation : again.deviations) {
      deviation.at = start.at;
      scanner.deviations.push_back(std::move(deviation));
    }
    return true;
  };
  if (read_copy(copy_unbroken(start.at, scanner.end(), text))) {
    return true;
  }
  const char* first = nullptr;
  if ((fault.reached_end && !chunk.is_last) ||
      !read_copy(copy_doubling_apostrophes(start.at, scanner.end(), text, first))) {
    return false;
  }
  scanner.deviations.push_back(
      {Deviation::lone_apostrophe, first, std::string(subject_of(start.at))});
  return true;
}

std::string_view subject_of(const char* start) {
  constexpr std::ptrdiff_t longest = 24;
  const char* const behind = pass_word(start + (*start == '#' ? 1 : 0));
  const bool is_named = *start == '#' ? is_digit(start[1]) : is_letter(*start) && *behind == '(';
  return is_named && behind - start <= longest ? std::string_view(start, behind) : "";
}

void skip_unreadable(const Chunk& chunk, Scanner& scanner, const Scanner::Mark& start,
                     const SyntaxFault& fault, const std::function<bool(const char*)>& starts,
                     Diagnostics& warnings) {
  // Quotes may be what is wrong, so they do not count in the search for the next statement.
  const char* next = start.at;
  for (bool may_start = false; next != scanner.end(); ++next) {
    const bool is_blank = is_space(*next) || *next == '\0';
    if (may_start && !is_blank && starts(next)) {
      break;
    }
    may_start = *next == ';' || *next == '\0' || is_line_end(*next) || (may_start && is_blank);
  }
  scanner.move_to(start, next);
  constexpr std::size_t most_listed = 1000;
  const std::string& file = scanner.settings().file;
  if (warnings.all().size() < most_listed) {
    Diagnostic warning = describe(fault, chunk, start.at, file);
    warning.severity = Severity::warning;
    warning.message += "; it is left out";
    warnings.add(std::move(warning));
  } else { // Finding a column takes as long as its line is.
    warnings.add_summed({Severity::warning,
                         "syntax-error",
                         "this statement cannot be read; it is left out",
                         {file, start.line}});
  }
}

} // namespace expressdb::part21
