#include "xml/pattern/syntax.hpp"

#include "core/text/text.hpp"
#include "xml/libxml.hpp"

#include <fmt/core.h>
#include <libxml/xmlregexp.h>

#include <algorithm>
#include <map>

namespace expressdb::xml {
namespace {

/// libxml2's tables have only the first and last of these letters.
bool is_ideograph_or_hangul(char32_t c) {
  return (c >= 0x3400 && c <= 0x4DBF) || (c >= 0x4E00 && c <= 0x9FFF) ||
         (c >= 0xAC00 && c <= 0xD7A3) || (c >= 0x20000 && c <= 0x2A6DF);
}

/// For an escape such as `\w` or `\p{Lu}`, from libxml2's Unicode tables. Empty if it has none.
CharacterTest unicode_class(const std::string& escape) {
  prepare_libxml();
  const ErrorTrap trap;
  const std::shared_ptr<xmlRegexp> compiled(xmlRegexpCompile(xml_chars(escape)), xmlRegFreeRegexp);
  if (!compiled || xmlRegexpExec(compiled.get(), xml_chars("a")) < 0) {
    return {};
  }
  const bool has_ideographs = escape == "\\p{L}" || escape == "\\p{Lo}";
  return [compiled, has_ideographs](char32_t c) {
    std::string text;
    append_utf8(text, c);
    return (has_ideographs && is_ideograph_or_hangul(c)) ||
           (c >= '\t' && xmlRegexpExec(compiled.get(), xml_chars(text)) == 1);
  };
}

CharacterTest between(char32_t first, char32_t last) {
  return [first, last](char32_t c) { return c >= first && c <= last; };
}

class PatternParser {
public:
  PatternParser(std::string_view text, std::vector<std::string>& habits)
      : text_(text), rest_(text), habits_(habits) {}

  Term parse() {
    Term whole = choice(0);
    if (!rest_.empty()) {
      fail("has a ) that closes nothing");
    }
    return whole;
  }

private:
  /// One character, or else a class of them.
  struct Item {
    char32_t character = 0;
    CharacterTest test{};
  };

  [[noreturn]] void fail(std::string_view reason) const { refuse_pattern(text_, reason); }

  void note(std::string habit) {
    if (std::ranges::find(habits_, habit) == habits_.end()) {
      habits_.push_back(std::move(habit));
    }
  }

  bool accept(std::string_view start) {
    const bool is_there = rest_.starts_with(start);
    rest_.remove_prefix(is_there ? start.size() : 0);
    return is_there;
  }

  char32_t take(std::string_view reason_at_end) {
    if (rest_.empty()) {
      fail(reason_at_end);
    }
    return take_utf8(rest_).value_or(replacement_character);
  }

  [[nodiscard]] bool ends_branch() const {
    return rest_.empty() || rest_.front() == '|' || rest_.front() == ')';
  }

  void require_shallow(int depth) const {
    if (constexpr int most_levels = 100; depth > most_levels) {
      fail(fmt::format("is nested more than {} levels deep", most_levels));
    }
  }

  Term choice(int depth) {
    require_shallow(depth);
    Term branches{.form = Term::Form::choice};
    do {
      Term& branch = branches.parts.emplace_back();
      if (rest_.starts_with('^')) {
        note("begins with ^, which is no anchor here but a character that the value must have; "
             "leave it out, as a pattern always matches the whole value, or write \\^");
      }
      while (!ends_branch()) {
        branch.parts.push_back(repeated(atom(depth)));
      }
    } while (accept("|"));
    return branches;
  }

  Term atom(int depth) {
    if (accept("(")) {
      return group(depth + 1);
    }
    Term term{.form = Term::Form::character};
    const char32_t c = take("ends too soon");
    if (c == '[') {
      term.accepts = bracketed(depth + 1);
    } else if (c == '.') {
      term.accepts = [](char32_t each) { return each != '\n' && each != '\r'; };
    } else if (std::u32string_view(U"?*+{]").find(c) != std::string_view::npos) {
      fail(fmt::format("has a {0} with nothing before it to {1}; write \\{0} for the character",
                       static_cast<char>(c), c == ']' ? "close" : "repeat"));
    } else {
      const Item item = c == '\\' ? escaped() : Item{c};
      term.accepts = item.test ? item.test : between(item.character, item.character);
    }
    if (c == '$' && ends_branch()) {
      note("ends with $, which is no anchor here but a character that the value must have; leave "
           "it out, as a pattern always matches the whole value, or write [$]");
    }
    return term;
  }

