#pragma once

#include "part21/scanner.hpp"

// Reading one statement, and what to do when that fails.
namespace expressdb::part21 {

/// Reads the statement at `start` without its line breaks, which the standard allows even within a
/// token, or else with its apostrophes doubled. False if neither helps.
bool read_mended(const Chunk& chunk, Scanner& scanner, const Scanner::Mark& start,
                 const SyntaxFault& fault, const std::function<void(Scanner&)>& read);

/// Reads one statement with `read(Scanner&)`, which must change nothing if it throws, and logs its
/// deviations.
template <class Read>
void read_statement(const Chunk& chunk, Scanner& scanner, DeviationLog& log, const Read& read) {
  const Scanner::Mark start = scanner.mark();
  try {
    read(scanner);
  } catch (const SyntaxFault& fault) {
    if (!read_mended(chunk, scanner, start, fault, read)) {
      throw;
    }
  }
  for (const DeviationAt& deviation : scanner.deviations) {
    log.add(chunk, deviation);
  }
  scanner.deviations.clear();
}

/// `#12` or `FILE_NAME` if the statement starts so, or nothing.
[[nodiscard]] std::string_view subject_of(const char* start);

/// Moves on to the next line or statement that `starts` accepts, and warns of the fault.
void skip_unreadable(const Chunk& chunk, Scanner& scanner, const Scanner::Mark& start,
                     const SyntaxFault& fault, const std::function<bool(const char*)>& starts,
                     Diagnostics& warnings);

} // namespace expressdb::part21
