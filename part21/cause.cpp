#include "part21/cause.hpp"

#include "core/io/mishap.hpp"
#include "core/text/text.hpp"
#include "part21/statement.hpp"
#include "part21/string_decoder.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace expressdb::part21 {
namespace {

/// Something that is no Part 21 text, on the line of the fault.
std::optional<SyntaxFault> foreign_text(const SyntaxFault& fault, const char* start,
                                        const char* end) {
  const char* line = fault.at;
  while (line != start && !is_line_end(line[-1])) {
    --line;
  }
  const char* const zero = std::find_if(fault.at, end, [&](char c) {
    return c == '\0' || (!fault.reached_end && (c == ';' || is_line_end(c)));
  });
  for (const char* at : {line, *zero == '\0' ? zero : end}) {
    if (const std::string_view mishap = describe_mishap({at, end}); !mishap.empty()) {
      return SyntaxFault{at, std::string(mishap), *at == '\0' && end[-1] != ';'};
    }
  }
  return std::nullopt;
}

std::optional<SyntaxFault> quote_slip(const SyntaxFault& fault, const char* start,
                                      const char* end) {
  for (const char* at = start; at != nullptr && at <= fault.at && at != end;) {
    if (*at != '\'') {
      at = at[0] == '/' && at[1] == '*' ? comment_end(at, end) : at + 1;
      continue;
    }
    const char* const behind = string_end(at + 1, end);
    if (behind == nullptr || at == fault.at) {
      break;
    }
    const bool meets_fault = pass_white_space(behind) == fault.at;
    for (const char* within = at; meets_fault && within != behind; ++within) {
      if (ends_statement(within)) {
        return SyntaxFault{at, "this string runs on into the next statement: it lacks its closing "
                               "quote, or has an apostrophe that is not doubled"};
      }
    }
    if (meets_fault && !fault.reached_end && !is_one_of(*fault.at, "',);")) {
      return SyntaxFault{behind - 1,
                         "the string ends here, and no ',' or ')' follows: is an apostrophe not "
                         "doubled, or a quote or comma missing?"};
    }
    at = behind;
  }
  return std::nullopt;
}

} // namespace

Diagnostic describe(SyntaxFault fault, const Chunk& chunk, const char* start,
                    const std::string& file) {
  const char* const end = chunk.text().data() + chunk.text().size();
  std::optional<SyntaxFault> cause = foreign_text(fault, start, end);
  if (!cause) {
    cause = quote_slip(fault, start, end);
  }
  if (cause) {
    fault = std::move(*cause);
  } else if (fault.at - start > 1 && is_digit(fault.at[-2]) && fault.at[-1] == ',' &&
             to_upper(fault.at[0]) == 'E' && is_one_of(fault.at[1], "+-0123456789")) {
    fault = {fault.at - 1, "this looks like a decimal comma, where a point should be"};
  }
  const std::string_view subject = subject_of(start);
  return {Severity::error, fault.reached_end ? "syntax-truncated" : "syntax-error",
          subject.empty() ? fault.message : fmt::format("{}: {}", subject, fault.message),
          chunk.place_of(fault.at, file), chunk.excerpt_at(fault.at)};
}

} // namespace expressdb::part21