  Term group(int depth) {
    if (accept("?=") || accept("?!")) {
      fail("has a look-ahead, which XML Schema does not have; to exclude values, add a facet "
           "that is prohibited");
    }
    if (accept("?<=") || accept("?<!")) {
      fail("has a look-behind, which XML Schema does not have");
    }
    if (accept("?:")) {
      note("has (?:, which XML Schema does not have; write ( alone");
    } else if (rest_.starts_with('?')) {
      fail("has a flag or a named group after (?, which XML Schema does not have");
    }
    Term inner = choice(depth);
    if (!accept(")")) {
      fail("has a ( that is not closed");
    }
    return inner;
  }

  std::uint32_t count() {
    if (rest_.empty() || !is_digit(rest_.front())) {
      fail("has a { that begins no count such as {2} or {2,5}; write \\{ for the character");
    }
    std::uint64_t number = 0;
    for (; !rest_.empty() && is_digit(rest_.front()); rest_.remove_prefix(1)) {
      number = std::min<std::uint64_t>(number * 10 + (rest_.front() - '0'), Term::unbounded - 1);
    }
    return static_cast<std::uint32_t>(number);
  }

  Term repeated(Term part) {
    Term repeat{.form = Term::Form::repeat, .most = Term::unbounded};
    if (accept("?")) {
      repeat.most = 1;
    } else if (accept("+")) {
      repeat.least = 1;
    } else if (accept("{")) {
      repeat.least = repeat.most = count();
      if (accept(",")) {
        repeat.most = rest_.starts_with('}') ? Term::unbounded : count();
      }
      if (!accept("}") || repeat.least > repeat.most) {
        fail("has a count that is not closed, or whose first number is the greater");
      }
    } else if (!accept("*")) {
      return part;
    }
    if (accept("?")) {
      note("has a lazy repeat such as *?, which XML Schema does not have; leave out the ?");
    }
    repeat.parts.push_back(std::move(part));
    return repeat;
  }

  Item escaped() {
    const char32_t c = take("ends with a \\");
    if (const std::size_t at = std::u32string_view(U"nrt").find(c); at != std::string::npos) {
      return {U"\n\r\t"[at]};
    }
    if (std::u32string_view(U"\\|.-^?*+{}()[]").find(c) != std::string::npos) {
      return {c};
    }
    std::string written = "\\";
    append_utf8(written, c);
    if (!is_letter(written[1]) && !is_digit(written[1])) {
      note(fmt::format("has {0}, which XML Schema does not have; write [{1}]", printable(written),
                       printable(written.substr(1))));
      return {c};
    }
    if (const std::size_t end = rest_.find('}');
        (c == 'p' || c == 'P') && rest_.starts_with('{') && end != std::string::npos) {
      written += rest_.substr(0, end + 1);
      rest_.remove_prefix(end + 1);
    }
    std::string positive = written;
    positive[1] = to_lower(written[1]);
    CharacterTest& known = classes_[positive];
    if (!known && std::string_view("sdwicp").find(positive[1]) != std::string::npos) {
      known = unicode_class(positive);
    }
    if (!known) {
      fail(fmt::format("has {}, which XML Schema does not have",
                       abbreviated(printable(written), 40)));
    }
    return {.test = positive == written ? known : CharacterTest(std::not_fn(known))};
  }

  Item member() {
    const char32_t c = take("has a [ that is not closed");
    if (c == '[' || c == ']') {
      fail("has an empty class, or a [ within one; write \\[ and \\] for the characters");
    }
    return c == '\\' ? escaped() : Item{c};
  }

  /// After its `[`.
  CharacterTest bracketed(int depth) {
    require_shallow(depth);
    const bool is_negated = accept("^");
    std::vector<CharacterTest> members;
    CharacterTest excluded;
    do {
      const Item first = member();
      Item last = first;
      if (!first.test && !rest_.starts_with("-]") && !rest_.starts_with("-[") && accept("-")) {
        last = member();
        if (last.test || last.character < first.character) {
          fail("has a range whose end is no character after its start");
        }
      }
      members.push_back(first.test ? first.test : between(first.character, last.character));
      if (accept("-[")) {
        excluded = bracketed(depth + 1);
        if (!rest_.starts_with(']')) {
          fail("has a subtraction that is not the last thing in its class");
        }
      }
    } while (!accept("]"));
    return [members = std::move(members), excluded = std::move(excluded), is_negated](char32_t c) {
      return std::ranges::any_of(members, [c](const auto& test) { return test(c); }) !=
                 is_negated &&
             !(excluded && excluded(c));
    };
  }

  std::string_view text_;
  std::string_view rest_;
  std::vector<std::string>& habits_;
  std::map<std::string, CharacterTest> classes_;
};

} // namespace

Term parse_pattern(std::string_view text, std::vector<std::string>& habits) {
  return PatternParser(text, habits).parse();
}

void refuse_pattern(std::string_view text, std::string_view reason) {
  throw InputError("xsd-pattern",
                   fmt::format("the pattern '{}' {}", abbreviated(printable(text), 60), reason));
}

} // namespace expressdb::xml
