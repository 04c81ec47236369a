#include "cli/common/console.hpp"

#include "core/system/process.hpp"
#include "core/text/text.hpp"
#include "report/json.hpp"

#include <fmt/core.h>

namespace expressdb::cli {
namespace {

void print_error(std::string_view text) try {
  write_fully(standard_error, text, "<stderr>");
} catch (const SystemError&) { // NOLINT(bugprone-empty-catch): there is nowhere left to say so
}

} // namespace

void Console::print(std::string_view text) {
  pending_ += text;
  if (pending_.size() >= std::size_t{1} << 16) {
    flush();
  }
}

void Console::print_line(std::string_view text) {
  print(text);
  print("\n");
}

void Console::flush() {
  clear_progress();
  if (const std::string text = std::exchange(pending_, {}); !text.empty()) {
    (output_ ? *output_ : output_.emplace("-")).write(text);
  }
}

void Console::report(const Diagnostic& diagnostic) {
  try {
    flush();
  } catch (const Error&) {
    // An error is worth more than the results before it.
    if (diagnostic.severity != Severity::error) {
      throw;
    }
  }
  if (environment_variable("EXPRESSDB_DIAGNOSTICS") == "json") {
    print_error(Json(diagnostic).text() + '\n');
    return;
  }
  const bool colour = is_terminal(standard_error) && environment_variable("NO_COLOR").empty();
  print_error(to_string(diagnostic, colour) + '\n');
}

void Console::report(const Diagnostics& diagnostics) {
  for (const Diagnostic& diagnostic : diagnostics.all()) {
    report(diagnostic);
  }
}

void Console::report_usage(std::string_view text) {
  for (std::size_t end = 0; !text.empty(); text.remove_prefix(std::min(end + 1, text.size()))) {
    end = std::min(text.find('\n'), text.size());
    print_error(printable(text.substr(0, end)) + '\n');
  }
}

void Console::note(std::string message) {
  report({.severity = Severity::note, .message = std::move(message)});
}

bool Console::confirm(const std::string& question) {
  if (!is_terminal(0) || !is_terminal(standard_error) || declined_.contains(question)) {
    return false;
  }
  flush();
  print_error(question + " [y/N] ");
  std::string answer;
  for (int c = 0; (c = std::getchar()) != EOF && c != '\n';) {
    answer += to_lower(static_cast<char>(c));
  }
  const bool agrees = trim(answer) == "y" || trim(answer) == "yes";
  if (!agrees) {
    declined_.insert(question);
  }
  return agrees;
}

std::function<void(double)> Console::progress(std::string activity) {
  using namespace std::chrono_literals;
  if (!is_terminal(standard_error)) {
    return {};
  }
  next_progress_ = std::chrono::steady_clock::now() + 500ms;
  return [this, activity = std::move(activity)](double fraction) {
    if (const auto now = std::chrono::steady_clock::now(); now >= next_progress_) {
      next_progress_ = now + 100ms;
      progress_shown_ = true;
      print_error(fmt::format("\r{} {:3.0f}%", activity, fraction * 100));
    }
  };
}

void Console::clear_progress() {
  if (std::exchange(progress_shown_, false)) {
    print_error("\r\x1B[K");
  }
}

} // namespace expressdb::cli
