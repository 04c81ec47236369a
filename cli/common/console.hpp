#pragma once

#include "core/system/atomic_file.hpp"

#include <expressdb/core/diagnostics.hpp>

#include <chrono>
#include <functional>
#include <set>
#include <string>
#include <string_view>

namespace expressdb::cli {

/// Results go to standard output; diagnostics and progress to standard error.
class Console {
public:
  /// Buffered.
  void print(std::string_view text);
  void print_line(std::string_view text = {});
  /// Throws `SystemError` if the output cannot be written.
  void flush();

  void report(const Diagnostic& diagnostic);
  void report(const Diagnostics& diagnostics);
  void report_usage(std::string_view text);
  void note(std::string message);
  /// True only if someone at a terminal says yes. A question that was declined is not put again.
  [[nodiscard]] bool confirm(const std::string& question);

  /// Takes a fraction from 0 to 1, and shows it on a terminal once the work has taken a while.
  [[nodiscard]] std::function<void(double)> progress(std::string activity);
  void clear_progress();

private:
  std::optional<AtomicFile> output_;
  std::string pending_;
  std::set<std::string> declined_;
  std::chrono::steady_clock::time_point next_progress_;
  bool progress_shown_ = false;
};

} // namespace expressdb::cli
