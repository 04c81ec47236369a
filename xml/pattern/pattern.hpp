#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace expressdb::xml {

/// A regular expression of XML Schema. Unlike libxml2's it never backtracks, so a match takes time
/// in proportion to the text. It learns as it matches, and is not for several threads at once.
class Pattern {
public:
  /// Throws `InputError` with code `xsd-pattern` if the text is none, or is too large.
  explicit Pattern(std::string_view text);
  Pattern(Pattern&& other) noexcept;
  Pattern& operator=(Pattern&& other) noexcept;
  ~Pattern();

  /// Whether it matches the whole text. Throws like the constructor if that takes too many steps.
  [[nodiscard]] bool matches(std::string_view text);

  /// In words: the habits of other dialects that it has, such as `^` at its start.
  [[nodiscard]] const std::vector<std::string>& foreign_habits() const { return habits_; }

private:
  class Automaton;
  std::unique_ptr<Automaton> automaton_;
  std::vector<std::string> habits_;
};

} // namespace expressdb::xml
