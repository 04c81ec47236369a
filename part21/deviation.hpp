#pragma once

#include "part21/chunk.hpp"
#include "part21/settings.hpp"

namespace expressdb::part21 {

/// A departure from the standard that has one sensible meaning.
enum class Deviation : std::uint8_t {
  lower_case,
  real_spelling,
  surplus_point,
  decimal_comma,
  likely_decimal_commas,
  not_finite,
  huge_integer,
  zero_id,
  negative_reference,
  omitted_value,
  missing_comma,
  surplus_comma,
  missing_semicolon,
  surplus_semicolon,
  lone_apostrophe,
  lone_backslash,
  damaged_run,
  no_such_character,
  named_code_page,
  control_character,
  raw_utf8,
  legacy_bytes,
  stray_byte,
  cut_character,
  /// An error, unless the reader is to recover.
  invalid_bytes
};

struct DeviationAt {
  Deviation kind;
  const char* at;
  /// Goes in front of the message.
  std::string detail{};
};

/// Counts deviations, and words only the first of each kind.
class DeviationLog {
public:
  DeviationLog(const ParseSettings& settings, bool allows_utf8)
      : settings_(settings), allows_utf8_(allows_utf8) {}

  void add(const Chunk& chunk, const DeviationAt& deviation);
  void move_to(Diagnostics& diagnostics);

private:
  const ParseSettings& settings_;
  bool allows_utf8_;
  std::vector<std::pair<Deviation, Diagnostic>> firsts_;
};

} // namespace expressdb::part21
