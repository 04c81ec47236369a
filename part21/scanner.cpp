#include "part21/scanner.hpp"

#include "core/text/text.hpp"
#include "part21/string_decoder.hpp"

#include <fast_float/fast_float.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

namespace expressdb::part21 {
namespace {

/// Appends the digits at `at` to `number`, which wraps around if there are too many.
const char* pass_digits(const char* at, std::uint64_t& number) {
  for (; is_digit(*at); ++at) {
    number = (number * 10) + static_cast<std::uint64_t>(*at - '0');
  }
  return at;
}

/// Likewise, for the many digits that may follow a point.
[[gnu::always_inline]] inline const char* pass_fraction(const char* at, std::uint64_t& number) {
  static constexpr std::array<std::uint64_t, 9> scales{
      1, 10, 100, 1000, 10'000, 100'000, 1'000'000, 10'000'000, 100'000'000};
  while (is_digit(*at)) {
    const DigitRun run = digit_run(at);
    number = (number * scales[run.count]) + run.value;
    at += run.count;
  }
  return at;
}

/// Passes `E`, a sign and one or two digits, which cannot overflow a double, or else nothing.
const char* pass_exponent(const char* at, int& exponent) {
  const char* digit = at + (at[1] == '-' || at[1] == '+' ? 2 : 1);
  if (!is_digit(*digit)) {
    return at;
  }
  exponent = *digit++ - '0';
  if (is_digit(*digit)) {
    exponent = (exponent * 10) + (*digit++ - '0');
  }
  exponent = at[1] == '-' ? -exponent : exponent;
  return digit;
}

/// Behind the `(ind)` or the like that some C libraries put after `nan`, or null.
const char* pass_nan_payload(const char* at) {
  const char* const behind = pass_word(at + 1);
  const std::string payload = to_upper({at + 1, behind});
  return *behind == ')' &&
                 (payload == "IND" || payload.ends_with("NAN") || payload.starts_with("0X"))
             ? behind + 1
             : nullptr;
}

} // namespace

void Scanner::move_to(const Mark& mark, const char* at) {
  at_ = at;
  line_ = mark.line + count_line_ends({mark.at, at});
  deviations.clear();
}

void Scanner::pass_space() {
  for (;;) {
    const char c = *at_;
    if (is_space(c)) {
      ++at_;
      line_ += c == '\n' || (c == '\r' && *at_ != '\n') ? 1 : 0;
    } else if (c == '/' && at_[1] == '*') {
      const char* const behind = comment_end(at_, end_);
      if (behind == nullptr) {
        throw SyntaxFault{at_, "the file ends within this comment", true};
      }
      line_ += count_line_ends({at_, behind});
      at_ = behind;
    } else {
      return;
    }
  }
}

void Scanner::fail_expecting(std::string_view description) {
  if (at_end()) {
    throw SyntaxFault{at_, fmt::format("the file ends where {} should come", description), true};
  }
  const char* behind = at_ + 1;
  while (behind - at_ < 40 &&
         ((is_word_character(*at_) && is_word_character(*behind)) || (*behind & 0xC0) == 0x80)) {
    ++behind;
  }
  throw SyntaxFault{at_,
                    fmt::format("expected {}, not {}", description,
                                *at_ == '\'' ? "a string" : "'" + printable({at_, behind}) + "'")};
}

void Scanner::end_record_without_semicolon() {
  const bool is_whole = at_end() || starts_instance(at_) || is_letter(*at_);
  if (!is_whole || !settings_.recover) {
    fail_expecting("';'");
  }
  const char* const behind = behind_last_token(at_);
  // What follows on the same line may be the rest of the record.
  if (is_letter(*at_) && std::none_of(behind, at_, is_line_end) && !starts_section_word(at_)) {
    fail_expecting("';'");
  }
  deviations.push_back({Deviation::missing_semicolon, behind});
}

bool Scanner::skip_plain_record() {
  const char* const stop = find_byte(at_, [](ByteVector bytes) {
    return (bytes == ';') | (bytes == '\'') | (bytes == '/') | (bytes == '=') | (bytes == '<') |
           (bytes < ' ');
  });
  const bool is_plain = *stop == ';' && stop[-1] == ')';
  at_ = is_plain ? stop + 1 : at_;
  return is_plain;
}

std::string_view Scanner::any_keyword(std::string& into) {
  const char first = peek();
  const char* const start = at_;
  const char* const word = start + (first == '!' ? 1 : 0);
  if (!is_letter(*word) && *word != '_') {
    return {};
  }
  at_ = pass_upper_case_word(word);
  if (!is_letter(*at_)) {
    return {start, at_};
  }
  at_ = pass_word(at_);
  deviations.push_back({Deviation::lower_case, start});
  into = to_upper({start, at_});
  return into;
}

InstanceId Scanner::any_instance_number() {
  const char* const start = at_;
  InstanceId id = 0;
  at_ = pass_digits(start, id);
  if (at_ == start) {
    fail_expecting("the digits of an instance number");
  }
  if (at_ - start > 18 &&
      (std::from_chars(start, at_, id).ec != std::errc() || id > max_instance_id)) {
    throw SyntaxFault{start, fmt::format("an instance number cannot exceed {}", max_instance_id)};
  }
  if (id == 0) {
    deviations.push_back({Deviation::zero_id, start});
  }
  return id;
}

std::string_view Scanner::resource() {
  expect('<', "'<'");
  const char* const start = at_ - 1;
  while (*at_ > ' ' && *at_ != '>' && *at_ != '<') {
    ++at_;
  }
  if (*at_ != '>') {
    throw SyntaxFault{at_, "expected '>' to end the resource", at_ == end_};
  }
  return {start, ++at_};
}

std::string_view Scanner::occurrence_name() {
  if (!accept('#') && !accept('@')) {
    fail_expecting("'#' or '@'");
  }
  const char* const start = at_ - 1;
  if (!is_word_character(*at_)) {
    fail_expecting("a number or a name");
  }
  at_ = pass_word(at_);
  return {start, at_};
}

std::uint32_t Scanner::elements(ValueWriter& out, unsigned depth) {
  if (depth > value_format::max_nesting) {
    throw SyntaxFault{at_ - 1, fmt::format("values cannot be nested more than {} deep",
                                           value_format::max_nesting)};
  }
  std::uint32_t count = 0;
  if (*at_ != '#' && accept(')')) {
    return count;
  }
  do {
    do {
      count += value(out, depth) ? 1 : 0;
    } while (accept(','));
  } while (*at_ != ')' && lacks_comma());
  ++at_;
  return count;
}

/// True beside a `$` that can be no part of its neighbour; anything else is a fault.
bool Scanner::lacks_comma() {
  const char before = behind_last_token(at_)[-1];
  if (before == '$' ? !is_one_of(*at_, "$*#(.") || starts_instance(at_)
                    : *at_ != '$' || !is_one_of(before, "*)")) {
    fail_expecting("',' or ')'");
  }
  deviations.push_back({Deviation::missing_comma, at_});
  return true;
}

[[gnu::always_inline]] inline bool Scanner::value(ValueWriter& out, unsigned depth) {
  const char first = peek();
  if (first == '#' && is_digit(at_[1])) {
    ++at_;
    out.reference(instance_number());
  } else if (is_digit(first) || first == '-') {
    number(out);
  } else if (first == '$') {
    ++at_;
    out.unset();
  } else if (first == '\'') {
    string(out);
  } else if (first == '(') {
    ++at_;
    const std::size_t start = out.begin_list();
    out.end_list(start, elements(out, depth + 1));
  } else if (first == '.' && !is_digit(at_[1])) {
    enumeration(out);
  } else {
    return rare_value(out, depth);
  }
  return true;
}

void Scanner::value(ValueWriter& out) {
  value(out, 0);
}

bool Scanner::rare_value(ValueWriter& out, unsigned depth) {
  switch (*at_) {
  case ')':
    if (depth != 0) {
      deviations.push_back({Deviation::surplus_comma, at_});
      return false;
    }
    has_doubts = true;
    [[fallthrough]];
  case ',':
    deviations.push_back({Deviation::omitted_value, at_});
    out.unset();
    break;
  case '*':
    ++at_;
    out.derived();
    break;
  case '+':
  case '.': unusual_number(out); break;
  case '"': binary(out); break;
  case '#':
  case '@': occurrence(out); break;
  case '<': out.verbatim(resource()); break;
  default: typed_value(out, depth);
  }
  return true;
}

void Scanner::occurrence(ValueWriter& out) {
  if (at_[0] == '#' && at_[1] == '-' && is_digit(at_[2])) {
    const char* const start = at_;
    std::uint64_t ignored = 0;
    at_ = pass_digits(start + 2, ignored);
    deviations.push_back({Deviation::negative_reference, start, abbreviated({start, at_}, 24)});
    out.unset();
  } else {
    out.verbatim(occurrence_name());
  }
}

void Scanner::string(ValueWriter& out) {
  const char* const start = at_ + 1;
  const char* const stop = find_byte(start, [](ByteVector bytes) {
    return (bytes < ' ') | (bytes == '\'') | (bytes == '\\') | (bytes == '\x7F');
  });
  if (*stop == '\'' && stop[1] != '\'' && stop[1] > '\r') {
    out.string({start, stop});
    at_ = stop + 1;
    return;
  }
  const char* const behind = decode_string(start, end_, settings_.encoding, scratch_, deviations);
  if (behind == nullptr) {
    throw SyntaxFault{at_, "the file ends within this string", true};
  }
  out.string(scratch_);
  line_ += count_line_ends({start, behind});
  at_ = behind;
}

/// The common spellings, in one pass.
void Scanner::number(ValueWriter& out) {
  const bool negative = *at_ == '-';
  const char* const first_digit = at_ + (negative ? 1 : 0);
  std::uint64_t digits = 0;
  const char* const point = pass_digits(first_digit, digits);
  const char* const last = *point == '.' ? pass_fraction(point + 1, digits) : point;
  int exponent = 0;
  const char* const behind = *last == 'E' && last != point ? pass_exponent(last, exponent) : last;
  const auto digit_count = last - first_digit - (last != point ? 1 : 0);
  if (point == first_digit || digit_count > 18 || (*behind != ',' && *behind != ')')) {
    unusual_number(out);
    return;
  }
  const char* const start = std::exchange(at_, behind);
  const auto with_sign = [&] { return static_cast<std::int64_t>(negative ? 0 - digits : digits); };
  if (behind == point) {
    has_doubts = true;
    out.integer(with_sign());
    return;
  }
  if (digits == 0) {
    negative ? out.real(-0.0) : out.decimal(0, 0);
    return;
  }
  for (exponent += static_cast<int>(point + 1 - last); digits % 10 == 0; digits /= 10) {
    ++exponent;
  }
  const bool is_small = std::abs(exponent) <= value_format::max_decimal_exponent;
  if (is_small && digits < value_format::decimal_digits_limit) {
    out.decimal(with_sign(), exponent);
  } else if (is_small && digits <= value_format::max_exact_digits) {
    out.real(value_format::scaled(with_sign(), exponent));
  } else {
    double number = 0;
    fast_float::from_chars(start, behind, number);
    out.real(number);
  }
}

void Scanner::unusual_number(ValueWriter& out) {
  const char* const start = at_;
  const char* const first_digit = start + (*start == '-' || *start == '+' ? 1 : 0);
  std::uint64_t ignored = 0;
  const char* const point = pass_digits(first_digit, ignored);
  const char* behind = *point == '.' ? pass_digits(point + 1, ignored) : point;
  if (*behind == '#' || behind - first_digit <= (*point == '.' ? 1 : 0)) {
    if (!not_finite(out)) {
      at_ = behind;
      fail_expecting("a digit");
    }
    return;
  }
  if (to_upper(*behind) == 'E') {
    const char* const power = behind + (behind[1] == '-' || behind[1] == '+' ? 2 : 1);
    if (*behind == 'e') {
      deviations.push_back({Deviation::lower_case, behind});
    }
    at_ = behind = pass_digits(power, ignored);
    if (behind == power) {
      fail_expecting("the digits of an exponent");
    }
  }
  at_ = behind;
  // From a writer that adds a point to whatever its C library prints.
  if (at_[0] == '.' && !is_word_character(at_[1])) {
    deviations.push_back({Deviation::surplus_point, at_++});
  } else if (at_[0] == '.' && at_[1] == '0' && !is_digit(at_[2]) && *point != '.') {
    deviations.push_back({Deviation::surplus_point, at_});
    at_ += 2;
  }
  const char* const unsigned_or_minus = *start == '+' ? first_digit : start;
  if (behind == point) {
    if (std::int64_t number = 0;
        std::from_chars(unsigned_or_minus, behind, number).ec == std::errc()) {
      out.integer(number);
      return;
    }
    deviations.push_back({Deviation::huge_integer, start});
  } else {
    if (*point != '.' || point == first_digit) {
      deviations.push_back({Deviation::real_spelling, start});
    }
    double number = 0;
    fast_float::from_chars(unsigned_or_minus, behind, number);
    if (std::isfinite(number)) {
      out.real(number);
      return;
    }
    deviations.push_back({Deviation::not_finite, start});
  }
  out.verbatim({start, behind});
}

/// As C libraries print them: `-1.#IND`, `1.#INF00E+000`, `-nan(ind)`, `Infinity`, `INF.`
bool Scanner::not_finite(ValueWriter& out) {
  const char* behind = at_;
  while (is_word_character(*behind) || is_one_of(*behind, "+-.#")) {
    ++behind;
  }
  const std::string token = to_upper({at_, behind});
  const std::size_t word_start = std::min(token.find_first_not_of("+-1.#"), token.size());
  const std::string word =
      token.substr(word_start, token.find_first_of("0.", word_start) - word_start);
  if (word != "IND" && word != "INF" && word != "INFINITY" && word != "NAN" && word != "QNAN" &&
      word != "SNAN") {
    return false;
  }
  if (*behind == '(') {
    behind = pass_nan_payload(behind);
    if (behind == nullptr) {
      return false;
    }
    while (is_one_of(*behind, ".0")) {
      ++behind;
    }
  }
  deviations.push_back({Deviation::not_finite, at_});
  out.verbatim({at_, behind});
  at_ = behind;
  return true;
}

void Scanner::enumeration(ValueWriter& out) {
  ++at_;
  if (!is_letter(*at_) && *at_ != '_') {
    throw SyntaxFault{at_, "expected the name of an enumeration item behind '.'", at_ == end_};
  }
  const std::string_view item = keyword(scratch_);
  if (*at_ != '.') {
    throw SyntaxFault{at_, "expected '.' to end the enumeration item", at_ == end_};
  }
  ++at_;
  out.enumeration(item);
}

void Scanner::binary(ValueWriter& out) {
  const char* const start = ++at_;
  while (hex_value(*at_) >= 0) {
    ++at_;
  }
  if (*at_ != '"') {
    throw SyntaxFault{at_, "expected a hexadecimal digit or '\"' in a binary", at_ == end_};
  }
  if (*start < '0' || *start > (at_ - start > 1 ? '3' : '0')) {
    throw SyntaxFault{start, "a binary starts with its number of unused bits, from 0 to 3"};
  }
  out.binary_digits(to_upper({start, at_++}));
}

void Scanner::typed_value(ValueWriter& out, unsigned depth) {
  const Mark start = mark();
  const std::size_t earlier_deviations = deviations.size();
  const std::string_view name = keyword(scratch_);
  if (name.empty() || peek() != '(' || name == "NAN") {
    const Mark behind = mark();
    at_ = start.at;
    line_ = start.line;
    if (not_finite(out)) {
      // Its letter case is beside the point.
      deviations[earlier_deviations] = deviations.back();
      deviations.resize(earlier_deviations + 1);
      return;
    }
    if (name.empty() || (*behind.at != '(' && behind.at != end_)) {
      fail_expecting("a value");
    }
    move_to(start, behind.at);
  }
  expect('(', "'('");
  if (name.size() > value_format::max_type_name) {
    throw SyntaxFault{start.at, "the name of a type cannot be longer than 255 characters"};
  }
  if (accept(')')) {
    deviations.push_back({Deviation::omitted_value, at_ - 1});
    out.unset();
    return;
  }
  out.type_name(name);
  const std::size_t size = out.buffer().size();
  const std::size_t deviation_count = deviations.size();
  const char* const first = at_;
  if (elements(out, depth + 1) != 1) {
    out.buffer().truncate(size);
    deviations.resize(deviation_count);
    decimal_comma(out, start.at, first);
  }
}

/// Reads the two values from `start` to the `)` just passed as one real, if they can be that.
void Scanner::decimal_comma(ValueWriter& out, const char* name_at, const char* start) {
  std::string text(trim({start, at_ - 1}));
  const std::size_t comma = text.find(',');
  const std::string_view whole = std::string_view(text).substr(0, comma);
  const std::size_t whole_digits = whole.size() - (whole.starts_with('-') ? 1 : 0);
  const bool may_be_thousands =
      text.size() == comma + 4 && whole_digits <= 3 && whole != "0" && whole != "-0";
  text.resize(text.size() - (text.ends_with('.') ? 1 : 0));
  text.at(std::min(comma, text.size() - 1)) = '.';
  double number = 0;
  bool is_real =
      whole_digits != 0 && comma != std::string::npos &&
      fast_float::from_chars(text.data(), &text.back() + 1, number).ptr == &text.back() + 1 &&
      std::isfinite(number);
  if (const Schema* schema = settings_.schema; is_real && schema != nullptr) {
    const DefinedTypeId type = schema->find_defined_type({name_at, pass_word(name_at)});
    const TypeKind kind = type == no_id
                              ? TypeKind::real
                              : schema->resolve(schema->defined_types[type].underlying).kind;
    is_real = kind == TypeKind::real || kind == TypeKind::number;
  }
  if (!is_real) {
    throw SyntaxFault{name_at, "a type's name takes exactly one value in its parentheses"};
  }
  if (may_be_thousands) {
    throw SyntaxFault{start + comma, "this may be a decimal comma or one between thousands; a "
                                     "real has a point, and nothing between its digits"};
  }
  deviations.push_back({Deviation::decimal_comma, start + comma});
  out.real(number);
}

} // namespace expressdb::part21
