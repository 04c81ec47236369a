#include "part21/deviation.hpp"

#include <fmt/core.h>

namespace expressdb::part21 {
namespace {

std::pair<const char*, std::string> code_and_message(Deviation kind, const FileEncoding& encoding) {
  switch (kind) {
  case Deviation::lower_case: return {"syntax-case", "this should be in upper case"};
  case Deviation::real_spelling:
    return {"syntax-real", "a real should have a digit and then a decimal point"};
  case Deviation::surplus_point: return {"syntax-real", "a real should not end in a second point"};
  case Deviation::decimal_comma:
    return {"syntax-decimal-comma", "this is read as one number with a decimal comma"};
  case Deviation::likely_decimal_commas:
    return {"syntax-decimal-comma", "perhaps these are decimal commas; they are kept as written"};
  case Deviation::not_finite:
    return {"syntax-not-finite", "this is no finite number; it is kept as written"};
  case Deviation::huge_integer:
    return {"huge-integer", "this integer needs more than 64 bits; it is kept as written"};
  case Deviation::zero_id: return {"syntax-id", "instance numbers should start at 1"};
  case Deviation::negative_reference:
    return {"syntax-dangling-reference",
            "a dangling reference, since no instance has a negative number; it is read as $"};
  case Deviation::omitted_value:
    return {"syntax-omitted", "a value is omitted here, and is read as $"};
  case Deviation::missing_comma: return {"syntax-comma", "a ',' is missing between these values"};
  case Deviation::surplus_comma:
    return {"syntax-comma", "a trailing ',' stands before this ')', and is left out"};
  case Deviation::missing_semicolon:
    return {"syntax-semicolon", "a ';' is missing here; the statement is kept"};
  case Deviation::surplus_semicolon: return {"syntax-semicolon", "this ';' ends no statement"};
  case Deviation::lone_apostrophe:
    return {"syntax-apostrophe", "this apostrophe is not doubled, and is read as part of the text"};
  case Deviation::lone_backslash:
    return {"syntax-backslash", "this backslash starts no escape, and is read as a backslash"};
  case Deviation::damaged_run:
    return {"syntax-escape", "it is damaged, and its whole characters are read"};
  case Deviation::no_such_character:
    return {"syntax-escape", "this escape names no character, and is read as U+FFFD"};
  case Deviation::named_code_page:
    return {"syntax-code-page",
            "this escape is read in the encoding that was named; by the standard it is ISO 8859-1"};
  case Deviation::control_character:
    return {"syntax-control", "a control character in a string should be escaped"};
  case Deviation::raw_utf8:
    return {"syntax-utf8", "before edition 3, text beyond ASCII should be escaped; it is read as "
                           "UTF-8"};
  case Deviation::legacy_bytes:
    return {"syntax-encoding",
            "the file is not UTF-8, and its text is read as Windows-1252; " +
                (encoding.name().empty()
                     ? "name its encoding (--encoding) if it is another"
                     : fmt::format("if that looks wrong, try --encoding {}", encoding.name()))};
  case Deviation::stray_byte:
    return {"syntax-encoding",
            "the file is UTF-8, but a byte here is not, and is read as Windows-1252"};
  case Deviation::cut_character:
    return {"syntax-encoding", "a character of this text is cut short, and is read as U+FFFD"};
  case Deviation::invalid_bytes: break;
  }
  return {"syntax-encoding",
          fmt::format("bytes that are not valid {} are read as U+FFFD", encoding.name())};
}

} // namespace

void DeviationLog::add(const Chunk& chunk, const DeviationAt& deviation) {
  if (deviation.kind == Deviation::raw_utf8 && allows_utf8_) {
    return;
  }
  for (auto& [kind, first] : firsts_) {
    if (kind == deviation.kind) {
      ++first.repeats;
      return;
    }
  }
  const auto [code, message] = code_and_message(deviation.kind, settings_.encoding);
  Diagnostic said{Severity::warning, code,
                  deviation.detail + (deviation.detail.empty() ? "" : ": ") + message,
                  chunk.place_of(deviation.at, settings_.file), chunk.excerpt_at(deviation.at)};
  if (deviation.kind == Deviation::invalid_bytes && !settings_.recover) {
    throw InputError({Severity::error, "bad-encoding",
                      "the text is not valid " + settings_.encoding.name(), said.place,
                      said.excerpt});
  }
  firsts_.emplace_back(deviation.kind, std::move(said));
}

void DeviationLog::move_to(Diagnostics& diagnostics) {
  for (auto& [kind, first] : firsts_) {
    diagnostics.add_summed(std::move(first), std::to_string(static_cast<int>(kind)));
  }
  firsts_.clear();
}

} // namespace expressdb::part21
