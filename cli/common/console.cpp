#include "cli/common/console.hpp"

#include "core/system/files.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>

namespace expressdb::cli {
namespace {

void print_error(const std::string& text) {
  std::fwrite(text.data(), 1, text.size(), stderr);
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
  write_fully(STDOUT_FILENO, std::exchange(pending_, {}), "<stdout>");
}

void Console::report(const Diagnostic& diagnostic) {
  flush();
  const bool colour = isatty(STDERR_FILENO) != 0 && std::getenv("NO_COLOR") == nullptr;
  print_error(to_string(diagnostic, colour) + '\n');
}

void Console::report(const Diagnostics& diagnostics) {
  for (const Diagnostic& diagnostic : diagnostics.all()) {
    report(diagnostic);
  }
}

void Console::note(std::string message) {
  report({.severity = Severity::note, .message = std::move(message)});
}

std::function<void(double)> Console::progress(std::string activity) {
  using namespace std::chrono_literals;
  if (isatty(STDERR_FILENO) == 0) {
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
