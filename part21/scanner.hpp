#pragma once

#include "core/values/value_writer.hpp"
#include "part21/deviation.hpp"

#include <utility>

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
  Scanner(const Chunk& chunk, const ParseSettings& settings)
      : at_(chunk.text().data()), end_(at_ + chunk.text().size()), line_(chunk.line),
        settings_(settings) {}

  [[nodiscard]] const ParseSettings& settings() const { return settings_; }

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
    if (*at_ <= ' ' || *at_ == '/') [[unlikely]] {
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
  /// The `;` behind a record. A reader that is to recover does without it.
  void end_record() {
    if (!accept(';')) {
      end_record_without_semicolon();
    }
  }
  /// The line end behind a record, if another record follows at once.
  void pass_plain_line_end() {
    const char* const feed = at_ + (*at_ == '\r' ? 1 : 0);
    if (feed[0] == '\n' && feed[1] == '#') {
      at_ = feed + 1;
      ++line_;
    }
  }

  /// Passes the rest of a record and its `;` unread, if nothing in it could hide where it ends.
  bool skip_plain_record();

  /// In upper case, and valid until the next one; empty if there is none. `into` holds it if its
  /// case had to change.
  std::string_view keyword(std::string& into) {
    if (const char* const behind = pass_upper_case_word(at_);
        *at_ >= 'A' && *at_ <= 'Z' && *behind == '(') {
      return {std::exchange(at_, behind), behind};
    }
    return any_keyword(into);
  }
  /// Behind a `#`.
  InstanceId instance_number() {
    if (const DigitRun run = digit_run(at_); run.value != 0 && !is_digit(at_[run.count]))
        [[likely]] {
      at_ += run.count;
      return run.value;
    }
    return any_instance_number();
  }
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
  /// Set by what only a schema can judge: an integer, which may be half a real, and a last value
  /// that is omitted. The caller resets it.
  bool has_doubts = false;

private:
  void pass_space();
  std::string_view any_keyword(std::string& into);
  InstanceId any_instance_number();
  void end_record_without_semicolon();
  /// These two return false if a trailing comma led them to expect a value.
  bool value(ValueWriter& out, unsigned depth);
  bool rare_value(ValueWriter& out, unsigned depth);
  std::uint32_t elements(ValueWriter& out, unsigned depth);
  bool lacks_comma();
  void occurrence(ValueWriter& out);
  void string(ValueWriter& out);
  void number(ValueWriter& out);
  void unusual_number(ValueWriter& out);
  bool not_finite(ValueWriter& out);
  void enumeration(ValueWriter& out);
  void binary(ValueWriter& out);
  void typed_value(ValueWriter& out, unsigned depth);
  void decimal_comma(ValueWriter& out, const char* name_at, const char* start);

  const char* at_;
  const char* end_;
  std::uint64_t line_;
  const ParseSettings& settings_;
  std::string scratch_;
};

} // namespace expressdb::part21
