#pragma once

#include "core/values/value_writer.hpp"
#include "part21/deviation.hpp"

namespace expressdb::part21 {

/// What stops a statement from being read. The reader makes a diagnostic of it, or reads on.
struct SyntaxFault {
  const char* at = nullptr;
  std::string message;
  /// Whether more text could have mended it.
  bool reached_end = false;
};

/// Reads the tokens and values of a chunk. Every function first passes white space and comments.
class Scanner {
public:
  explicit Scanner(const Chunk& chunk)
      : at_(chunk.text().data()), end_(at_ + chunk.text().size()), line_(chunk.line) {}

  struct Mark {
    const char* at;
    std::uint64_t line;
  };
  [[nodiscard]] Mark mark() const { return {at_, line_}; }
  /// To any place from the mark on. It forgets the deviations.
  void move_to(const Mark& mark, const char* at);
  [[nodiscard]] const char* end() const { return end_; }

  /// The next character, or zero at the end.
  char peek() {
    if (*at_ <= ' ' || *at_ == '/') {
      pass_space();
    }
    return *at_;
  }
  [[nodiscard]] bool at_end() { return peek() == '\0' && at_ == end_; }
  bool accept(char expected) {
    if (*at_ != expected && peek() != expected) {
      return false;
    }
    ++at_;
    return true;
  }
  void expect(char expected, const char* description) {
    if (!accept(expected)) {
      fail_expecting(description);
    }
  }
  [[noreturn]] void fail_expecting(std::string_view description);

  /// In upper case, and valid until the next one; empty if there is none. `into` holds it if its
  /// case had to change.
  std::string_view keyword(std::string& into);
  /// Behind a `#`.
  InstanceId instance_number();
  /// `<...>`, with its brackets.
  std::string_view resource();
  /// `#12`, `@3` or `#NAME`, as written.
  std::string_view occurrence_name();

  void value(ValueWriter& out);
  /// Values in parentheses. Returns their count.
  std::uint32_t parameters(ValueWriter& out) {
    expect('(', "'('");
    return elements(out, 0);
  }

  /// Those of the present statement.
  std::vector<DeviationAt> deviations;

private:
  void pass_space();
  void value(ValueWriter& out, unsigned depth);
  std::uint32_t elements(ValueWriter& out, unsigned depth);
  void rare_value(ValueWriter& out, unsigned depth);
  void string(ValueWriter& out);
  void number(ValueWriter& out);
  void unusual_number(ValueWriter& out);
  bool not_finite(ValueWriter& out);
  void enumeration(ValueWriter& out);
  void binary(ValueWriter& out);
  void typed_value(ValueWriter& out, unsigned depth);

  const char* at_;
  const char* end_;
  std::uint64_t line_;
  std::string scratch_;
};

/// The statement that starts at `start`, without its line breaks, which the standard allows even
/// within a token. Returns the place behind it, or null if it has no line break or no end.
const char* copy_unbroken_statement(const Chunk& chunk, const char* start, Chunk& copy);

/// Reads one statement with `read(Scanner&)`, which must change nothing if it throws, and logs its
/// deviations. If that fails it tries once more without the line breaks.
template <class Read>
void read_statement(const Chunk& chunk, Scanner& scanner, DeviationLog& log, const Read& read) {
  const Scanner::Mark start = scanner.mark();
  try {
    read(scanner);
  } catch (const SyntaxFault& fault) {
    Chunk copy;
    const char* const behind = copy_unbroken_statement(chunk, start.at, copy);
    if (behind == nullptr) {
      throw;
    }
    copy.line = start.line;
    Scanner again(copy);
    try {
      read(again);
    } catch (const SyntaxFault&) {
      throw SyntaxFault(fault);
    }
    if (!again.at_end()) {
      throw;
    }
    scanner.move_to(start, behind);
    for (const DeviationAt& deviation : again.deviations) {
      log.add(chunk, {deviation.kind, start.at});
    }
  }
  for (const DeviationAt& deviation : scanner.deviations) {
    log.add(chunk, deviation);
  }
  scanner.deviations.clear();
}

/// `subject` is what was being read, such as `#12`, or empty.
[[nodiscard]] Diagnostic describe(const SyntaxFault& fault, const Chunk& chunk,
                                  const std::string& file, std::string_view subject);

} // namespace expressdb::part21
