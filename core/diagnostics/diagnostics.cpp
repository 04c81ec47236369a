#include "core/text/text.hpp"

#include <expressdb/core/diagnostics.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace expressdb {
namespace {

std::string painted(std::string_view text, std::string_view style, bool colour) {
  return colour ? fmt::format("\x1b[{}m{}\x1b[0m", style, text) : std::string(text);
}

std::string place_prefix(const Place& place) {
  std::string text = place.file;
  if (place.line != 0) {
    text += fmt::format("{}{}", text.empty() ? "line " : ":", place.line);
    if (place.column != 0) {
      text += fmt::format(":{}", place.column);
    }
  }
  return text.empty() ? text : text + ": ";
}

std::string excerpt_lines(const Excerpt& excerpt, bool colour) {
  if (excerpt.text.empty()) {
    return {};
  }
  const std::string underline =
      "^" + std::string(std::max<std::size_t>(excerpt.length, 1) - 1, '~');
  return fmt::format("\n  {}\n  {}{}", printable(excerpt.text), std::string(excerpt.offset, ' '),
                     painted(underline, "1;32", colour));
}

std::string headline(const Place& place, Severity severity, std::string_view message, bool colour) {
  const std::string_view style = severity == Severity::error     ? "1;31"
                                 : severity == Severity::warning ? "1;35"
                                                                 : "1;36";
  return fmt::format("{}{} {}", painted(printable(place_prefix(place)), "1", colour),
                     painted(fmt::format("{}:", to_string(severity)), style, colour),
                     printable(message));
}

std::string render_all(const std::vector<Diagnostic>& diagnostics) {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) {
    text += (text.empty() ? "" : "\n") + to_string(diagnostic);
  }
  return text;
}

} // namespace

std::string_view to_string(Severity severity) {
  return severity == Severity::error ? "error" : severity == Severity::warning ? "warning" : "note";
}

std::string to_string(const Diagnostic& diagnostic, bool colour) {
  std::string text = headline(diagnostic.place, diagnostic.severity, diagnostic.message, colour);
  if (diagnostic.repeats != 0) {
    text += fmt::format(" (and {} more like it)", diagnostic.repeats);
  }
  if (!diagnostic.code.empty()) {
    text += fmt::format(" [{}]", diagnostic.code);
  }
  text += excerpt_lines(diagnostic.excerpt, colour);
  for (const Note& note : diagnostic.notes) {
    text += "\n" + headline(note.place, Severity::note, note.message, colour) +
            excerpt_lines(note.excerpt, colour);
  }
  return text;
}

void Diagnostics::add(Diagnostic diagnostic) {
  all_.push_back(std::move(diagnostic));
}

void Diagnostics::add_summed(Diagnostic diagnostic, std::string_view topic) {
  const std::string key = fmt::format("{} {}", diagnostic.code, topic);
  add_under(std::move(diagnostic), key);
}

void Diagnostics::add_under(Diagnostic diagnostic, const std::string& key) {
  const auto [entry, is_first] = summed_.try_emplace(key, all_.size());
  if (is_first) {
    add(std::move(diagnostic));
  } else {
    all_[entry->second].repeats += diagnostic.repeats + 1;
  }
}

void Diagnostics::merge(const Diagnostics& other) {
  std::vector<const std::string*> keys(other.all_.size());
  for (const auto& [key, index] : other.summed_) {
    keys[index] = &key;
  }
  for (std::size_t index = 0; index < keys.size(); ++index) {
    if (keys[index] != nullptr) {
      add_under(other.all_[index], *keys[index]);
    } else {
      add(other.all_[index]);
    }
  }
}

bool Diagnostics::has(Severity severity) const {
  return std::ranges::find(all_, severity, &Diagnostic::severity) != all_.end();
}

Error::Error(std::vector<Diagnostic> diagnostics)
    : std::runtime_error(render_all(diagnostics)), diagnostics_(std::move(diagnostics)) {
  if (diagnostics_.empty()) {
    diagnostics_.emplace_back();
  }
}

Error::Error(Diagnostic diagnostic) : Error(std::vector{std::move(diagnostic)}) {}

Error::Error(std::string_view code, std::string message, Place place)
    : Error(Diagnostic{
          .code = std::string(code), .message = std::move(message), .place = std::move(place)}) {}

const std::string& Error::code() const {
  const auto first = std::ranges::find(diagnostics_, Severity::error, &Diagnostic::severity);
  return (first == diagnostics_.end() ? diagnostics_.front() : *first).code;
}

} // namespace expressdb
