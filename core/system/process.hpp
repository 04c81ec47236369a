#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace expressdb {

/// Empty if it is not set.
[[nodiscard]] std::string environment_variable(const char* name);
[[nodiscard]] bool is_terminal(int descriptor);
/// It changes in the child of a `fork`.
[[nodiscard]] int process_id();

/// `2025-03-17T09:30:00Z`
[[nodiscard]] std::string utc_timestamp();
[[nodiscard]] std::chrono::year_month_day local_date();

/// For the `main` of a command: no output replaces an input, Ctrl-C leaves nothing behind, and a
/// limit on file size is an error like any other.
void behave_as_command();

struct ProgramResult {
  /// 128 plus the signal if one ended it.
  int status = 0;
  std::string output;
  std::string messages;
};

/// Runs a program from the PATH, with no shell between. Nothing if there is no such program. It is
/// ended soon after it has printed more than `output_limit` bytes.
[[nodiscard]] std::optional<ProgramResult>
run_program(std::vector<std::string> command, std::string_view input = {},
            std::optional<std::uint64_t> output_limit = {});

} // namespace expressdb
